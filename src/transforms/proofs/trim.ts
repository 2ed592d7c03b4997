import { UsageError } from "../../base/errors.js";
import { type Refutation, refute, tracingChecker } from "../../check/refute.js";
import type { Program } from "../../model/program.js";
import { loadProof, type Proof, type ProofStream } from "../../model/proof.js";
import { STEP_KINDS, type StepCounts, type StepKind } from "../../model/steps.js";
import type { PassOptions } from "../passes/pass.js";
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
}

/** Checks a proof backwards, core first, and keeps what the refutation uses. */
export async function trim(
  program: Program,
  proof: ProofStream,
  options: TrimOptions = {},
): Promise<TrimResult> {
  const result = await trimPending(program, proof, options);
  return { ...result, proof: collect(result.proof, proof.file) };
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
  const before = best.refutation.checker.counts();
  let rounds = 1;
  if (options.fixpoint) {
    let current = collect(best.proof, proof.file);
    // The first round is the one without `fixpoint`, and a later one counts only if it gains.
    for (;;) {
      const next = await trimOnce(program, current, options);
      const trimmed = collect(next.proof, proof.file);
      rounds++;
      if (sizeOf(trimmed) >= sizeOf(current)) break;
      current = trimmed;
      best = next;
    }
    best = { ...best, proof: current };
  }
  const result = { program, proof: best.proof, before, rounds };
  return options.core ? { ...result, core: ruleCore(best.refutation).program } : result;
}

async function trimOnce(
  program: Program,
  stream: ProofStream,
  options: TrimOptions,
): Promise<{ proof: PendingProof; refutation: Refutation }> {
  const { only } = options;
  const checker = tracingChecker(program, stream, options.strict);
  const checking = { ...options, fewRules: options.core };
  if (!only) {
    const refutation = await refute(checker, stream, checking);
    const { dialect } = checker.theory.semantics;
    return { refutation, proof: spell(refutation, { dialect, deletions: "last-use" }) };
  }
  const proof = await loadProof(stream);
  const keep = STEP_KINDS.filter((kind) => !only.includes(kind));
  const refutation = await refute(checker, proof, { ...checking, keep });
  if (!canStayVerbatim(proof, refutation, only)) {
    return { refutation, proof: spell(refutation, { dialect: "wasp", deletions: "original" }) };
  }
  return { refutation, proof: withoutUnused(proof, refutation, only) };
}

/** Deletions do not count: a smaller proof may well have more of them. */
function sizeOf(proof: Proof): number {
  const counts = proof.counts();
  return STEP_KINDS.reduce((sum, kind) => (kind === "d" ? sum : sum + counts[kind]), 0);
}
