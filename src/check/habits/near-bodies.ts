// wasp's `e` steps do not always spell a body exactly: it leaves out literals that it knows to be
// true. Its lemmas then take the variable for the body's.
import { type Adjacency, adjacency } from "../../base/graph.js";
import type { StepChecker } from "../../kernel/index.js";

/** Extensions over literals that all occur more often than this are not taken for bodies. */
export const MOST_CANDIDATES = 2000;

export class NearBodies {
  private readonly checker: StepChecker;
  /** For each atom, the bodies with it that can spare a literal. */
  private readonly occurrences: Adjacency;

  constructor(checker: StepChecker) {
    this.checker = checker;
    const { program, bodies } = checker.view;
    const { members, starts, size } = bodies.table;
    this.occurrences = adjacency(program.maxAtom + 1, (add) => {
      for (let body = 1; body <= size; body++) {
        if (bodies.table.sizeOf(body) < 3 || bodies.existingLiteral(body) === 0) continue;
        for (let at = starts.data[body]; at < starts.data[body + 1]; at++) {
          const atom = Math.abs(members.data[at]);
          if (atom <= program.maxAtom) add(atom, body);
        }
      }
    });
  }

  /** Adds "the body implies the variable" for each body with these literals and others that `maySpare`. */
  link(variable: number, members: readonly number[], maySpare: (literal: number) => boolean): void {
    const { program, bodies } = this.checker.view;
    const { starts, items } = this.occurrences;
    let [first, end] = [0, MOST_CANDIDATES + 1];
    for (const literal of members) {
      const atom = Math.abs(literal);
      if (atom > program.maxAtom) return;
      if (starts[atom + 1] - starts[atom] < end - first)
        [first, end] = [starts[atom], starts[atom + 1]];
    }
    for (let at = first; at < end && end - first <= MOST_CANDIDATES; at++) {
      const body = items[at];
      const literal = bodies.existingLiteral(body);
      if (literal === variable || !members.every((member) => bodies.table.has(body, member)))
        continue;
      if (bodies.table.get(body).every((each) => maySpare(each) || members.includes(each)))
        this.checker.addLemma([literal, -variable]);
    }
  }
}
