// Takes a proof through the kernel, step by step, and hands on the trace as it grows.
import { InputError, type Rejection } from "../base/errors.js";
import type { IntMap } from "../base/int-map.js";
import { pace, type Work } from "../base/work.js";
import { Flag, InvalidStep, StepChecker, type TheoryView, TraceWriter } from "../kernel/index.js";
import type { Program } from "../model/program.js";
import { type ProofStream, StepCursor } from "../model/proof.js";
import {
  countsOf,
  type Dialect,
  isCounting,
  kindOf,
  newTally,
  StepCode,
  type StepCounts,
} from "../model/steps.js";
import { Habits } from "./habits/habits.js";
import { PLAIN, undefinedNumberIn, Wording } from "./wording.js";

export interface WalkOptions {
  readonly strict?: boolean;
  /** The lines of lemmas that are to be kept only if they are used. */
  readonly optionalLemmas?: IntMap;
  /** Take an undefined number above the program's for a fault, not for an atom without rules. */
  readonly refusesUndefined?: boolean;
  /** Give an `l` step the paper's loop nogood alone, and not wasp's stronger one. */
  readonly plainLoops?: boolean;
  /** What the proof is wanted for, if that cannot take counting steps. */
  readonly plainFor?: string;
  readonly signal?: AbortSignal;
}

/** Says whether to go on past a step that fails. */
export type InvalidStepHandler = (rejection: Rejection, step: StepCursor) => boolean;

export class ProofWalk {
  readonly checker: StepChecker;
  readonly theory: TheoryView;
  readonly wording: Wording;
  /** Whether the empty nogood has been claimed. Steps after it are ignored. */
  isFinished = false;
  absentDeletions = 0;
  /** The lemmas so far. A short one counts for little, since wasp restates the program in those. */
  lemmaWork = 0;
  private readonly trace: TraceWriter;
  private readonly options: WalkOptions;
  private readonly habits: Habits;
  private readonly tally = newTally();

  /** A walk that `streams` gives the ids of deleted nogoods out again. */
  constructor(
    program: Program,
    proof: { dialect: Dialect; file: string },
    streams: boolean,
    options: WalkOptions,
  ) {
    const strict = options.strict === true;
    this.trace = new TraceWriter(streams);
    this.checker = new StepChecker(
      program,
      { dialect: strict ? "full" : proof.dialect, strict },
      this.trace,
    );
    this.theory = this.checker.view;
    this.wording = new Wording(this.theory, proof.file);
    this.options = options;
    this.habits = new Habits(this.checker, options.plainLoops === true);
  }

  get maxId(): number {
    return this.trace.maxId;
  }

  /** The steps seen so far, by kind. */
  counts(): StepCounts {
    return countsOf(this.tally);
  }

  /** Checks the side conditions, and yields each page of the trace. */
  async *pages(
    proof: ProofStream,
    onInvalid: InvalidStepHandler,
    flushes = false,
  ): AsyncGenerator<Int32Array> {
    const { signal } = this.options;
    await pace(this.start(), signal);
    for await (const page of proof.pages) {
      const going = await pace(this.checkPage(page, onInvalid), signal);
      yield* this.takePages(flushes);
      if (!going) break;
    }
    yield* this.takePages(true);
  }

  /** The pages that are full, and with `flushes` the latest too. */
  takePages(flushes: boolean): Int32Array[] {
    if (flushes) this.trace.flush();
    return this.trace.pages.splice(0);
  }

  /** Takes back a page that nobody reads any more. */
  recycle(page: Int32Array): void {
    this.trace.recycle(page);
  }

  private *start(): Work {
    const { strict, dialect } = this.theory.semantics;
    if (strict) return;
    yield* this.checker.addCompletion(dialect);
    yield* this.habits.start();
  }

  private *checkPage(page: Int32Array, onInvalid: InvalidStepHandler): Work<boolean> {
    for (const step = new StepCursor([page]); ; yield) {
      const outcome = this.checkSome(step, onInvalid);
      if (outcome !== "more") return outcome === "done";
    }
  }

  /** A function of its own, since V8 is slower to optimize a loop in a generator. */
  private checkSome(step: StepCursor, onInvalid: InvalidStepHandler): "more" | "done" | "stop" {
    const { optionalLemmas, refusesUndefined, plainFor } = this.options;
    for (let count = 0; count < 256; count++) {
      if (!step.next()) return "done";
      this.tally[step.code]++;
      if (plainFor && isCounting(step.code)) {
        const reason = `${plainFor} cannot take the counting step ${kindOf(step.code)}; ${PLAIN}`;
        throw new InputError({ file: this.wording.file, line: step.line }, reason);
      }
      try {
        const stray = refusesUndefined ? undefinedNumberIn(this.theory, step) : undefined;
        if (stray && step.code === StepCode.Delete) continue;
        if (stray) throw new InvalidStep("undefined-variable", stray);
        const flags = optionalLemmas?.get(step.line) ? Flag.Implicit : 0;
        if (!this.checker.step(step, flags)) this.absentDeletions++;
      } catch (error) {
        if (!(error instanceof InvalidStep)) throw error;
        if (onInvalid(this.wording.invalidStep(step, error), step)) continue;
        return "stop";
      }
      if (step.code !== StepCode.Add || step.end === step.start + 1) this.habits.after(step);
      else if (step.start === step.end) {
        this.isFinished = true;
        return "stop";
      } else this.lemmaWork += step.end - step.start > 4 ? 1 : 0.01;
    }
    return "more";
  }
}
