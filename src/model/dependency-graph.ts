// The positive dependency graph. Everything here takes a dense program (see dense.ts).
import { type Adjacency, adjacency, stronglyConnectedComponents } from "../base/graph.js";
import { IntList, type Ints, positionIn } from "../base/int-list.js";
import { atOnce, STRIDE, type Work } from "../base/work.js";
import type { Program } from "./program.js";

/** For each atom, the rules that have it in the head, each once and in order. */
export function rulesByHead(program: Program): Adjacency {
  return adjacency(program.maxAtom + 1, (add) => {
    const lastRule = new Int32Array(program.maxAtom + 1).fill(-1);
    for (let rule = 0; rule < program.ruleCount; rule++) {
      for (let i = program.headStart(rule); i < program.bodyStart(rule); i++) {
        const atom = program.data[i];
        if (lastRule[atom] !== rule) add(atom, rule);
        lastRule[atom] = rule;
      }
    }
  });
}

/** Calls `visit` with each atom that the rule's head depends on positively. */
export function forEachPositiveAtom(
  program: Program,
  rule: number,
  visit: (atom: number) => void,
): void {
  const start = program.bodyStart(rule);
  const end = program.bodyEnd(rule);
  const weighted = program.isWeight(rule);
  if (weighted && program.bound(rule) <= 0) return;
  for (let i = start; i < end; i++) {
    if (program.data[i] > 0 && !(weighted && program.data[i + end - start] === 0)) {
      visit(program.data[i]);
    }
  }
}

/**
 * For each atom, the strongly connected component that it lies in, or 0 if it is on no positive
 * cycle. A program is tight when all are 0. Rules are nodes too, which keeps the graph linear.
 */
export function cyclicComponents(program: Program): Int32Array {
  return atOnce(findingCyclicComponents(program));
}

/** The same, with a break between its passes. */
export function* findingCyclicComponents(program: Program): Work<Int32Array> {
  yield;
  const atoms = program.maxAtom + 1;
  const graph = adjacency(atoms + program.ruleCount, (add) => {
    let node = atoms;
    const addBodyAtom = (atom: number): void => add(node, atom);
    for (let rule = 0; rule < program.ruleCount; rule++, node++) {
      for (let i = program.headStart(rule); i < program.bodyStart(rule); i++) {
        add(program.data[i], node);
      }
      forEachPositiveAtom(program, rule, addBodyAtom);
    }
  });
  yield;
  const component = stronglyConnectedComponents(graph);
  yield;
  const sizes = new Int32Array(component.length + 1);
  for (let node = 0; node < component.length; node++) sizes[component[node]]++;
  return component.subarray(0, atoms).map((id) => (sizes[id] > 1 ? id : 0));
}

/**
 * Whether there is no positive cycle, in a fraction of the time and memory that the components take.
 * Atoms that nothing depends on are removed, and rules without a head atom left, until none remains.
 */
export function* testTightness(
  program: Program,
  byHead: Adjacency = rulesByHead(program),
): Work<boolean> {
  const { starts, items } = byHead;
  const heads = new Int32Array(program.ruleCount);
  const uses = new Int32Array(program.maxAtom + 1);
  const removed = new IntList(uses.length);
  const use = (atom: number): void => void uses[atom]++;
  const release = (atom: number): void => {
    if (--uses[atom] === 0) removed.push(atom);
  };
  for (let i = 0; i < items.length; i++) {
    if (heads[items[i]]++ === 0) forEachPositiveAtom(program, items[i], use);
    if (i % STRIDE === 0) yield;
  }
  for (let atom = 0; atom < uses.length; atom++) if (uses[atom] === 0) removed.push(atom);
  for (let next = 0; next < removed.length; next++) {
    const atom = removed.data[next];
    for (let i = starts[atom]; i < starts[atom + 1]; i++)
      if (--heads[items[i]] === 0) forEachPositiveAtom(program, items[i], release);
    if (next % STRIDE === 0) yield;
  }
  return removed.length === uses.length;
}

/** Whether two atoms of the rule's disjunctive head lie on one positive cycle. */
export function hasHeadCycle(program: Program, rule: number, components: Int32Array): boolean {
  if (program.isChoice(rule) || program.bodyStart(rule) - program.headStart(rule) < 2) return false;
  let atomIn: Map<number, number> | undefined;
  for (let i = program.headStart(rule); i < program.bodyStart(rule); i++) {
    const atom = program.data[i];
    if (components[atom] === 0) continue;
    atomIn ??= new Map();
    if ((atomIn.get(components[atom]) ?? atom) !== atom) return true;
    atomIn.set(components[atom], atom);
  }
  return false;
}

/** The graph within ascending atoms, whose nodes are their indices. */
export function edgesAmong(
  program: Program,
  rulesFor: (atom: number) => Ints,
  atoms: Ints,
): Adjacency {
  return adjacency(atoms.length, (add) => {
    for (let node = 0; node < atoms.length; node++) {
      for (const rule of rulesFor(atoms[node])) {
        forEachPositiveAtom(program, rule, (other) => {
          const target = positionIn(atoms, 0, atoms.length, other);
          if (atoms[target] === other) add(node, target);
        });
      }
    }
  });
}

/** The strongly connected parts of that graph, each after those that it depends on. */
export function componentsAmong(
  program: Program,
  rulesFor: (atom: number) => Ints,
  atoms: Ints,
): number[][] {
  const parts: number[][] = [];
  stronglyConnectedComponents(edgesAmong(program, rulesFor, atoms)).forEach((component, node) => {
    parts[component - 1] ??= [];
    parts[component - 1].push(atoms[node]);
  });
  return parts;
}
