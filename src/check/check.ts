import { InputError, RejectedProofError, type Rejection } from "../base/errors.js";
import type { ProgressListener } from "../base/progress.js";
import { StepChecker } from "../kernel/steps/step-checker.js";
import { semanticsOf } from "../kernel/steps/theory.js";
import { TraceWriter } from "../kernel/trace.js";
import type { Program } from "../model/program.js";
import type { ProofStream } from "../model/proof.js";
import type { Dialect, StepCounts } from "../model/steps.js";
import { FAILED_LINE, type Failure, ForwardCheck, forwardTask } from "./forward.js";
import { refute } from "./refute.js";
import { earliest, lemmaRejection, unfinishedRejection } from "./rejections.js";
import { Team } from "./team.js";

export interface CheckOptions {
  /** Check only the steps that the refutation needs. */
  readonly backward?: boolean;
  /** Accept the paper's format alone: no weight propagator, nothing implicit. */
  readonly strict?: boolean;
  /** Accept valid steps that end without the empty nogood, as a consistent program's log does. */
  readonly derivation?: boolean;
  /** By default the available cores, once the proof is large enough to gain. */
  readonly threads?: number;
  readonly onProgress?: ProgressListener;
}

export interface CheckResult {
  readonly verdict: "verified" | "not-verified" | "valid-derivation";
  /** Present when the verdict is "not-verified". */
  readonly rejection?: Rejection;
  readonly dialect: Dialect;
  /** The steps that were read, by kind. */
  readonly steps: StepCounts;
  /** The `d` steps whose nogood was not there. */
  readonly absentDeletions: number;
}

export async function check(
  program: Program,
  proof: ProofStream,
  options: CheckOptions = {},
): Promise<CheckResult> {
  const backward = options.backward === true && !options.derivation;
  const semantics = semanticsOf(proof.dialect, options.strict);
  const checker = new StepChecker(program, proof.file, semantics, new TraceWriter(!backward));
  const rejection = await (backward ? checkBackward : checkForward)(checker, proof, options);
  const totals = {
    dialect: semantics.dialect,
    steps: checker.counts(),
    absentDeletions: checker.absentDeletions,
  };
  if (rejection) return { verdict: "not-verified", rejection, ...totals };
  if (checker.finished) return { verdict: "verified", ...totals };
  if (options.derivation) return { verdict: "valid-derivation", ...totals };
  return { verdict: "not-verified", rejection: unfinishedRejection(proof.file), ...totals };
}

async function checkBackward(
  checker: StepChecker,
  proof: ProofStream,
  options: CheckOptions,
): Promise<Rejection | undefined> {
  try {
    await refute(checker, proof, { ...options, honourDeletions: options.strict });
    return undefined;
  } catch (error) {
    if (error instanceof RejectedProofError) return error.rejection;
    throw error;
  }
}

/** Checks every step as it streams by, and keeps only the live nogoods. */
async function checkForward(
  checker: StepChecker,
  proof: ProofStream,
  options: CheckOptions,
): Promise<Rejection | undefined> {
  const { trace, variables, semantics } = checker.theory;
  const task = forwardTask(semantics.strict, "stop");
  const own = new ForwardCheck(task);
  const team = new Team<Failure[]>(task, options.threads);
  let invalid: Rejection | undefined;
  let unreadable: InputError | undefined;
  const stopAt = (rejection: Rejection): boolean => {
    invalid = rejection;
    return false;
  };
  const checkLemmas = async (): Promise<void> => {
    trace.flush();
    for (const page of trace.pages.splice(0)) {
      const spent = await team.feed(page, variables.count, checker.lemmaCount);
      own.feed(page, variables.count);
      for (const done of spent) trace.recycle(done);
    }
  };
  try {
    try {
      for await (const page of proof.pages) {
        const going = checker.checkPage(page, stopAt);
        await checkLemmas();
        if (!going || Atomics.load(task.counters, FAILED_LINE) !== 0) break;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // A worker may yet reject an earlier line, and the outcome must not depend on its pace.
      unreadable = error;
    }
    const failures = [own.failures, ...(await team.finish())].flat();
    const rejection = earliest([invalid, ...failures.map((f) => lemmaRejection(checker, f))]);
    if (unreadable && !rejection) throw unreadable;
    return rejection;
  } finally {
    team.dismiss();
  }
}
