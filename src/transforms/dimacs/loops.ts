// The sets of atoms whose loop formulas go into a CNF. Those formulas hold whatever the sets are, so
// a fault here can only leave the CNF with too many models. Everything takes a dense program.
import { LimitError } from "../../base/errors.js";
import { type Adjacency, itemsOf, stronglyConnectedComponents } from "../../base/graph.js";
import type { Ints } from "../../base/int-list.js";
import { SetTable } from "../../base/set-table.js";
import type { Work, WorkOptions } from "../../base/work.js";
import { cyclicComponents, edgesAmong } from "../../model/dependency-graph.js";
import type { Program } from "../../model/program.js";
import { StepCode } from "../../model/steps.js";

export interface Loop {
  readonly atoms: Ints;
  /** The atoms for which the set's formula is wanted. */
  readonly firsts: Iterable<number>;
}

/** The loops that the solver rests on, to refute the program or on its way to an answer set. */
export async function solverLoops(
  program: Program,
  { loopLimit = Infinity, signal, onProgress }: WorkOptions & { readonly loopLimit?: number },
): Promise<Loop[]> {
  const sets = new SetTable();
  const firsts = new Map<number, Set<number>>();
  const want = (set: number, atom: number): void =>
    void firsts.set(set, (firsts.get(set) ?? new Set<number>()).add(atom));
  let latest = 0;
  const step = (code: StepCode, numbers: ArrayLike<number>, count = numbers.length): void => {
    if (code === StepCode.Loop) latest = sets.intern(numbers, 0, count);
    if (code === StepCode.Loop || code === StepCode.LoopAgain) want(latest, numbers[0]);
    if (code === StepCode.Unfounded) {
      const set = sets.intern(numbers, 1, 1 + numbers[0]);
      for (let i = 1 + numbers[0]; i < count; i++)
        if (sets.has(set, numbers[i])) want(set, numbers[i]);
    }
    if (firsts.size > loopLimit) {
      throw new LimitError(`more than ${loopLimit} loop formulas are needed; raise the loop limit`);
    }
  };
  const { solve } = await import("../../solve/prove.js");
  await solve(program, { sink: { step }, dialect: "wasp", signal, onProgress });
  signal?.throwIfAborted();
  return Array.from(firsts, ([each, atoms]) => ({ atoms: sets.get(each), firsts: atoms }));
}

export const DEFAULT_LOOP_LIMIT = 100_000;

/** The atoms visited for each loop allowed, so that a few very long loops are refused quickly too. */
const WORK_PER_LOOP = 100;

export function* allLoops(
  program: Program,
  byHead: Adjacency,
  limit = DEFAULT_LOOP_LIMIT,
): Work<Loop[]> {
  const graphOf = (atoms: number[]): Adjacency =>
    edgesAmong(program, (atom) => itemsOf(byHead, atom), atoms);
  const found: Loop[] = [];
  let work = 0;
  const spend = (atoms: number): void => {
    work += atoms;
    if (found.length <= limit && work <= WORK_PER_LOOP * Math.max(limit, DEFAULT_LOOP_LIMIT))
      return;
    throw new LimitError(
      `the program has too many loops to list within the limit of ${limit}; use lazy loops, or raise the loop limit`,
    );
  };
  // A loop's proper subloops each lack some first atom. Requiring the atoms before that one to stay
  // finds every loop exactly once.
  const pending = groups(cyclicComponents(program)).map((atoms) => ({
    atoms,
    required: [] as number[],
  }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { atoms } = next;
    found.push({ atoms, firsts: atoms });
    const required = new Set(next.required);
    for (const atom of atoms) {
      spend(atoms.length);
      yield;
      if (required.has(atom)) continue;
      const others = atoms.filter((other) => other !== atom);
      const parts = loopsAmong(others, graphOf(others));
      for (const part of parts) {
        if (part.filter((member) => required.has(member)).length === required.size) {
          pending.push({ atoms: part, required: [...required] });
        }
      }
      required.add(atom);
      // One cycle without chords has no subloop, which spares a long one the quadratic search.
      if (parts.length === 0 && graphOf(atoms).items.length === atoms.length) break;
    }
  }
  return found;
}

/** The maximal loops within a set of atoms, which has that graph. */
function loopsAmong(atoms: number[], graph: Adjacency): number[][] {
  const hasSelfEdge = (node: number): boolean => itemsOf(graph, node).includes(node);
  return groups(stronglyConnectedComponents(graph))
    .filter((nodes) => nodes.length > 1 || hasSelfEdge(nodes[0]))
    .map((nodes) => nodes.map((node) => atoms[node]));
}

/** The indices that share each label other than 0, ascending. */
function groups(labels: Int32Array): number[][] {
  const byLabel = new Map<number, number[]>();
  labels.forEach((label, index) => {
    if (label === 0) return;
    if (!byLabel.get(label)?.push(index)) byLabel.set(label, [index]);
  });
  return [...byLabel.values()];
}
