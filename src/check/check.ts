import { InputError, RejectedProofError, type Rejection } from "../base/errors.js";
import { pace, type WorkOptions } from "../base/work.js";
import type { Program } from "../model/program.js";
import type { ProofStream } from "../model/proof.js";
import type { Dialect, StepCounts } from "../model/steps.js";
import { FAILED_LINE, type Failure, ForwardCheck, forwardTask } from "./forward.js";
import { refuteAlong } from "./refute.js";
import { LEAD, Team } from "./team.js";
import { ProofWalk } from "./walk.js";
import { earliest } from "./wording.js";

export interface CheckOptions extends WorkOptions {
  /** Check only the steps that the refutation needs. */
  readonly backward?: boolean;
  /** Accept the paper's format alone: no weight propagator, nothing implicit. */
  readonly strict?: boolean;
  /** Accept valid steps that end without the empty nogood, as a consistent program's log does. */
  readonly derivation?: boolean;
  /** By default the available cores, once the proof is large enough to gain. */
  readonly threads?: number;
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
  const walk = new ProofWalk(program, proof, !backward, options);
  const rejection = await (backward ? checkBackward : checkForward)(walk, proof, options);
  const totals = {
    dialect: walk.theory.semantics.dialect,
    steps: walk.counts(),
    absentDeletions: walk.absentDeletions,
  };
  if (rejection) return { verdict: "not-verified", rejection, ...totals };
  if (walk.isFinished) return { verdict: "verified", ...totals };
  if (options.derivation) return { verdict: "valid-derivation", ...totals };
  return { verdict: "not-verified", rejection: walk.wording.unfinished(), ...totals };
}

async function checkBackward(
  walk: ProofWalk,
  proof: ProofStream,
  options: CheckOptions,
): Promise<Rejection | undefined> {
  try {
    await refuteAlong(walk, proof, { ...options, honourDeletions: options.strict });
    return undefined;
  } catch (error) {
    if (error instanceof RejectedProofError) return error.rejection;
    throw error;
  }
}

/** Checks every step as it streams by, and keeps only the live nogoods. */
async function checkForward(
  walk: ProofWalk,
  proof: ProofStream,
  { threads, signal }: CheckOptions,
): Promise<Rejection | undefined> {
  const { variables, semantics } = walk.theory;
  const task = forwardTask(semantics.strict, "stop");
  const own = new ForwardCheck(task);
  const team = new Team<Failure[]>(task, threads);
  /** The pages that the workers have, and that this thread has yet to check. */
  const ahead: Int32Array[] = [];
  const catchUp = async (lead: number): Promise<void> => {
    for (const page of ahead.splice(0, ahead.length - lead))
      await pace(own.feed(page, variables.count), signal);
  };
  let invalid: Rejection | undefined;
  let unreadable: InputError | undefined;
  const stopAt = (rejection: Rejection): boolean => {
    invalid = rejection;
    return false;
  };
  try {
    try {
      for await (const page of walk.pages(proof, stopAt, true)) {
        ahead.push(page);
        const spent = await team.feed(page, variables.count, walk.lemmaWork);
        await catchUp(team.hasWorkers ? LEAD : 0);
        for (const done of spent) walk.recycle(done);
        if (Atomics.load(task.counters, FAILED_LINE) !== 0) break;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // A worker may yet reject an earlier line, and the outcome must not depend on its pace.
      unreadable = error;
    }
    const others = team.finish(undefined, signal);
    await catchUp(0);
    // A worker that took no lemma is not waited for, but is heard if it has failed.
    const theirs = await (own.hadHelp ? others : Promise.race([others, []]));
    const failures = [own.failures, ...theirs].flat();
    const rejection = earliest([invalid, ...failures.map((each) => walk.wording.notRup(each))]);
    if (unreadable && !rejection) throw unreadable;
    return rejection;
  } finally {
    team.dismiss();
  }
}
