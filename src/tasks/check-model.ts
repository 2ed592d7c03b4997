import { describeRejection, InputError, type Rejection } from "../base/errors.js";
import { check } from "../check/check.js";
import { readAnswers } from "../io/answers/read-answers.js";
import type { PrintedAnswer, RunSummary } from "../io/answers/run-summary.js";
import { type Source, sourceName } from "../io/bytes/source.js";
import { bound } from "../model/bound.js";
import { costOf } from "../model/cost.js";
import type { Program } from "../model/program.js";
import type { Model } from "../model/shown.js";
import { type Finding, ModelJudge } from "./answers/model-judge.js";
import type { CommonOptions, Job } from "./job.js";

export interface CheckModelResult {
  /** `verified` if every answer is an answer set. */
  readonly verdict: "verified" | "not-verified";
  /** How many answers were judged, and how many of them are not answer sets. */
  readonly answers: number;
  readonly falseAnswers: number;
  /** Present when the verdict is `not-verified`. Of several false answers, it is about the first. */
  readonly reason?: string;
  /** The line of that answer, in a file that has several. */
  readonly line?: number;
  /** The cost of the last answer, if all are answer sets: one number for each priority, the highest first. */
  readonly cost?: readonly number[];
  /** Present when the last answer is an answer set, but the proof of its optimality fails. */
  readonly rejection?: Rejection;
}

interface Tally {
  answers: number;
  falseAnswers: number;
  firstFalse?: { readonly position: number; readonly line: number; readonly reason: string };
  last?: { readonly model: Model; readonly finding: Finding };
}

/** The job's proof, if it has one, is to show that no answer set costs less than the last answer. */
export async function checkModel(
  job: Job,
  { model, ...options }: CommonOptions & { readonly model: Model | Source },
): Promise<CheckModelResult> {
  const program = await job.program();
  const judge = new ModelJudge(program, options);
  const { firstFalse, last, ...counts } = await judgeAll(job, judge, model, options);
  if (firstFalse) {
    const { position, line, reason } = firstFalse;
    if (counts.answers === 1) return { verdict: "not-verified", ...counts, reason };
    const which = `answer ${position} of ${counts.answers}: ${reason}`;
    return { verdict: "not-verified", ...counts, reason: which, line };
  }
  const best = job.hasProof && last ? await judge.examine(last.model, true) : last?.finding;
  if (!best || !("atoms" in best)) throw new Error("the solver has lost an answer set");
  const cost = costOf(program, best.atoms);
  const fault = job.hasProof ? await optimalityFault(job, program, cost, options) : undefined;
  return { verdict: fault ? "not-verified" : "verified", ...counts, cost, ...fault };
}

async function judgeAll(
  job: Job,
  judge: ModelJudge,
  given: Model | Source,
  options: CommonOptions,
): Promise<Tally> {
  let tally: Tally = { answers: 0, falseAnswers: 0 };
  const take = async ({ model, line, estimate }: PrintedAnswer): Promise<void> => {
    if (estimate) return;
    const finding = await judge.examine(model);
    tally.answers++;
    tally.last = { model, finding };
    if ("atoms" in finding) return;
    tally.falseAnswers++;
    tally.firstFalse ??= { position: tally.answers, line, reason: await finding.why() };
  };
  if ("atoms" in Object(given) || "shown" in Object(given)) {
    await take({ model: given as Model, line: 1 });
    return tally;
  }
  const file = sourceName(given as Source);
  const summary = await readAnswers(given as Source, await job.program(), take, options);
  refuseNonAnswers(file, summary, tally.answers);
  const { asOneAnswer } = summary;
  if (tally.firstFalse && asOneAnswer && "atoms" in (await judge.examine(asOneAnswer.model))) {
    job.warn(
      `${file} does not mark its answers, so its ${tally.answers} lines of one atom each are read as one answer; as ${tally.answers} answers they would be false`,
    );
    tally = { answers: 0, falseAnswers: 0 };
    await take(asOneAnswer);
  }
  return tally;
}

function refuseNonAnswers(file: string, summary: RunSummary, answers: number): void {
  const { consequences, cutOffAt, verdict } = summary;
  if (consequences) {
    const kind = consequences === "unnamed" ? "cautious or brave" : consequences;
    const reason = `these are ${kind} consequences, not an answer set; "drupe-tool certify --claim" judges them`;
    throw new InputError({ file }, reason);
  }
  if (cutOffAt)
    throw new InputError({ file, line: cutOffAt }, "the output is cut off in this answer");
  if (answers > 0) return;
  const reason =
    verdict === "satisfiable" || verdict === "optimum"
      ? "the solver printed no answer; run it without --quiet"
      : "the solver found no answer set, so there is no model to check";
  throw new InputError({ file }, reason);
}

async function optimalityFault(
  job: Job,
  program: Program,
  cost: readonly number[],
  { threads, signal, onProgress }: CommonOptions,
): Promise<Pick<CheckModelResult, "reason" | "rejection"> | undefined> {
  const proof = await job.proof("checking");
  const { rejection } = await check(bound(program, cost), proof, { threads, signal, onProgress });
  if (!rejection) return undefined;
  const priced = `an answer set of cost [${cost.join(", ")}]`;
  const hint = `the model is ${priced}, but this proof does not show that none is cheaper`;
  return {
    reason: `it is ${priced}, but the proof that none is cheaper fails: ${describeRejection(rejection)}`,
    rejection: { ...rejection, hint },
  };
}
