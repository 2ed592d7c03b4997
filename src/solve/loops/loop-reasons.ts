// Why atoms were found unfounded, kept on a stack that follows the trail. Nothing is learned or
// logged until conflict analysis uses one, and most are never used.
//
// A set is stored as its size, the number of its blockers, whether it is exact, its atoms, and its
// blockers. A reason is the offset of its set, its atom, and the epoch in which it was logged.
import { IntList } from "../../base/int-list.js";
import { loopReason, reasonIndex } from "../search/assignment.js";

const SET_HEADER = 3;

export interface LoopNogood {
  readonly atom: number;
  readonly set: Int32Array;
  /** False literals of the proof that leave the set without external support. */
  readonly blockers: Int32Array;
  /** Whether the blockers are just the external bodies, so that an `l` step says the same. */
  readonly exact: boolean;
}

export class LoopReasons {
  private readonly stack = new IntList();
  /** For each set: the size of the trail when it was found, and its offset. */
  private readonly marks = new IntList();
  private readonly representative: Int32Array;
  private epoch = 1;

  constructor(representative: Int32Array) {
    this.representative = representative;
  }

  addSet(set: IntList, blockers: IntList, exact: boolean, trailSize: number): void {
    const { stack } = this;
    this.marks.push(trailSize);
    this.marks.push(stack.length);
    stack.push(set.length);
    stack.push(blockers.length);
    stack.push(exact ? 1 : 0);
    stack.pushAll(set.data, 0, set.length);
    stack.pushAll(blockers.data, 0, blockers.length);
  }

  /** The reason why an atom of the latest set is false. */
  addReason(atom: number): number {
    const { stack, marks } = this;
    stack.push(marks.data[marks.length - 1]);
    stack.push(atom);
    stack.push(0);
    return loopReason(stack.length - 3);
  }

  backtrack(size: number): void {
    const { marks } = this;
    while (marks.length > 0 && marks.data[marks.length - 2] >= size) {
      this.stack.length = marks.pop();
      marks.pop();
    }
  }

  /** Pushes the reason as a clause of representatives. */
  explain(reason: number, out: IntList): void {
    const { data } = this.stack;
    const set = data[reasonIndex(reason)];
    const start = set + SET_HEADER + data[set];
    out.push(this.representative[2 * data[reasonIndex(reason) + 1] + 1]);
    for (let i = start; i < start + data[set + 1]; i++) out.push(this.representative[data[i]]);
  }

  isLogged(reason: number): boolean {
    return this.stack.data[reasonIndex(reason) + 2] === this.epoch;
  }

  /** Call when clauses were forgotten: a reason may outlive the nogood that was logged for it. */
  markAllUnlogged(): void {
    this.epoch++;
  }

  /** Marks the reason as logged, and returns views that last until the stack changes. */
  takeNogood(reason: number): LoopNogood {
    const { data } = this.stack;
    const at = reasonIndex(reason);
    const set = data[at];
    const middle = set + SET_HEADER + data[set];
    data[at + 2] = this.epoch;
    return {
      atom: data[at + 1],
      set: data.subarray(set + SET_HEADER, middle),
      blockers: data.subarray(middle, middle + data[set + 1]),
      exact: data[set + 2] === 1,
    };
  }
}
