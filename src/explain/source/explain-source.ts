// Explains in the lines of the source why a program has no answer set. That it has none has been
// settled before, on the untouched program.
import { pace } from "../../base/work.js";
import type { GroundOptions } from "../../io/grounder/ground.js";
import type { SearchOptions } from "../shrink.js";
import { Catalog } from "./catalog.js";
import { coreOfClash, shrinkFacts, shrinkInstances, shrinkStatements } from "./clash.js";
import { Copier } from "./copier.js";
import { naturally, statementOf, valuesOf } from "./copy.js";
import {
  decode,
  factOf,
  lineOf,
  type SourceExplanation,
  type SourceLine,
  suspectOf,
} from "./explanation.js";
import { findFix } from "./fix.js";
import { variablesOf } from "./instrument.js";
import type { Statement } from "./statements.js";
import type { Suspects } from "./suspects.js";
import { parseTerm } from "./syntax/terms.js";
import { Tracer } from "./through.js";

export interface SourceOptions extends SearchOptions, GroundOptions {
  readonly fix?: boolean;
  /** In milliseconds: the most for the statements. The rest of a clash gets twice that, as does a fix. */
  readonly patience: number;
}

/** The parts of the time left that a round may take, so that the later ones get their turn. */
const SHARE = { clash: 0.6, statements: 0.7, facts: 0.5, instances: 0.7 };

function share(options: SourceOptions, part: number, most = Infinity): SourceOptions {
  const now = performance.now();
  return { ...options, deadline: now + Math.min(most, part * (options.deadline - now)) };
}

export async function explainSource(
  statements: readonly Statement[],
  suspects: Suspects,
  options: SourceOptions,
): Promise<SourceExplanation> {
  const { patience } = options;
  const copier = new Copier(statements, options);
  const forClash = options.fix ? share(options, SHARE.clash) : options;
  const plan = { statements: suspects.statements, instances: false, facts: [] };
  const fixed = await copier.ground(plan, forClash.deadline);
  const shrunk =
    fixed && (await shrinkStatements(fixed, share(forClash, SHARE.statements, patience)));
  const switched = fixed?.switched();
  const ids = shrunk?.demands.flatMap((atom) => switched?.get(atom) ?? []) ?? suspects.statements;
  const clash = { statements: ids, facts: suspects.facts };
  const isMinimal = shrunk?.minimal ?? false;
  const details = await detail(copier, clash, isMinimal, share(forClash, 1, 2 * patience));
  if (!options.fix) return details;
  const forFix = share(options, 1, 2 * patience);
  return { ...details, ...(await fix(copier, suspects, details, forFix)) };
}

/** Given the statements of a clash, finds its facts, its instances and the rules between them. */
async function detail(
  copier: Copier,
  clash: Suspects,
  areStatementsMinimal: boolean,
  options: SourceOptions,
): Promise<SourceExplanation> {
  const { statements } = copier;
  const copy = await copier.ground({ ...clash, instances: true }, options.deadline);
  const facts = copy && (await shrinkFacts(copy, share(options, SHARE.facts)));
  const atoms = facts?.demands ?? [];
  const instances = copy && (await shrinkInstances(copy, atoms, share(options, SHARE.instances)));
  const markers = instances?.demands.flatMap((demand) => copy?.instances.get(-demand) ?? []) ?? [];
  const values = valuesByStatement(statements, markers);
  const shrunk = {
    statements: areStatementsMinimal,
    facts: facts?.minimal ?? clash.facts.length === 0,
    instances: instances?.minimal ?? clash.statements.length === 0,
  };
  const freeFacts = copy?.freeFacts();
  const asWritten = clash.facts.filter((id) => !copy || copier.fixed.has(id));
  const factsFixed = copier.fixed.size > 0;
  // Where the statements are not minimal, some may have lost all their instances.
  const ids = clash.statements.filter((id) => !instances || values.has(id));
  const constants = (options.constants ?? []).map((c) => Buffer.from(c).toString("latin1"));
  const suspectFacts = new Set(clash.facts.filter((id) => copy && !copier.fixed.has(id)));
  const catalog = new Catalog(statements, constants, copy?.atoms ?? new Map(), suspectFacts);
  const core = copy && instances && (await coreOfClash(copy, atoms, instances.demands, options));
  const tracer = copy && new Tracer(catalog, copy);
  const uses = [...values].flatMap(([id, all]) =>
    all.map((pairs) => {
      const terms = pairs.map(([name, value]) => [name, parseTerm(value)] as const);
      return { id, bindings: new Map([...catalog.constants, ...terms]) };
    }),
  );
  if (tracer) await pace(tracer.trace(uses, core), options.signal);
  const used = new Set([...(tracer?.used ?? []), ...(core ? [] : catalog.below(ids))]);
  for (const id of [...ids, ...asWritten]) used.delete(id);
  const lines = (some: Iterable<number>): SourceLine[] =>
    [...some].sort((a, b) => a - b).map((id) => lineOf(statements[id]));
  const isFact = (id: number): boolean => statements[id].kind === "fact";
  const namesIn = (loop: number[]): string[] => loop.flatMap((a) => copy?.names.get(a) ?? []);

  return {
    statements: ids.map((id) => ({
      ...suspectOf(statements[id]),
      instances: (values.get(id) ?? []).map((pairs) => {
        return Object.fromEntries(pairs.map(([name, value]) => [name, decode(value)]));
      }),
    })),
    facts: [
      ...atoms.flatMap((atom) => freeFacts?.get(atom) ?? []).map((f) => factOf(f, statements)),
      ...asWritten.map((id) => ({
        ...suspectOf(statements[id]),
        ...(copier.fixed.has(id) && { fixed: true }),
      })),
    ],
    minimal: shrunk.statements && shrunk.facts && shrunk.instances && !factsFixed,
    shrunk,
    factsFixed,
    rules: lines([...used].filter((id) => !isFact(id))),
    traced: core !== undefined,
    given: lines([...used].filter(isFact)),
    underivable: Array.from(tracer?.underivable ?? [], ([atom, rules]) => {
      return { atom: decode(atom), rules: lines(rules) };
    }),
    loops: [...new Set(core?.loops.map((loop) => namesIn(loop).join("\n")))]
      .filter((loop) => loop !== "")
      .map((loop) => decode(loop).split("\n")),
    contradictions: [...(tracer?.contradictions ?? [])].map(decode),
  };
}

/** For each statement its instances, as pairs of a variable and its value. */
function valuesByStatement(
  statements: readonly Statement[],
  markers: readonly string[],
): Map<number, [string, string][][]> {
  const values = new Map<number, [string, string][][]>();
  let variables: string[] = [];
  for (const marker of markers.toSorted(naturally)) {
    const id = statementOf(marker);
    if (!values.has(id)) {
      values.set(id, []);
      variables = variablesOf(statements[id]);
    }
    values.get(id)?.push(valuesOf(marker).map((value, index) => [variables[index], value]));
  }
  return values;
}

async function fix(
  copier: Copier,
  suspects: Suspects,
  clash: SourceExplanation,
  options: SourceOptions,
): Promise<Pick<SourceExplanation, "fix" | "fixMinimal" | "fixKeepsFacts">> {
  const { statements } = copier;
  const copy = await copier.ground({ ...suspects, instances: false }, options.deadline);
  if (!copy) return { fix: null, fixMinimal: false, fixKeepsFacts: false };
  const named = new Map([
    ...[...copy.switched()].map(([atom, id]) => [atom, suspectOf(statements[id])] as const),
    ...[...copy.freeFacts()].map(([atom, fact]) => [atom, factOf(fact, statements)] as const),
  ]);
  const shown = new Set([...clash.statements, ...clash.facts].map(({ text }) => text));
  const favoured = new Set([...named].filter(([, { text }]) => shown.has(text)).map(([a]) => a));
  const { removed, minimal } = await findFix(copy, favoured, options);
  const fixKeepsFacts = copier.fixed.size > 0;
  return {
    fix: removed?.flatMap((atom) => named.get(atom) ?? []) ?? null,
    fixMinimal: minimal && (!fixKeepsFacts || removed?.length === 1),
    fixKeepsFacts,
  };
}
