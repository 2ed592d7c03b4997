import { UsageError } from "../../base/errors.js";
import { pace } from "../../base/work.js";
import { needsHeads, type Refutation, refute } from "../../check/refute.js";
import type { Program } from "../../model/program.js";
import { loadProof, type Proof, type ProofStream } from "../../model/proof.js";
import { STEP_KINDS, type StepCounts, type StepKind, totalSteps } from "../../model/steps.js";
import type { PassOptions } from "../passes/pass.js";
import { refutePlainly } from "./close-gaps.js";
import { ruleCore } from "./rule-core.js";
import { collect, type PendingProof } from "./spell/pending-proof.js";
import { spell } from "./spell/spell.js";
import { canStayVerbatim, withoutUnused } from "./trim-only.js";

export interface TrimOptions extends PassOptions {
  /** Drop unused steps of these kinds alone, and leave the others as they are. */
  readonly only?: readonly StepKind[];
  /** Trim again while the proof shrinks. */
  readonly fixpoint?: boolean;
  /** Check in the paper's format alone, so that a strict proof stays strict. */
  readonly strict?: boolean;
  /** Also give the rules that the refutation uses. */
  readonly core?: boolean;
}

export interface TrimResult<Trimmed = Proof> {
  readonly program: Program;
  readonly proof: Trimmed;
  /** The steps that went in, by kind. */
  readonly before: StepCounts;
  readonly rounds: number;
  /** With `core`: the used rules, as a program that is inconsistent by itself. */
  readonly core?: Program;
  /** Present if some lemmas had no direct image, so that a search derived them: how many. */
  readonly searched?: number;
}

/** Checks a proof backwards, core first, and keeps what the refutation uses. */
export async function trim(
  program: Program,
  proof: ProofStream,
  options: TrimOptions = {},
): Promise<TrimResult> {
  const result = await trimPending(program, proof, options);
  return { ...result, proof: await collect(result.proof, proof.file, options.signal) };
}

export async function trimPending(
  program: Program,
  proof: ProofStream,
  options: TrimOptions,
): Promise<TrimResult<PendingProof>> {
  const unknown = options.only?.find((kind) => !STEP_KINDS.includes(kind));
  if (unknown !== undefined) {
    throw new UsageError(`"${unknown}" is not a kind of step; those are ${STEP_KINDS.join(", ")}`);
  }
  let best = await trimOnce(program, proof, options);
  const before = best.refutation.counts;
  let rounds = 1;
  if (options.fixpoint) {
    let current = await collect(best.proof, proof.file, options.signal);
    // The first round is the one without `fixpoint`, and a later one counts only if it gains.
    for (;;) {
      const next = await trimOnce(program, current, options);
      const trimmed = await collect(next.proof, proof.file, options.signal);
      rounds++;
      if (sizeOf(trimmed) >= sizeOf(current)) break;
      current = trimmed;
      best = next;
    }
    best = { ...best, proof: current };
  }
  const result = { program, proof: best.proof, before, rounds };
  return options.core
    ? { ...result, core: (await pace(ruleCore(best.refutation), options.signal)).program }
    : result;
}

async function trimOnce(
  program: Program,
  stream: ProofStream,
  options: TrimOptions,
): Promise<{ proof: PendingProof; refutation: Refutation }> {
  const { only } = options;
  const checking = { ...options, fewRules: options.core, inPaperFormat: options.strict };
  if (!only) {
    const refutation = await refutePlainly(program, stream, checking);
    const { dialect } = refutation.theory.semantics;
    return { refutation, proof: spell(refutation, { dialect, deletions: "last-use" }) };
  }
  const proof = await loadProof(stream);
  const keep = STEP_KINDS.filter((kind) => !only.includes(kind));
  let refutation = await refute(program, proof, { ...checking, keep });
  const isPlain = !needsHeads(refutation);
  if (!isPlain) refutation = await refutePlainly(program, proof, { ...checking, keep });
  if (!isPlain || !canStayVerbatim(proof, refutation, only)) {
    return { refutation, proof: spell(refutation, { dialect: "wasp", deletions: "original" }) };
  }
  return { refutation, proof: withoutUnused(proof, refutation, only) };
}

/** Deletions do not count: a smaller proof may well have more of them. */
function sizeOf(proof: Proof): number {
  const counts = proof.counts();
  return totalSteps(counts) - counts.d;
}
