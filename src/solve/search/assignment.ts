import { IntList } from "../../base/int-list.js";
import { TRUE } from "./literals.js";

// A reason is the address of a clause if positive. If negative, it is an inequality (odd) or an
// entry of the loop reasons (even). Propagators report a conflict as the reason that is violated.
export const NO_REASON = 0;

export const inequalityReason = (index: number): number => -2 * index - 1;
export const loopReason = (index: number): number => -2 * index - 2;
export const isLoopReason = (reason: number): boolean => reason < 0 && (reason & 1) === 0;
export const reasonIndex = (reason: number): number => ~reason >> 1;

/** The paper's assignment A, in the order it was made. */
export class Assignment {
  /** By literal: 1 if true, -1 if false, and 0 if open. */
  readonly values: Int8Array;
  /** By variable, and meaningful only while it is assigned. */
  readonly levels: Int32Array;
  readonly reasons: Int32Array;
  readonly positions: Int32Array;
  readonly trail: Int32Array;
  size = 0;
  /** The decision level. */
  level = 0;
  private readonly levelStarts = new IntList();

  constructor(variables: number) {
    this.values = new Int8Array(2 * variables);
    this.levels = new Int32Array(variables);
    this.reasons = new Int32Array(variables);
    this.positions = new Int32Array(variables);
    this.trail = new Int32Array(variables);
    this.assign(TRUE, NO_REASON);
  }

  assign(literal: number, reason: number): void {
    const variable = literal >> 1;
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[variable] = this.level;
    this.reasons[variable] = reason;
    this.positions[variable] = this.size;
    this.trail[this.size++] = literal;
  }

  /** Whether the literal is false at level 0, and so for good. */
  isRuledOut(literal: number): boolean {
    return this.values[literal] < 0 && this.levels[literal >> 1] === 0;
  }

  openLevel(): void {
    this.levelStarts.push(this.size);
    this.level++;
  }

  /** The size of the trail with no level above this one. */
  sizeAt(level: number): number {
    return level < this.level ? this.levelStarts.data[level] : this.size;
  }

  backtrack(level: number): void {
    const { trail, values } = this;
    const size = this.sizeAt(level);
    for (let i = size; i < this.size; i++) {
      values[trail[i]] = 0;
      values[trail[i] ^ 1] = 0;
    }
    this.size = size;
    this.level = level;
    this.levelStarts.length = level;
  }
}
