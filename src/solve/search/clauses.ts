// The clause arena and unit propagation.
//
// A clause at address c is a header (SIZE, FLAGS, TAG, RESUME) and then its literals. The first two
// are watched, and a clause that is a reason has the implied literal among them. A literal may occur
// twice, where two variables of the proof are equivalent: the clause then propagates no more than
// the checker's does. Address 0 is unused. Beyond the last clause, conflict analysis keeps temporary
// clauses, which it drops before anything else is added.
import { IntList } from "../../base/int-list.js";
import { type Assignment, NO_REASON } from "./assignment.js";
import { END, START, Watches } from "./watches.js";

export const SIZE = 0;
export const FLAGS = 1;
/** Its number in the completion, the conflict that last used it if it is learned, or its handle. */
export const TAG = 2;
/** The offset at which the last search for a new watch ended. */
const RESUME = 3;
export const HEADER = 4;

export const Flag = {
  /** The proof lacks something that a checker needs in order to use the clause. */
  Pending: 1,
  /** It may be forgotten. */
  Learned: 2,
  /** The proof has it with just these literals, so forgetting it is a `d` step. */
  Logged: 4,
  Garbage: 8,
  /** `handles` follows its address. */
  Handle: 16,
} as const;
/** Above the flags: the number of levels that a learned clause spans. */
export const GLUE_SHIFT = 8;
const MAX_GLUE = 1 << 20;

/** The flags of a clause that may be forgotten. */
export function learnedFlags(glue: number, logged: boolean): number {
  return (Math.min(glue, MAX_GLUE) << GLUE_SHIFT) | Flag.Learned | (logged ? Flag.Logged : 0);
}

export class Clauses {
  readonly arena = new IntList(1024);
  readonly handles = new IntList();
  /** How much of the arena is garbage. */
  wasted = 0;
  private readonly watches: Watches;
  private readonly assignment: Assignment;
  private head = 0;

  constructor(assignment: Assignment) {
    this.assignment = assignment;
    this.watches = new Watches(assignment.levels.length);
    this.arena.pushAll(new Int32Array(HEADER));
  }

  /** Starts a clause whose literals the caller pushes on `arena`. */
  open(flags: number, tag = 0): number {
    const { arena } = this;
    const clause = arena.length;
    arena.reserve(HEADER);
    arena.data[clause + FLAGS] = flags;
    arena.data[clause + TAG] = tag;
    arena.data[clause + RESUME] = 2;
    arena.length += HEADER;
    return clause;
  }

  close(clause: number): number {
    this.arena.data[clause + SIZE] = this.arena.length - clause - HEADER;
    return clause;
  }

  /** Closes the clause and watches the two literals that backtracking would free first. */
  attach(clause: number): void {
    this.close(clause);
    const { values, positions } = this.assignment;
    const { data, length } = this.arena;
    if (data[clause + SIZE] < 2) return;
    for (let slot = clause + HEADER; slot < clause + HEADER + 2; slot++) {
      for (let i = slot + 1; i < length && values[data[slot]] < 0; i++) {
        const literal = data[i];
        if (values[literal] < 0 && positions[literal >> 1] < positions[data[slot] >> 1]) continue;
        data[i] = data[slot];
        data[slot] = literal;
      }
    }
    this.watch(clause);
  }

  /** Attaches the clause and assigns its last open literal. False if all its literals are false. */
  attachAndAssert(clause: number): boolean {
    this.attach(clause);
    const { values } = this.assignment;
    const { data } = this.arena;
    const first = data[clause + HEADER];
    if (data[clause + SIZE] === 0 || values[first] < 0) return false;
    const unit = data[clause + SIZE] === 1 || values[data[clause + HEADER + 1]] < 0;
    if (unit && values[first] === 0) this.assignment.assign(first, clause);
    return true;
  }

  /** The literal that the clause is the reason for, or 0. */
  implied(clause: number): number {
    const { values, reasons } = this.assignment;
    const { data } = this.arena;
    for (let i = 0; i < 2 && i < data[clause + SIZE]; i++) {
      const literal = data[clause + HEADER + i];
      if (values[literal] > 0 && reasons[literal >> 1] === clause) return literal;
    }
    return 0;
  }

  /** Marks a clause that is no reason. It stays watched until `detach` or `collect`. */
  discard(clause: number): void {
    this.arena.data[clause + FLAGS] |= Flag.Garbage;
    this.wasted += HEADER + this.arena.data[clause + SIZE];
  }

  detach(clause: number): void {
    const { data } = this.arena;
    if (data[clause + SIZE] < 2) return;
    this.watches.remove(data[clause + HEADER], clause);
    this.watches.remove(data[clause + HEADER + 1], clause);
  }

  /**
   * Squeezes out the garbage and rebuilds the watches. With `shorten`, pending clauses also lose
   * their false literals, which needs level 0 and complete propagation.
   */
  collect(shorten = false): void {
    const { values, reasons } = this.assignment;
    const { data, length } = this.arena;
    let to = HEADER;
    for (let from = HEADER, end = 0; from < length; from = end) {
      end = from + HEADER + data[from + SIZE];
      const flags = data[from + FLAGS];
      if (flags & Flag.Garbage) continue;
      const clause = to;
      const implied = this.implied(from);
      if (implied !== 0) reasons[implied >> 1] = clause;
      if (flags & Flag.Handle) this.handles.data[data[from + TAG]] = clause;
      if (shorten && flags & Flag.Pending) {
        for (let i = from; i < end; i++) {
          if (i < from + HEADER || values[data[i]] >= 0) data[to++] = data[i];
        }
        data[clause + SIZE] = to - clause - HEADER;
        data[clause + RESUME] = 2;
      } else if (to === from) to = end;
      else for (let i = from; i < end; i++) data[to++] = data[i];
    }
    this.arena.length = to;
    this.wasted = 0;
    this.watches.clear();
    // Binary clauses go first in each list, as they are the cheapest way to a conflict.
    for (let c = HEADER; c < to; c += HEADER + data[c + SIZE]) {
      if (data[c + SIZE] === 2) this.watch(c);
    }
    for (let c = HEADER; c < to; c += HEADER + data[c + SIZE]) {
      if (data[c + SIZE] > 2) this.watch(c);
    }
  }

  backtrack(size: number): void {
    this.head = Math.min(this.head, size);
  }

  /** Propagates to a fixpoint, or returns a violated clause. */
  propagate(): number {
    const { assignment, watches } = this;
    const { values, trail } = assignment;
    const { lists } = watches;
    const arena = this.arena.data;
    let pool = watches.pool.data;
    let conflict = NO_REASON;
    while (this.head < assignment.size && conflict === NO_REASON) {
      const falsified = trail[this.head++] ^ 1;
      const end = lists[4 * falsified + END];
      let from = lists[4 * falsified + START];
      let to = from;
      while (from < end) {
        const blocker = pool[from];
        const clause = pool[from + 1];
        from += 2;
        pool[to] = blocker;
        pool[to + 1] = clause;
        to += 2;
        const blocked = values[blocker];
        if (blocked > 0) continue;
        if (clause < 0) {
          if (blocked === 0) {
            assignment.assign(blocker, -clause);
            continue;
          }
          conflict = -clause;
          break;
        }
        const first = clause + HEADER;
        const other = arena[first] ^ arena[first + 1] ^ falsified;
        const value = values[other];
        if (value > 0) {
          pool[to - 2] = other;
          continue;
        }
        const resume = first + arena[clause + RESUME];
        const stop = first + arena[clause + SIZE];
        let at = resume;
        while (at < stop && values[arena[at]] < 0) at++;
        if (at === stop) {
          at = first + 2;
          while (at < resume && values[arena[at]] < 0) at++;
          if (at === resume) {
            if (value === 0) {
              assignment.assign(other, clause);
              continue;
            }
            conflict = clause;
            break;
          }
        }
        const replacement = arena[at];
        arena[clause + RESUME] = at - first;
        arena[first] = other;
        arena[first + 1] = replacement;
        arena[at] = falsified;
        to -= 2;
        watches.add(replacement, other, clause);
        pool = watches.pool.data;
      }
      while (from < end) pool[to++] = pool[from++];
      lists[4 * falsified + END] = to;
    }
    return conflict;
  }

  private watch(clause: number): void {
    const { data } = this.arena;
    const address = data[clause + SIZE] === 2 ? -clause : clause;
    this.watches.add(data[clause + HEADER], data[clause + HEADER + 1], address);
    this.watches.add(data[clause + HEADER + 1], data[clause + HEADER], address);
  }
}
