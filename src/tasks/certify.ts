import { InputError, type Rejection, UsageError } from "../base/errors.js";
import { type Claim, type ClaimOptions, oddCost, readClaim } from "../check/answers/claim.js";
import { type Evidence, Judge } from "../check/answers/judge.js";
import { ClaimJudge } from "../check/answers/judge-claim.js";
import { projectedAtoms } from "../check/answers/listing.js";
import type { Witnesses } from "../check/answers/scope.js";
import { ANSWER_SETS, CLAIM, PROGRAMS, StagedFolder } from "../io/answers/evidence-folder.js";
import { readBytes } from "../io/bytes/input.js";
import { writeOutputs } from "../io/bytes/outputs.js";
import type { Source } from "../io/bytes/source.js";
import type { LoadedProgram } from "../io/grounder/load-program.js";
import { readProgram } from "../io/programs/read-program.js";
import type { Program } from "../model/program.js";
import { type AnswerSet, answerSetOf } from "../model/shown.js";
import { likelyFlag } from "./answers/likely-flag.js";
import { whyNotShown } from "./answers/near-miss.js";
import { ownClaim } from "./answers/own-claim.js";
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

/** The longest that a timer can wait, in milliseconds. */
const MOST_DELAY = 2 ** 31 - 1;

export async function certify(job: Job, given: Options): Promise<CertifyResult> {
  const { claim, project, all, enumMode, optMode, output, timeLimit = Infinity } = given;
  const isIdle = project || all || enumMode || optMode === "optN" || optMode === "enum";
  job.idle(!claim && isIdle, "without --claim, only --opt-mode=ignore says how to solve");
  if (output === "-") throw new UsageError("the evidence is a folder, and - is not one");
  const folder = output === undefined ? undefined : new StagedFolder(output);
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  const timer = 1000 * timeLimit <= MOST_DELAY ? setTimeout(abort, 1000 * timeLimit) : undefined;
  given.signal?.addEventListener("abort", abort);
  const run = new Run(job, { ...given, timeLimit: undefined, signal: stop.signal });
  try {
    const loaded = await run.load();
    return await (folder ? run.judgeInto(folder, loaded) : run.judge(loaded.program, run.solver));
  } catch (error) {
    given.signal?.throwIfAborted();
    if (stop.signal.aborted) return { verdict: "unknown" };
    throw error;
  } finally {
    clearTimeout(timer);
    given.signal?.removeEventListener("abort", abort);
    run.solver.dispose();
    folder?.discard();
  }
}

class Run {
  readonly solver: SolverEvidence;
  private readonly job: Job;
  private readonly options: Options;
  private readonly flags: ClaimOptions;
  /** The claim, once there is one, and its text. */
  private claim: Claim | undefined;
  private said: { bytes: Uint8Array; name: string } = { bytes: new Uint8Array(0), name: CLAIM };

  constructor(job: Job, options: Options) {
    const { claim, project, all, optMode, enumMode } = options;
    this.solver = new SolverEvidence(options);
    this.job = job;
    this.options = options;
    this.flags = claim ? { project, all, optMode, enumMode } : {};
  }

  /** Reads the program, and the claim if one is given. */
  async load(): Promise<LoadedProgram> {
    const { job, options } = this;
    const keepGround = options.output !== undefined;
    if (!options.claim) this.solver.warmUp();
    const loaded = await job.sources(keepGround);
    if (!options.claim) return loaded;
    const { file, bytes } = await readBytes(options.claim, options);
    this.said = { bytes, name: file };
    const claim = await this.readClaim(loaded.program);
    const isText = loaded.program.format === "text" && loaded.sources.length > 0;
    if (!isText || !groundingMatters(claim, loaded.program)) return loaded;
    const { groundProgram } = await import("../io/grounder/ground.js");
    const ground = await groundProgram(loaded.sources, { ...options, keepGround }).catch(
      (error) => {
        if (error instanceof InputError) return loaded;
        throw error;
      },
    );
    await this.readClaim(ground.program);
    return ground;
  }

  /** What is judged here is what the folder holds, read as a later check will read it. */
  async judgeInto(folder: StagedFolder, loaded: LoadedProgram): Promise<CertifyResult> {
    const { solver, options } = this;
    const { KeptEvidence } = await import("./answers/kept-evidence.js");
    const name = PROGRAMS[loaded.program.format];
    await writeOutputs((open) => writeGroundTo(open(folder.pathOf(name)), loaded, options));
    const program = loaded.ground
      ? loaded.program
      : await readProgram(folder.pathOf(name), options);
    const [result, proofs] = await writeOutputs(async (open) => {
      const kept = new KeptEvidence(solver, folder, open(folder.pathOf(ANSWER_SETS)), options);
      const result = await this.judge(program, kept);
      open(folder.pathOf(CLAIM)).bytes(this.said.bytes);
      return [result, kept.proofs] as const;
    });
    if (!result.claim || result.rejection) return result;
    await folder.commit(
      { kind: result.claim.kind, options: this.flags, program: name, proofs },
      options,
    );
    return result;
  }

  async judge(program: Program, evidence: Evidence & Witnesses): Promise<CertifyResult> {
    const { options } = this;
    const judge = new Judge(program, evidence, options);
    if (this.claim) return this.judgeClaim(this.claim, judge, evidence);
    const own = await ownClaim(judge, this.solver, options.optMode !== "ignore");
    this.said.bytes = Buffer.from(own.text);
    const claim = options.output === undefined ? own.claim : await this.readClaim(program);
    const judged = await this.judgeClaim(claim, judge, evidence);
    if (judged.rejection) throw new Error(`our own solver is wrong: ${judged.rejection.reason}`);
    return { ...judged, ...own.result };
  }

  private async readClaim(program: Program): Promise<Claim> {
    this.claim = await readClaim(this.said, program, {
      ...this.flags,
      signal: this.options.signal,
    });
    return this.claim;
  }

  private async judgeClaim(
    claim: Claim,
    judge: Judge,
    witnesses: Witnesses,
  ): Promise<CertifyResult> {
    const claimJudge = new ClaimJudge(claim, judge, witnesses, this.options);
    const falsity = await claimJudge.falsity();
    if (!falsity) return { verdict: "verified", claim: certifiedBy(claimJudge, this.job) };
    const { unshown, counterexample, line = null } = falsity;
    const reason = unshown ? await whyNotShown(judge, unshown, this.options) : falsity.reason;
    const fault = { code: "false-claim", file: claim.file, line, step: null, reason } as const;
    const hint = likelyFlag(claim, falsity, judge.program);
    return {
      verdict: "not-verified",
      claim: certifiedBy(claimJudge),
      rejection: hint ? { ...fault, hint } : fault,
      ...(counterexample && { answerSet: answerSetOf(judge.program, counterexample) }),
    };
  }
}

/** clingo grounds text too, and drops a priority that nothing can pay or a projection on nothing. */
function groundingMatters(claim: Claim, program: Program): boolean {
  if (oddCost(claim, program)) return true;
  const projected = claim.project && projectedAtoms(program);
  if (!projected) return false;
  return program.flags.every((_, rule) => !program.head(rule).some((atom) => projected.has(atom)));
}
