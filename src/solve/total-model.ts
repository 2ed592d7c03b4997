// Rules under a total assignment, as the minimality test and the model checker both need them.

import { type Adjacency, adjacency, stronglyConnectedComponents } from "../base/graph.js";
import { IntList } from "../base/int-list.js";
import { forEachPositiveAtom } from "../model/dependency-graph.js";
import type { Program } from "../model/program.js";

export type IsTrue = (atom: number) => boolean;

/** The weight of the body literal at `index` of `program.data`: 1 in a plain body. */
export function weightAt(program: Program, rule: number, index: number): number {
  if (!program.isWeight(rule)) return 1;
  return program.data[index + program.bodyEnd(rule) - program.bodyStart(rule)];
}

/** How much weight the body lacks when only the literals that `counts` accepts are true. */
export function shortfall(
  program: Program,
  rule: number,
  counts: (literal: number) => boolean,
): number {
  const start = program.bodyStart(rule);
  const end = program.bodyEnd(rule);
  let missing = program.isWeight(rule) ? program.bound(rule) : end - start;
  for (let i = start; i < end && missing > 0; i++) {
    if (counts(program.data[i])) missing -= weightAt(program, rule, i);
  }
  return Math.max(missing, 0);
}

export function bodyHolds(program: Program, rule: number, isTrue: IsTrue): boolean {
  return shortfall(program, rule, (literal) => isTrue(Math.abs(literal)) === literal > 0) === 0;
}

export function someHeadAtom(program: Program, rule: number, test: IsTrue): boolean {
  for (let i = program.headStart(rule); i < program.bodyStart(rule); i++) {
    if (test(program.data[i])) return true;
  }
  return false;
}

/**
 * The strongly connected parts of `atoms` that depend on no other part, through the rules that
 * `isLive` accepts. If those rules all fail without `atoms`, then each part's rules fail without
 * just that part, so this cuts an unfounded set down to loops. Smallest first.
 */
export function bottomLoops(
  program: Program,
  byHead: Adjacency,
  atoms: readonly number[],
  isLive: (rule: number) => boolean,
): number[][] {
  // Atoms and rules are both nodes. Rule r has the key -r - 1, and the node -1 if it is not live.
  const nodes = new Map(atoms.map((atom, node) => [atom, node]));
  const edges = new IntList();
  let count = atoms.length;
  const addRule = (rule: number): number => {
    const node = isLive(rule) ? count++ : -1;
    nodes.set(-rule - 1, node);
    if (node < 0) return node;
    forEachPositiveAtom(program, rule, (atom) => {
      const target = nodes.get(atom);
      if (target !== undefined) edges.pushAll([node, target]);
    });
    return node;
  };
  atoms.forEach((atom, node) => {
    for (let i = byHead.starts[atom]; i < byHead.starts[atom + 1]; i++) {
      const target = nodes.get(-byHead.items[i] - 1) ?? addRule(byHead.items[i]);
      if (target >= 0) edges.pushAll([node, target]);
    }
  });
  const forEachEdge = (visit: (from: number, to: number) => void): void => {
    for (let i = 0; i < edges.length; i += 2) visit(edges.data[i], edges.data[i + 1]);
  };
  const parts = stronglyConnectedComponents(adjacency(count, forEachEdge));
  const depends = new Uint8Array(count + 1);
  forEachEdge((from, to) => {
    if (parts[from] !== parts[to]) depends[parts[from]] = 1;
  });
  const loops = new Map<number, number[]>();
  atoms.forEach((atom, node) => {
    if (depends[parts[node]]) return;
    const loop = loops.get(parts[node]);
    if (loop) loop.push(atom);
    else loops.set(parts[node], [atom]);
  });
  return [...loops.values()].sort((a, b) => a.length - b.length);
}
