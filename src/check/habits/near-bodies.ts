// wasp's `e` steps do not always spell a body exactly: it leaves out literals that it knows to be
// true. Its lemmas then take the variable for the body's.
import { type Adjacency, adjacency, itemsOf } from "../../base/graph.js";
import type { StepChecker } from "../../kernel/index.js";

/** Extensions over literals that all occur more often than this are not taken for bodies. */
export const MOST_CANDIDATES = 2000;

export class NearBodies {
  private readonly checker: StepChecker;
  /** The rules without weights that have each atom in their body. */
  private readonly occurrences: Adjacency;

  constructor(checker: StepChecker) {
    this.checker = checker;
    const { program } = checker.view;
    this.occurrences = adjacency(program.maxAtom + 1, (add) => {
      for (let rule = 0; rule < program.ruleCount; rule++) {
        if (!program.isWeight(rule)) for (const l of program.body(rule)) add(Math.abs(l), rule);
      }
    });
  }

  /** Adds "the body implies the variable" for each body that has all the variable's literals. */
  link(variable: number, members: readonly number[]): void {
    const { program, bodies } = this.checker.view;
    if (members.some((literal) => Math.abs(literal) > program.maxAtom)) return;
    const lists = members.map((l) => itemsOf(this.occurrences, Math.abs(l)));
    const [rules = []] = lists.sort((a, b) => a.length - b.length);
    if (rules.length > MOST_CANDIDATES) return;
    for (const rule of new Set(rules)) {
      const body = bodies.plainBody(rule);
      const literal = bodies.existingLiteral(body);
      const isNear = members.every((member) => bodies.table.get(body).includes(member));
      if (literal !== 0 && isNear) this.checker.addLemma([literal, -variable]);
    }
  }
}
