// Literals on a cycle of binary completion clauses are equivalent, and the search uses one
// representative for them all. Unit propagation runs along the cycle in a checker too, so a lemma
// over representatives stays RUP once the clauses on the way, the links, are in the proof.
import { adjacency, stronglyConnectedComponents } from "../../base/graph.js";
import { IntList } from "../../base/int-list.js";
import { NO_LITERAL } from "../search/literals.js";
import type { Completion } from "./completion.js";

export const NO_LINK = -1;

export interface Equivalences {
  /** For each literal. It is an atom if the class has one, and hidden only if the class is. */
  readonly representative: Int32Array;
  /** For each literal, the clause by which it implies the next one towards its representative. */
  readonly links: Int32Array;
}

export function findEquivalences(completion: Completion): Equivalences {
  const { hidden } = completion;
  const starts = completion.starts.data;
  const literals = completion.literals.data;
  const count = 2 * hidden.length;
  const occurrences = adjacency(count, (add) => {
    for (let clause = 0; clause < completion.clauses; clause++) {
      if (starts[clause + 1] - starts[clause] !== 2) continue;
      add(literals[starts[clause]], clause);
      add(literals[starts[clause] + 1], clause);
    }
  });
  // The implication graph reversed: from each literal to those that imply it.
  const premises = new Int32Array(occurrences.items.length);
  for (let literal = 0; literal < count; literal++) {
    for (let i = occurrences.starts[literal]; i < occurrences.starts[literal + 1]; i++) {
      const at = starts[occurrences.items[i]];
      premises[i] = literals[at] ^ literals[at + 1] ^ literal ^ 1;
    }
  }
  const component = stronglyConnectedComponents({ starts: occurrences.starts, items: premises });

  const representative = new Int32Array(count).fill(NO_LITERAL);
  const links = new Int32Array(count).fill(NO_LINK);
  const queue = new IntList();
  const claimClass = (root: number): void => {
    representative[root] = root;
    // Unit propagation does not see that a literal equals its complement, so the search must.
    if (component[root] === component[root ^ 1]) return;
    queue.clear();
    queue.push(root);
    for (let next = 0; next < queue.length; next++) {
      const literal = queue.data[next];
      for (let i = occurrences.starts[literal]; i < occurrences.starts[literal + 1]; i++) {
        const premise = premises[i];
        if (component[premise] !== component[root]) continue;
        if (representative[premise] !== NO_LITERAL) continue;
        representative[premise] = root;
        links[premise] = occurrences.items[i];
        queue.push(premise);
      }
    }
  };
  for (const wanted of [0, 1]) {
    for (let literal = 0; literal < count; literal++) {
      if (hidden[literal >> 1] !== wanted) continue;
      if (representative[literal] === NO_LITERAL) claimClass(literal);
    }
  }
  return { representative, links };
}
