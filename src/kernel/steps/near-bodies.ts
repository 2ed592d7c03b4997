// wasp's `e` steps do not always spell a body exactly. It leaves out literals that it knows to be
// true, and for a choice rule it adds the head atom. Its lemmas then take the variable for the body's.
import { type Adjacency, adjacency, itemsOf } from "../../base/graph.js";
import { Flag, Origin } from "../trace.js";
import type { Theory } from "./theory.js";

/** Extensions over literals that all occur more often than this are not taken for bodies. */
const MOST_CANDIDATES = 2000;

export class NearBodies {
  private readonly theory: Theory;
  /** The rules without weights that have each atom in their body. */
  private readonly occurrences: Adjacency;

  constructor(theory: Theory) {
    this.theory = theory;
    const { program } = theory;
    this.occurrences = adjacency(program.maxAtom + 1, (add) => {
      for (let rule = 0; rule < program.ruleCount; rule++) {
        if (!program.isWeight(rule)) for (const l of program.body(rule)) add(Math.abs(l), rule);
      }
    });
  }

  /**
   * Adds "the body implies the variable" for each body that, with its head atom, has all the
   * variable's literals. These are lemmas, checked like any other, so nothing here is trusted.
   */
  link(variable: number, members: readonly number[]): void {
    const { theory } = this;
    const { program, bodies } = theory;
    if (members.some((literal) => Math.abs(literal) > program.maxAtom)) return;
    // The last member may be the head atom, which is not in the body.
    const lists = members.slice(0, -1).map((l) => itemsOf(this.occurrences, Math.abs(l)));
    const [rules = []] = lists.sort((a, b) => a.length - b.length);
    if (rules.length > MOST_CANDIDATES) return;
    for (const rule of new Set(rules)) {
      const body = bodies.plainBody(rule);
      const literal = bodies.existingLiteral(body);
      const missing = members.filter((member) => !bodies.table.get(body).includes(member));
      const isHead = (atom: number): boolean => program.head(rule).includes(atom);
      if (literal === 0 || missing.length > 1 || !missing.every(isHead)) continue;
      theory.addNogood(Origin.Lemma | Flag.Implicit, 0, [literal, ...missing, -variable]);
    }
  }
}
