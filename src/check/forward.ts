// The forward RUP check, on one thread. With several, each builds the same nogoods and they share out
// the lemmas in blocks, so a lemma meets the same nogoods whichever thread takes it.
import { CONFLICT, Propagator } from "../kernel/rup/propagator.js";
import { HEADER, ID, KIND, LINE, ORIGIN_MASK, Origin, SIZE } from "../kernel/trace.js";

/** A lemma that is not RUP. */
export interface Failure {
  readonly id: number;
  readonly line: number;
  readonly literals: Int32Array;
  /** What propagation implied from the literals. */
  readonly reached: Int32Array;
}

export interface ForwardTask {
  readonly direction: "forward";
  readonly strict: boolean;
  /** What becomes of a lemma that fails: the check ends, leaves it out, or takes it as given. */
  readonly onFailure: "stop" | "skip" | "assume";
  /** Shared between the threads: see NEXT_BLOCK and FAILED_LINE. */
  readonly counters: Int32Array;
}

const NEXT_BLOCK = 0;
/** The line of some failure, or 0. No thread needs to look past it. */
export const FAILED_LINE = 1;

const BLOCK = 32;

/**
 * Lemmas mostly follow from nogoods that are new or were used lately, so only those stay in the core,
 * which is propagated first. Intervals from 1,000 to 3,000 lemmas measured alike.
 */
const SORTING_INTERVAL = 2000;

export function forwardTask(strict: boolean, onFailure: ForwardTask["onFailure"]): ForwardTask {
  const counters = new Int32Array(new SharedArrayBuffer(8));
  return { direction: "forward", strict, onFailure, counters };
}

export class ForwardCheck {
  readonly failures: Failure[] = [];
  private readonly task: ForwardTask;
  private readonly propagator: Propagator;
  private lemmas = 0;
  private ownsBlock = false;
  private stopped = false;
  private live = 0;
  /** The lemmas that this thread is to check before it next sorts the nogoods. */
  private untilSorting = 0;
  /** Under `strict`: a reason was deleted, so the top level has to be derived again. */
  private topIsStale = false;

  constructor(task: ForwardTask, engine?: object) {
    this.task = task;
    this.propagator = new Propagator(engine);
  }

  feed(page: Int32Array, variables: number): void {
    const { propagator } = this;
    propagator.reserveVariables(variables);
    for (let at = 0; at < page.length && !this.stopped; at += HEADER + page[at + SIZE]) {
      const origin = page[at + KIND] & ORIGIN_MASK;
      const id = page[at + ID];
      if (origin === Origin.Deletion) {
        if (this.task.strict && propagator.isReason(id)) this.topIsStale = true;
        propagator.remove(id);
        this.live--;
      } else if (origin === Origin.WeightBody) {
        propagator.addWeightBody(id, page, at + HEADER, page[at + SIZE]);
      } else if (origin !== Origin.Lemma || this.admit(page, at, variables)) {
        propagator.addNogood(id, page, at + HEADER, page[at + SIZE], true);
        this.live++;
      }
    }
  }

  /** Checks the lemma if it falls to this thread. Returns whether to add it. */
  private admit(page: Int32Array, at: number, variables: number): boolean {
    const { propagator, task } = this;
    const line = page[at + LINE];
    if (this.lemmas % BLOCK === 0) {
      const failedLine = Atomics.load(task.counters, FAILED_LINE);
      this.stopped = failedLine !== 0 && failedLine < line;
      const block = (this.lemmas / BLOCK) | 0;
      this.ownsBlock =
        Atomics.compareExchange(task.counters, NEXT_BLOCK, block, block + 1) === block;
    }
    this.lemmas++;
    if (!this.ownsBlock || this.stopped) return true;
    this.refreshTopLevel(variables);
    if (propagator.isRup(page, at + HEADER, page[at + SIZE], false)) return true;
    const literals = Int32Array.from(page.subarray(at + HEADER, at + HEADER + page[at + SIZE]));
    const reached = this.failures.length === 0 ? propagator.reached().slice() : new Int32Array(0);
    this.failures.push({ id: page[at + ID], line, literals, reached });
    if (task.onFailure === "stop") {
      this.stopped = true;
      Atomics.store(task.counters, FAILED_LINE, line);
    }
    return task.onFailure === "assume";
  }

  private refreshTopLevel(variables: number): void {
    const { propagator } = this;
    if (this.topIsStale) {
      propagator.retract(0);
      propagator.reattach(0);
      this.topIsStale = false;
    }
    if (this.untilSorting-- > 0 || propagator.topSize() === CONFLICT) return;
    propagator.reattach(propagator.topSize(), true);
    this.untilSorting = Math.max(SORTING_INTERVAL, (this.live + variables) >> 4);
  }
}
