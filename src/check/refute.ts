// The backward check as a whole: from a proof to the refutation that every writer works from.
import { RejectedProofError, type Rejection } from "../base/errors.js";
import type { ProgressListener } from "../base/progress.js";
import { type InvalidStepHandler, StepChecker } from "../kernel/steps/step-checker.js";
import { semanticsOf } from "../kernel/steps/theory.js";
import { Origin, type TraceCursor, TraceWriter } from "../kernel/trace.js";
import type { Program } from "../model/program.js";
import type { ProofStream } from "../model/proof.js";
import { kindOf, type StepKind } from "../model/steps.js";
import {
  BackwardCheck,
  type BackwardResult,
  type BackwardTask,
  createMarks,
  isKept,
} from "./backward.js";
import { type Failure, ForwardCheck, forwardTask } from "./forward.js";
import { Hints } from "./hints.js";
import { earliest, lemmaRejection, unfinishedRejection } from "./rejections.js";
import { Team } from "./team.js";

export interface RefuteOptions {
  /** Kinds of step that count as needed, and are checked, even where nothing uses them. */
  readonly keep?: readonly StepKind[];
  readonly hints?: BackwardTask["hints"];
  /** Use as few of the program's rules as core-first propagation can, at the price of more lemmas. */
  readonly fewRules?: boolean;
  /** Also reject a proof that needs a top-level literal whose reason it has deleted. */
  readonly honourDeletions?: boolean;
  readonly threads?: number;
  readonly onProgress?: ProgressListener;
}

const ORIGINS_OF_KIND: Partial<Record<StepKind, readonly Origin[]>> = {
  a: [Origin.Lemma],
  c: [Origin.Rule],
  s: [Origin.Support],
  l: [Origin.Loop, Origin.LoopBodies, Origin.LoopAtom],
  u: [Origin.Unfounded],
  e: [Origin.Extension],
};

/** A checked proof: its trace, which entries of it are needed, and what each lemma follows from. */
export class Refutation {
  readonly checker: StepChecker;
  /** Whether every needed lemma is RUP. `refute` returns no other. */
  readonly valid: boolean;
  /** By id: 0 if unused, else the id of the last lemma that uses the entry, or FOR_GOOD. */
  readonly lastUse: Int32Array;
  /** The entry at which the top level conflicts. Nothing after it is used. */
  readonly conflictId: number;
  readonly hints: Hints;
  private readonly keptOrigins: number;

  constructor(
    checker: StepChecker,
    keptOrigins: number,
    lastUse: Int32Array,
    results: readonly BackwardResult[],
  ) {
    this.checker = checker;
    this.valid = results.every(({ valid }) => valid);
    this.keptOrigins = keptOrigins;
    this.lastUse = lastUse;
    this.conflictId = results[0].conflictId;
    this.hints = new Hints(results.flatMap(({ hints }) => hints ?? []));
  }

  /** Whether the entry, which is no deletion, is used or is of a kind to keep. */
  needs(entry: TraceCursor): boolean {
    return this.lastUse[entry.id] !== 0 || isKept(entry.origin | entry.flags, this.keptOrigins);
  }
}

/**
 * Throws a RejectedProofError, with the first invalid step, unless the valid steps alone reach a
 * conflict as early as all steps do. That way the verdict does not depend on which antecedents
 * propagation happens to pick, and so not on the threads.
 */
export async function refute(
  checker: StepChecker,
  proof: ProofStream,
  options: RefuteOptions = {},
): Promise<Refutation> {
  const keep = options.keep ?? [];
  const task = backwardTask(options);
  let invalid: Rejection | undefined;
  const pages = tracePages(checker, proof, (rejection, code) => {
    invalid ??= rejection;
    return !keep.includes(kindOf(code));
  });
  const whole = await runBackward(checker, pages, task, options);
  if (whole?.valid && !options.honourDeletions) return whole;

  const maySkip = whole !== undefined && !keep.includes("a");
  const failures = failingLemmas(checker, options.honourDeletions === true, maySkip);
  if (whole?.valid && failures.length === 0) return whole;
  if (maySkip && failures.every(({ literals }) => literals.length > 0)) {
    const skipped = failures.map(({ id }) => id);
    const rest = await runBackward(
      checker,
      checker.theory.trace.pages,
      { ...task, skipped },
      options,
    );
    if (rest?.valid && rest.conflictId <= whole.conflictId) return rest;
  }
  const first = earliest([invalid, failures[0] && lemmaRejection(checker, failures[0])]);
  throw new RejectedProofError(first ?? unfinishedRejection(proof.file));
}

export function backwardTask(options: RefuteOptions): BackwardTask {
  const kept = (options.keep ?? []).flatMap((kind) => ORIGINS_OF_KIND[kind] ?? []);
  return {
    direction: "backward",
    keptOrigins: kept.reduce((bits: number, origin) => bits | (1 << origin), 0),
    hints: options.hints ?? "none",
    implicitIsCore: !options.fewRules,
    skipped: [],
    pastFailures: false,
  };
}

/** Checks the side conditions, and yields each page of the trace as soon as it is full. */
export async function* tracePages(
  checker: StepChecker,
  proof: ProofStream,
  onInvalid: InvalidStepHandler,
): AsyncGenerator<Int32Array> {
  const { trace } = checker.theory;
  let given = 0;
  for await (const page of proof.pages) {
    const going = checker.checkPage(page, onInvalid);
    while (given < trace.pages.length) yield trace.pages[given++];
    if (!going) break;
  }
  trace.flush();
  yield* trace.pages.slice(given);
}

/** Gives nothing when the proof does not claim the empty nogood. */
export async function runBackward(
  checker: StepChecker,
  pages: Iterable<Int32Array> | AsyncIterable<Int32Array>,
  task: BackwardTask,
  { threads, onProgress }: RefuteOptions,
): Promise<Refutation | undefined> {
  const { trace, variables } = checker.theory;
  const own = new BackwardCheck(task);
  const team = new Team<BackwardResult>(task, threads);
  try {
    for await (const page of pages) {
      await team.feed(page, variables.count, checker.lemmaCount);
      own.feed(page, variables.count);
    }
    if (!checker.finished && !task.pastFailures) return undefined;
    const marks = createMarks(trace.maxId);
    const others = team.finish(marks);
    const result = own.finish(marks, (done, total) =>
      onProgress?.({ phase: "checking", unit: "steps", done, total }),
    );
    return new Refutation(checker, task.keptOrigins, marks.lastUse, [result, ...(await others)]);
  } finally {
    team.dismiss();
  }
}

function failingLemmas(checker: StepChecker, strict: boolean, skipThem: boolean): Failure[] {
  const { trace, variables } = checker.theory;
  const forward = new ForwardCheck(forwardTask(strict, skipThem ? "skip" : "stop"));
  for (const page of trace.pages) forward.feed(page, variables.count);
  return forward.failures;
}

/** A checker that keeps its whole trace, as `refute` needs. */
export function tracingChecker(program: Program, proof: ProofStream, strict = false): StepChecker {
  const semantics = semanticsOf(proof.dialect, strict);
  return new StepChecker(program, proof.file, semantics, new TraceWriter(false));
}
