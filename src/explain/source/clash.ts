// The three rounds that make a clash minimal. Each leaves the members of the earlier ones needed,
// since less can only have more answer sets.
import { type Core, coreWithin, subprogram } from "../cores.js";
import { type SearchOptions, Shrinker, type Shrunk } from "../shrink.js";
import type { Copy } from "./copy.js";

/** If all statements are needed, no refutation is: finding answer sets shows as much. */
const CONFLICTS_FOR_A_START = 1000;
const NOTHING: Shrunk = { demands: [], minimal: true };

/** The demands are the switches of the statements. All facts hold. */
export async function shrinkStatements(copy: Copy, options: SearchOptions): Promise<Shrunk> {
  const all = [...copy.switched().keys()];
  if (all.length === 0) return NOTHING;
  const shrinker = await Shrinker.create(copy.program, options);
  const core = (await shrinker.core(all, CONFLICTS_FOR_A_START * (all.length + 1))) ?? all;
  const kept = new Set(core);
  shrinker.fix(all.filter((atom) => !kept.has(atom)).map((atom) => -atom));
  return shrinker.shrink(core, "minimizing the statements", "all");
}

/** The demands are the atoms of the facts. All statements of the copy hold. */
export async function shrinkFacts(copy: Copy, options: SearchOptions): Promise<Shrunk> {
  const all = [...copy.freeFacts().keys()];
  if (all.length === 0) return NOTHING;
  const shrinker = await Shrinker.create(copy.program, options);
  shrinker.fix([copy.open, ...copy.switches.values()]);
  const core = await shrinker.core(all);
  if (!core) return { demands: all, minimal: false };
  return shrinker.shrink(core, "minimizing the facts", "needed");
}

/** The demands are that the atoms of the instances be false. Gives nothing without a first core. */
export async function shrinkInstances(
  copy: Copy,
  facts: readonly number[],
  options: SearchOptions,
): Promise<Shrunk | undefined> {
  if (copy.instances.size === 0) return NOTHING;
  const fixed = fixedIn(copy, facts);
  const first = await Shrinker.create(copy.program, options);
  first.fix(fixed);
  const core = await first.core([...copy.instances.keys()].map((atom) => -atom));
  if (!core) return undefined;
  // Most instances are out by now, and would only slow each search down.
  const { program } = subprogram(copy.program, within(copy, core), copy.program.assumed());
  const shrinker = await Shrinker.create(program, options);
  shrinker.fix(fixed.filter((literal) => Math.abs(literal) <= program.maxAtom));
  return shrinker.shrink(core, "minimizing the instances", "needed");
}

/** What a checked refutation of the clash uses of the copy. */
export function coreOfClash(
  copy: Copy,
  facts: readonly number[],
  instances: readonly number[],
  options: SearchOptions,
): Promise<Core | undefined> {
  const assumptions = [...copy.program.assumptions, ...fixedIn(copy, facts), ...instances];
  return coreWithin(copy.program, within(copy, instances), assumptions, options);
}

function fixedIn(copy: Copy, facts: readonly number[]): number[] {
  return [copy.open, ...[...copy.switches.values()].map((atom) => -atom), ...facts];
}

/** Tells the rules that are not about some other instance. */
function within({ program, instances }: Copy, demands: readonly number[]): (r: number) => boolean {
  const kept = new Set(demands);
  return (rule) => {
    for (let i = program.headStart(rule); i < program.bodyEnd(rule); i++) {
      const atom = program.data[i];
      if (instances.has(atom) && !kept.has(-atom)) return false;
    }
    return true;
  };
}
