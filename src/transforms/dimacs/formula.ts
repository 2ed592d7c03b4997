// What the writers of CNF and map, and the SAT solver, see of an export.
import { LimitError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { MAX_ATOM } from "../../base/limits.js";

/** Why a clause holds, and what its `ref` is. */
export const Ground = {
  Assumption: 0,
  /** `ref` is the rule, from 0. */
  Rule: 1,
  /** `ref` is the atom. */
  Support: 2,
  /** `ref` is the DIMACS variable that the clause helps to define, or follows from. */
  Body: 3,
  WeightReason: 4,
  WeightCircuit: 5,
  /** `ref` is for `claimed`. */
  Loop: 6,
  Unfounded: 7,
  Sum: 8,
} as const;
export type Ground = (typeof Ground)[keyof typeof Ground];

export interface Formula {
  readonly variableCount: number;
  readonly clauseCount: number;
  /** The clauses in order. A block is valid until the next is asked for. */
  blocks(): Iterable<ClauseList>;
  /** The map's entries for all variables but gates, each after those that define it. */
  variables(): Iterable<object>;
  /** The map's fields for a clause with one of the last three grounds. */
  claimed?(ground: Ground, ref: number): object;
}

export class ClauseList {
  /** Clause c, counted from 1, is `literals` from `ends[c - 1]` to `ends[c]`. */
  readonly literals = new IntList();
  readonly ends = new IntList();
  /** Three numbers a clause: its ground, the `ref` that goes with that, and its proof line or 0. */
  readonly origins = new IntList();
  /** The largest DIMACS variable so far. */
  variableCount = 0;

  constructor() {
    this.clear();
  }

  get clauseCount(): number {
    return this.ends.length - 1;
  }

  clause(clause: number): Int32Array {
    return this.literals.data.subarray(this.ends.data[clause - 1], this.ends.data[clause]);
  }

  freshVariable(): number {
    if (this.variableCount === MAX_ATOM) throw new LimitError(`a variable would pass ${MAX_ATOM}`);
    return ++this.variableCount;
  }

  /** Ends the clause whose literals were just pushed, and returns its number. */
  endClause(ground: Ground, ref: number, line = 0): number {
    this.ends.push(this.literals.length);
    const { origins } = this;
    origins.reserve(3);
    origins.data[origins.length] = ground;
    origins.data[origins.length + 1] = ref;
    origins.data[origins.length + 2] = line;
    origins.length += 3;
    return this.clauseCount;
  }

  clear(): void {
    this.literals.length = this.origins.length = this.ends.length = 0;
    this.ends.push(0);
  }
}
