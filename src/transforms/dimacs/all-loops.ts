import { LimitError } from "../../base/errors.js";
import { stronglyConnectedComponents } from "../../base/graph.js";
import type { Work } from "../../base/work.js";
import type { Axioms } from "../../check/refute.js";
import type { TheoryView } from "../../kernel/index.js";
import { cyclicComponents, edgesAmong } from "../../model/dependency-graph.js";

export const DEFAULT_LOOP_LIMIT = 100_000;

/** The atoms visited for each loop allowed, so that a few very long loops are refused quickly too. */
const WORK_PER_LOOP = 100;

/** Adds the loop nogoods of every loop of the program. Returns the number of loops. */
export function* addAllLoops({ theory, checker }: Axioms, limit: number): Work<number> {
  const found: number[] = [];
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
  const pending = groups(cyclicComponents(theory.program)).map((atoms) => ({
    atoms,
    required: [] as number[],
  }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { atoms } = next;
    found.push(theory.sets.intern(atoms));
    const required = new Set(next.required);
    for (const atom of atoms) {
      spend(atoms.length);
      yield;
      if (required.has(atom)) continue;
      const parts = loopsAmong(
        theory,
        atoms.filter((other) => other !== atom),
      );
      for (const part of parts) {
        if (part.filter((member) => required.has(member)).length === required.size) {
          pending.push({ atoms: part, required: [...required] });
        }
      }
      required.add(atom);
      if (isBareCycle(parts, atoms, theory)) break;
    }
  }
  for (const set of found) {
    for (const atom of theory.sets.get(set)) checker.addLoopNogood(atom, set);
    yield;
  }
  return found.length;
}

/** One cycle without chords has no subloop, which spares a long one the quadratic search. */
function isBareCycle(parts: number[][], atoms: number[], theory: TheoryView): boolean {
  return (
    parts.length === 0 &&
    edgesAmong(theory.program, (atom) => theory.rulesFor(atom), atoms).items.length === atoms.length
  );
}

/** The maximal loops within a set of atoms. */
function loopsAmong(theory: TheoryView, atoms: number[]): number[][] {
  const graph = edgesAmong(theory.program, (atom) => theory.rulesFor(atom), atoms);
  const hasSelfEdge = (node: number): boolean =>
    graph.items.subarray(graph.starts[node], graph.starts[node + 1]).includes(node);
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
