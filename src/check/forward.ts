// The forward RUP check, on one thread. With several, each builds the same nogoods and they share out
// the lemmas in blocks, so a lemma meets the same nogoods whichever thread takes it.
import { wasmModule } from "../base/wasm.js";
import type { Work } from "../base/work.js";
import { CONFLICT, Flag, Origin, Propagator, TraceCursor } from "../kernel/index.js";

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
 * which is propagated first. Intervals from 500 to 2,000 lemmas measured alike.
 */
const SORTING_INTERVAL = 1000;

export function forwardTask(strict: boolean, onFailure: ForwardTask["onFailure"]): ForwardTask {
  const counters = new Int32Array(new SharedArrayBuffer(8));
  return { direction: "forward", strict, onFailure, counters };
}

export class ForwardCheck {
  readonly failures: Failure[] = [];
  /** Whether this thread has left a lemma to another. If not, its own outcome is the whole. */
  hadHelp = false;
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

  constructor(task: ForwardTask, module: object = wasmModule("engine")) {
    this.task = task;
    this.propagator = new Propagator(module);
  }

  *feed(page: Int32Array, variables: number): Work {
    this.propagator.engine.reserveVariables(variables + 1);
    for (const entry = new TraceCursor([page]); this.feedSome(entry, variables); ) yield;
  }

  /** Returns whether more of the page is left. */
  private feedSome(entry: TraceCursor, variables: number): boolean {
    const { propagator } = this;
    const { engine } = propagator;
    while (!this.stopped && entry.next()) {
      const { origin, id } = entry;
      if (origin === Origin.Deletion) {
        if (this.task.strict && engine.isReason(id)) this.topIsStale = true;
        engine.remove(id);
        this.live--;
      } else if (origin === Origin.WeightBody) engine.addWeightBody(id, propagator.pass(entry));
      else {
        const size = propagator.pass(entry);
        if (origin === Origin.Lemma && !this.admit(entry, variables)) continue;
        if (!(entry.flags & Flag.Repeat)) engine.addNogood(id, size, true, true);
        this.live++;
        if (origin === Origin.Lemma && this.lemmas % 8 === 0) return true;
      }
    }
    return false;
  }

  /** Checks the lemma, which is the engine's input, if it falls to this thread. Returns whether to add it. */
  private admit(entry: TraceCursor, variables: number): boolean {
    const { propagator, task } = this;
    const { engine } = propagator;
    const { id, line } = entry;
    if (this.lemmas % BLOCK === 0) {
      const failedLine = Atomics.load(task.counters, FAILED_LINE);
      this.stopped = failedLine !== 0 && failedLine < line;
      const block = (this.lemmas / BLOCK) | 0;
      this.ownsBlock =
        Atomics.compareExchange(task.counters, NEXT_BLOCK, block, block + 1) === block;
      this.hadHelp ||= !this.ownsBlock || this.stopped;
    }
    this.lemmas++;
    if (!this.ownsBlock || this.stopped) return true;
    this.refreshTopLevel(variables);
    if (engine.isRup(entry.end - entry.start, false)) return true;
    const reached =
      this.failures.length === 0
        ? propagator.read(engine.reachedVector()).slice()
        : new Int32Array(0);
    this.failures.push({ id, line, literals: Int32Array.from(entry.literals()), reached });
    if (task.onFailure === "stop") {
      this.stopped = true;
      Atomics.store(task.counters, FAILED_LINE, line);
    }
    return task.onFailure === "assume";
  }

  private refreshTopLevel(variables: number): void {
    const { engine } = this.propagator;
    if (this.topIsStale) {
      engine.retract(0);
      engine.reattach(0, false);
      this.topIsStale = false;
    }
    if (this.untilSorting-- > 0 || engine.topSize() === CONFLICT) return;
    engine.reattach(engine.topSize(), true);
    this.untilSorting = Math.max(SORTING_INTERVAL, (this.live + variables) >> 4);
  }
}
