// The weight propagator's reasons as clauses of the CNF.
//
// A DRAT checker watches every clause of the CNF from the first lemma on, and hundreds of thousands of
// reasons over a few variables slow it tenfold. So when there are many, each run of lemmas gets its own
// group of reasons. Those also hold two negated switch variables, where the checker's watches rest. The
// CNF forces the switches on, but not by propagation: the DRAT file does that when the run starts, and
// deletes the group when the next one does.
import { FINAL_CONFLICT, Hint } from "../../check/hints.js";
import type { Refutation } from "../../check/refute.js";
import { guardOf } from "../refutation/weight-reasons.js";
import { type Cnf, SWITCH, WEIGHT_REASON } from "./cnf.js";

/** Reasons are grouped when there are more than ten groups of this size. */
const GROUP_SIZE = 2000;

/** The clauses from `first` to `last`, which propagate once `variable` is true. */
export interface ReasonGroup {
  readonly variable: number;
  readonly first: number;
  readonly last: number;
}

export class ReasonClauses {
  /** Without groups: the clause of each reason. */
  readonly clauseOf: Int32Array;
  /** By the id of the first lemma that needs each. */
  readonly groups = new Map<number, ReasonGroup>();
  private readonly cnf: Cnf;
  private readonly refutation: Refutation;

  /** An LRAT checker follows hints and watches nothing, so `lrat` makes no groups. */
  constructor(
    cnf: Cnf,
    refutation: Refutation,
    { lrat, groupSize = GROUP_SIZE }: { lrat?: boolean; groupSize?: number },
  ) {
    this.cnf = cnf;
    this.refutation = refutation;
    const count = refutation.hints.reasonCount;
    this.clauseOf = new Int32Array(count + 1);
    if (lrat || count <= 10 * groupSize) {
      for (let reason = 1; reason <= count; reason++) this.clauseOf[reason] = this.add(reason, []);
    } else this.addInGroups(groupSize);
  }

  private addInGroups(groupSize: number): void {
    const { hints, lastUse } = this.refutation;
    const pivot = this.cnf.freshVariable();
    const reasons = new Set<number>();
    // A set visits what is added to it on the way, so this comes to hold every top-level literal used.
    const lasting = new Set([FINAL_CONFLICT]);
    const collect = (subject: number): void => {
      for (const word of hints.of(subject)) {
        if ((word & 3) === Hint.WeightReason) reasons.add(word >>> 2);
        if ((word & 3) === Hint.Unit) lasting.add(-(word >>> 2));
      }
    };
    let firstLemma = 0;
    for (let id = 1; id < lastUse.length; id++) {
      collect(id);
      if (reasons.size === 0) continue;
      firstLemma ||= id;
      if (reasons.size < groupSize && id < lastUse.length - 1) continue;
      this.groups.set(firstLemma, this.addGroup(reasons, pivot));
      reasons.clear();
      firstLemma = 0;
    }
    for (const subject of lasting) collect(subject);
    for (const reason of reasons) this.add(reason, []);
  }

  private addGroup(reasons: Iterable<number>, pivot: number): ReasonGroup {
    const { cnf } = this;
    const [variable, second] = [cnf.freshVariable(), cnf.freshVariable()];
    for (const clause of [
      [variable, pivot],
      [variable, -pivot],
      [-variable, second],
    ]) {
      cnf.literals.pushAll(clause);
      cnf.endClause(SWITCH, 0);
    }
    const first = cnf.clauseCount + 1;
    for (const reason of reasons) this.add(reason, [-variable, -second]);
    return { variable, first, last: cnf.clauseCount };
  }

  private add(reason: number, switches: readonly number[]): number {
    const { cnf } = this;
    const nogood = this.refutation.hints.weightReason(reason);
    for (const literal of switches) cnf.literals.push(literal);
    cnf.pushClause(cnf.literals, nogood);
    return cnf.endClause(WEIGHT_REASON, Math.abs(guardOf(cnf.theory, nogood)));
  }
}
