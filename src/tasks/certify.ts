import { type Rejection, UsageError } from "../base/errors.js";
import { type Claim, type ClaimOptions, readClaim } from "../check/answers/claim.js";
import { Judge } from "../check/answers/judge.js";
import { ClaimJudge, type Falsity } from "../check/answers/judge-claim.js";
import { projectedAtoms } from "../check/answers/listing.js";
import { literalsOf } from "../check/answers/restrictions.js";
import type { Witnesses } from "../check/answers/scope.js";
import { answerLines } from "../io/answers/answer-line.js";
import { StagedFolder } from "../io/answers/evidence-folder.js";
import { readBytes } from "../io/bytes/input.js";
import { writeOutputs } from "../io/bytes/outputs.js";
import type { Source } from "../io/bytes/source.js";
import { readProgram } from "../io/programs/read-program.js";
import { costLevels } from "../model/cost.js";
import type { Program } from "../model/program.js";
import { type AnswerSet, answerSetOf } from "../model/shown.js";
import { whyNotShown } from "./answers/near-miss.js";
import { SolverEvidence } from "./answers/solver-evidence.js";
import { type Certified, certifiedBy } from "./check-evidence.js";
import type { Job, ReadOptions } from "./job.js";
import { writeGroundTo } from "./write.js";

export interface CertifyOptions<Claimed, Folder> extends ReadOptions, ClaimOptions {
  /** What the solver printed. Without it, our own solver's result is certified. */
  readonly claim?: Claimed;
  /** Keep the evidence in this folder, unless the claim is false. */
  readonly output?: Folder;
  readonly threads?: number;
  readonly seed?: number;
  /** In seconds. When it has passed, the verdict is `unknown`. */
  readonly timeLimit?: number;
}

export interface CertifyResult {
  /** The first two are about a claim, and the next three about the program if there is no claim. */
  readonly verdict:
    | "verified"
    | "not-verified"
    | "satisfiable"
    | "unsatisfiable"
    | "optimum"
    | "unknown";
  /** What was judged. Absent if the verdict is `unknown`. */
  readonly claim?: Certified;
  /** Present when the verdict is `not-verified`. */
  readonly rejection?: Rejection;
  /** A checked answer set: one that contradicts the claim, or without a claim the one found. */
  readonly answerSet?: AnswerSet;
}

type Options = CertifyOptions<Source, string>;

const PROGRAM_FILES = { aspif: "program.aspif", smodels: "program.sm", text: "program.lp" };
const CLAIM_FILE = "claim.txt";
const ANSWER_SETS_FILE = "answer-sets.txt";
/** The longest that a timer can wait, in milliseconds. */
const MOST_DELAY = 2 ** 31 - 1;

export async function certify(job: Job, given: Options): Promise<CertifyResult> {
  const { claim, project, all, enumMode, optMode, output, timeLimit = Infinity } = given;
  const isIdle = project || all || enumMode || optMode === "optN" || optMode === "enum";
  job.idle(!claim && isIdle, "without --claim, only --opt-mode=ignore says how to solve");
  if (output === "-")
    throw new UsageError("the evidence is a folder, so it cannot go to standard output");
  const folder = output === undefined ? undefined : new StagedFolder(output);
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  const timer = 1000 * timeLimit <= MOST_DELAY ? setTimeout(abort, 1000 * timeLimit) : undefined;
  given.signal?.addEventListener("abort", abort);
  const options = { ...given, timeLimit: undefined, signal: stop.signal };
  const solver = new SolverEvidence(options);
  try {
    if (folder) return await judgeInto(folder, job, solver, options);
    if (!claim) solver.warmUp();
    const judge = new Judge(await job.program(), solver, options);
    if (claim)
      return await judgeClaim(
        job,
        await readClaim(claim, judge.program, options),
        judge,
        solver,
        options,
      );
    const own = await solveFirst(judge, solver, options);
    return asOwn(await judgeClaim(job, own.claim, judge, solver, options), own);
  } catch (error) {
    given.signal?.throwIfAborted();
    if (stop.signal.aborted) return { verdict: "unknown" };
    throw error;
  } finally {
    clearTimeout(timer);
    given.signal?.removeEventListener("abort", abort);
    solver.dispose();
    folder?.discard();
  }
}

/** What is judged here is what the folder holds, read as a later check will read it. */
async function judgeInto(
  folder: StagedFolder,
  job: Job,
  solver: SolverEvidence,
  options: Options,
): Promise<CertifyResult> {
  const { KeptEvidence } = await import("./answers/kept-evidence.js");
  const loaded = await job.sources(true);
  const names = {
    program: PROGRAM_FILES[loaded.program.format],
    claim: CLAIM_FILE,
    answerSets: ANSWER_SETS_FILE,
  };
  await writeOutputs((open) => writeGroundTo(open(folder.pathOf(names.program)), loaded, options));
  const program = loaded.ground
    ? loaded.program
    : await readProgram(folder.pathOf(names.program), options);
  const { project, all, optMode, enumMode } = options;
  const flags = options.claim ? { project, all, optMode, enumMode } : {};
  const { result, proofs } = await writeOutputs(async (open) => {
    const kept = new KeptEvidence(solver, folder, open(folder.pathOf(names.answerSets)), options);
    const judge = new Judge(program, kept, options);
    const own = options.claim ? undefined : await solveFirst(judge, solver, options);
    const { file, bytes } = await readBytes(
      options.claim ?? { text: own?.text ?? "", name: CLAIM_FILE },
      options,
    );
    open(folder.pathOf(names.claim)).bytes(bytes);
    const claim = await readClaim({ bytes, name: file }, program, {
      ...flags,
      signal: options.signal,
    });
    const judged = await judgeClaim(job, claim, judge, kept, options);
    return { result: own ? asOwn(judged, own) : judged, proofs: kept.proofs };
  });
  if (result.claim && !result.rejection) {
    await folder.commit({ kind: result.claim.kind, options: flags, ...names, proofs }, options);
  }
  return result;
}

/** Our own result, as a claim and as `prove` would print it. */
interface Own extends Pick<CertifyResult, "verdict" | "answerSet"> {
  readonly claim: Claim;
  readonly text: string;
}

async function solveFirst(
  judge: Judge,
  solver: SolverEvidence,
  { optMode }: Options,
): Promise<Own> {
  const { program } = judge;
  const { file } = program;
  const optimizes = optMode !== "ignore" && costLevels(program).length > 0;
  const atoms = await (optimizes ? solver.optimize(program) : judge.refute(program, "refutation"));
  if (!atoms)
    return {
      verdict: "unsatisfiable",
      text: "s UNSATISFIABLE\n",
      claim: { file, single: [], isComplete: true },
    };
  solver.known = literalsOf(program, atoms);
  const answerSet = answerSetOf(program, atoms);
  const optimum = optimizes ? answerSet.cost : undefined;
  const lines = answerLines(program, { shown: answerSet.shown, cost: optimum ?? [] });
  return {
    verdict: optimizes ? "optimum" : "satisfiable",
    answerSet,
    text: `s ${optimizes ? "OPTIMUM FOUND" : "SATISFIABLE"}\n${lines.join("\n")}\n`,
    claim: { file, single: [{ model: { atoms }, cost: optimum }], optimum },
  };
}

function asOwn(judged: CertifyResult, { verdict, answerSet }: Own): CertifyResult {
  if (judged.rejection) throw new Error(`our own solver is wrong: ${judged.rejection.reason}`);
  return { ...judged, verdict, ...(answerSet && { answerSet }) };
}

async function judgeClaim(
  job: Job,
  claim: Claim,
  judge: Judge,
  witnesses: Witnesses,
  options: Options,
): Promise<CertifyResult> {
  const claimJudge = new ClaimJudge(claim, judge, witnesses, options);
  const falsity = await claimJudge.falsity();
  if (!falsity) return { verdict: "verified", claim: certifiedBy(claimJudge, job) };
  const { unshown, counterexample, line = null } = falsity;
  const reason = unshown ? await whyNotShown(judge, unshown, options) : falsity.reason;
  const hint = likelyFlag(claim, falsity, judge.program);
  return {
    verdict: "not-verified",
    claim: certifiedBy(claimJudge),
    rejection: {
      code: "false-claim",
      file: claim.file,
      line,
      step: null,
      reason,
      ...(hint && { hint }),
    },
    ...(counterexample && { answerSet: answerSetOf(judge.program, counterexample) }),
  };
}

/** A flag of the solver that its output does not show, and under which the claim might be true. */
function likelyFlag(
  claim: Claim,
  { counterexample, miscounts }: Falsity,
  program: Program,
): string | undefined {
  if (claim.consequences && !claim.project && projectedAtoms(program)) {
    return "clasp computes consequences only among the atoms of #project; pass --project to judge only those";
  }
  if (!miscounts) return undefined;
  if (claim.project)
    return counterexample
      ? undefined
      : "if the solver ran without --project, leave it out here too";
  if (!counterexample) return undefined;
  const { shown } = answerSetOf(program, counterexample);
  const keyOf = (strings: readonly string[]): string =>
    JSON.stringify([...new Set(strings)].filter((text) => text[0] !== "_").sort());
  const key = keyOf(shown);
  const isListed = claim.listed?.some(
    ({ model }) => model && "shown" in model && keyOf(model.shown) === key,
  );
  if (!isListed && !claim.unprinted && !projectedAtoms(program)) return undefined;
  const evidence = isListed ? "it differs from a listed answer only in hidden atoms; " : "";
  return `${evidence}if the solver ran with --project, pass that here too`;
}
