// Fewest suspects whose removal gives an answer set. A fix has to take a member from every clash,
// so a smallest set that does so for the clashes known is tried, until one works.
import { pace, type Work } from "../../base/work.js";
import { addTo } from "../lists.js";
import { type SearchOptions, Shrinker } from "../shrink.js";
import type { Copy } from "./copy.js";

export interface Fix {
  /** The atoms of switches and facts, or null if no fix was found. */
  readonly removed: number[] | null;
  readonly minimal: boolean;
}

/** Among equally small fixes it leans to the `favoured` atoms, and then to facts. */
export async function findFix(
  copy: Copy,
  favoured: ReadonlySet<number>,
  options: SearchOptions,
): Promise<Fix> {
  const suspects = [...copy.freeFacts().keys(), ...copy.switched().keys()];
  const ranked = suspects.toSorted((a, b) => Number(favoured.has(b)) - Number(favoured.has(a)));
  const shrinker = await Shrinker.create(copy.program, options);
  const clashes: number[][] = [];
  let best: number[] | null = null;
  for (let least: number[] | undefined = []; least; ) {
    // More clashes are gathered, apart from each other, until the rest has an answer set.
    const off = new Set(least);
    for (const known = clashes.length; ; ) {
      options.onProgress?.({ phase: "fixing", unit: "steps", done: clashes.length });
      shrinker.solver.prefer(ranked);
      const answer = await shrinker.solveOrCount(ranked.filter((atom) => !off.has(atom)));
      if (answer.status === "unknown") return { removed: best, minimal: false };
      if (answer.status === "consistent") {
        const kept = new Set(answer.answerSet);
        const removed = suspects.filter((atom) => !kept.has(atom));
        if (clashes.length === known) return { removed, minimal: true };
        if (!best || removed.length < best.length) best = removed;
        break;
      }
      const { demands } = await shrinker.shrink(answer.core, "fixing", "none");
      if (demands.length === 0) return { removed: null, minimal: true };
      clashes.push(demands);
      for (const atom of demands) off.add(atom);
    }
    least = await pace(
      until(options.deadline, smallestHittingSet(clashes, least.length)),
      options.signal,
    );
  }
  return { removed: best, minimal: false };
}

/** Gives nothing after the deadline. */
function* until<T>(deadline: number, work: Work<T>): Work<T | undefined> {
  for (let step = work.next(); performance.now() < deadline; step = work.next()) {
    if (step.done) return step.value;
    yield;
  }
}

/** A smallest set with a member of each of the sets, given that it has at least `size`. */
export function* smallestHittingSet(sets: readonly number[][], size = 0): Work<number[]> {
  const groups = connectedGroups(sets);
  const members: number[] = [];
  for (const group of groups) {
    for (let most = groups.length === 1 ? size : 1; ; most++) {
      const found = yield* hit(group, most);
      members.push(...(found ?? []));
      if (found) break;
    }
  }
  return members;
}

/** Sets that share no member, not even by way of others, can be hit apart. */
function connectedGroups(sets: readonly number[][]): number[][][] {
  const having = new Map<number, number[][]>();
  for (const set of sets) for (const member of set) addTo(having, member, set);
  const left = new Set(sets);
  return Array.from(left, (first) => {
    const group = new Set([first]);
    for (const set of group) {
      left.delete(set);
      for (const member of set) {
        for (const other of having.get(member) ?? []) group.add(other);
        having.delete(member);
      }
    }
    return [...group];
  });
}

/** Branches on the members of the smallest set. A member that has failed is out for the others. */
function* hit(sets: readonly number[][], most: number): Work<number[] | undefined> {
  if (sets.length === 0) return [];
  yield;
  let open = sets.toSorted((a, b) => a.length - b.length);
  if (countDisjoint(open) > most) return undefined;
  for (const member of open[0]) {
    const missed = open.filter((set) => !set.includes(member));
    const rest = yield* hit(missed, most - 1);
    if (rest) return [member, ...rest];
    open = open.map((set) => set.filter((each) => each !== member));
  }
  return undefined;
}

function countDisjoint(sets: readonly number[][]): number {
  const taken = new Set<number>();
  let count = 0;
  for (const set of sets) {
    if (set.some((member) => taken.has(member))) continue;
    count++;
    for (const member of set) taken.add(member);
  }
  return count;
}
