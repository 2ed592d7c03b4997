// Finds the "at most one" constraints that a program spells out pair by pair.
import type { Work } from "../../base/work.js";

/** Covers pairs of literals that exclude each other with cliques, greedily and each pair once. */
export function* cliquesOf(pairs: readonly (readonly number[])[]): Work<number[][]> {
  const graph = new Map<number, Set<number>>();
  const rivals = (literal: number): Set<number> => graph.get(literal) as Set<number>;
  for (const pair of pairs) {
    pair.forEach((literal, i) => {
      graph.set(literal, (graph.get(literal) ?? new Set<number>()).add(pair[1 - i]));
    });
  }
  const cliques: number[][] = [];
  for (const [first, others] of graph) {
    for (const second of others) {
      const clique = [first, second];
      for (const next of rivals(second).size < others.size ? rivals(second) : others) {
        if (clique.every((member) => rivals(member).has(next))) clique.push(next);
      }
      for (const member of clique) for (const other of clique) rivals(member).delete(other);
      if (cliques.push(clique) % 256 === 0) yield;
    }
  }
  return cliques;
}
