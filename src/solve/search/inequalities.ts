// Weight propagation. The slack of an inequality is the weight of its literals that are not false,
// less its degree; an open literal heavier than the slack must be true. Slacks account for the trail
// up to `head`. Equivalent literals stay separate terms, since merged they would propagate more than
// a checker does. Reasons are worked out only when conflict analysis asks.
import { type Adjacency, adjacency } from "../../base/graph.js";
import type { IntList } from "../../base/int-list.js";
import type { Inequality } from "../encode/completion.js";
import { type Assignment, inequalityReason, NO_REASON } from "./assignment.js";
import { NO_LITERAL } from "./literals.js";

export class Inequalities {
  private readonly assignment: Assignment;
  /** Inequality q has the terms from `starts[q]` to `starts[q + 1]`, heaviest first. */
  private readonly starts: Int32Array;
  private readonly literals: Int32Array;
  private readonly weights: Float64Array;
  private readonly owners: Int32Array;
  private readonly slacks: Float64Array;
  private readonly initialSlacks: Float64Array;
  /** The terms in which each literal occurs. */
  private occurrences: Adjacency;
  private head = 0;

  constructor(all: readonly Inequality[], representative: Int32Array, assignment: Assignment) {
    const terms = all.reduce((count, { literals }) => count + literals.length, 0);
    this.assignment = assignment;
    this.starts = new Int32Array(all.length + 1);
    this.literals = new Int32Array(terms);
    this.weights = new Float64Array(terms);
    this.owners = new Int32Array(terms);
    this.slacks = new Float64Array(all.length);
    let term = 0;
    all.forEach(({ literals, weights, degree }, index) => {
      this.slacks[index] = -degree;
      for (let i = 0; i < literals.length; i++, term++) {
        this.literals[term] = representative[literals[i]];
        this.weights[term] = weights[i];
        this.owners[term] = index;
        this.slacks[index] += weights[i];
      }
      this.starts[index + 1] = term;
    });
    this.initialSlacks = this.slacks.slice();
    this.occurrences = this.findOccurrences();
  }

  /** At level 0, stops following the inequalities that their first literal satisfies. */
  dropSatisfied(): void {
    this.occurrences = this.findOccurrences();
  }

  /** Works along the trail until something is implied, and returns a conflict if there is one. */
  propagate(): number {
    const { assignment, literals, weights, owners, slacks, starts } = this;
    if (slacks.length === 0) return NO_REASON;
    const { values, trail, size } = assignment;
    const { starts: occurrenceStarts, items } = this.occurrences;
    let conflict = NO_REASON;
    while (this.head < size && assignment.size === size && conflict === NO_REASON) {
      const falsified = trail[this.head++] ^ 1;
      for (let i = occurrenceStarts[falsified]; i < occurrenceStarts[falsified + 1]; i++) {
        const index = owners[items[i]];
        const slack = slacks[index] - weights[items[i]];
        slacks[index] = slack;
        if (conflict !== NO_REASON) continue;
        if (slack < 0) conflict = inequalityReason(index);
        else if (values[literals[starts[index]]] <= 0) {
          const end = starts[index + 1];
          for (let term = starts[index]; term < end && weights[term] > slack; term++) {
            if (values[literals[term]] !== 0) continue;
            assignment.assign(literals[term], inequalityReason(index));
          }
        }
      }
    }
    return conflict;
  }

  backtrack(size: number): void {
    const { weights, owners, slacks } = this;
    const { trail } = this.assignment;
    const { starts, items } = this.occurrences;
    while (this.head > size) {
      const freed = trail[--this.head] ^ 1;
      for (let i = starts[freed]; i < starts[freed + 1]; i++) {
        slacks[owners[items[i]]] += weights[items[i]];
      }
    }
  }

  /** Pushes false literals that suffice to imply the literal, or for `NO_LITERAL` a conflict. */
  explain(index: number, implied: number, out: IntList): void {
    const { literals, weights } = this;
    const { values, positions, size } = this.assignment;
    const start = this.starts[index];
    let slack = this.initialSlacks[index];
    let before = size;
    if (implied !== NO_LITERAL) {
      let term = start;
      while (literals[term] !== implied) term++;
      slack -= weights[term];
      before = positions[implied >> 1];
    }
    for (let term = start; slack >= 0; term++) {
      const literal = literals[term];
      if (values[literal] >= 0 || positions[literal >> 1] >= before) continue;
      slack -= weights[term];
      out.push(literal);
    }
  }

  private findOccurrences(): Adjacency {
    const { literals, owners, starts } = this;
    const { values } = this.assignment;
    return adjacency(literals.length > 0 ? values.length : 0, (add) => {
      for (let term = 0; term < literals.length; term++) {
        if (values[literals[starts[owners[term]]]] <= 0) add(literals[term], term);
      }
    });
  }
}
