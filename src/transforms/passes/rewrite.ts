// What normalize, expand and the conversion to smodels share: a program rewritten, and its proof with it.

import { pace, type Work } from "../../base/work.js";
import type { Refutation } from "../../check/refute.js";
import type { Program } from "../../model/program.js";
import type { ProofStream } from "../../model/proof.js";
import type { Dialect } from "../../model/steps.js";
import { carry } from "../proofs/carry/carry.js";
import { type Rewriting, RewritingDraft } from "../proofs/carry/rewriting.js";
import { refutePlainly } from "../proofs/close-gaps.js";
import { collect, type PendingProof } from "../proofs/spell/pending-proof.js";
import { spell } from "../proofs/spell/spell.js";
import type { PassOptions, PassResult } from "./pass.js";

export type Stage = (program: Program) => Work<Rewriting>;

export interface RewriteOptions extends PassOptions {
  /** The dialect to write; by default the proof's. */
  readonly dialect?: Dialect;
  /** Keep only the lemmas that are used. */
  readonly trim?: boolean;
  /** Whether weight bodies lose their propagator, so that its reasons must become lemmas. */
  readonly expandsWeights?: boolean;
}

/** Applies the rewritings in turn. A proof is checked first, and comes out valid for the result. */
export async function rewrite(
  program: Program,
  proof: ProofStream | undefined,
  stages: readonly Stage[],
  options: RewriteOptions,
): Promise<PassResult> {
  const { proof: pending, ...result } = await rewritePending(program, proof, stages, options);
  return proof && pending
    ? { ...result, proof: await collect(pending, proof.file, options.signal) }
    : result;
}

export async function rewritePending(
  program: Program,
  proof: ProofStream | undefined,
  stages: readonly Stage[],
  options: RewriteOptions,
): Promise<Omit<PassResult, "proof"> & { readonly proof?: PendingProof }> {
  const plainFor = options.dialect === "wasp" ? "a wasp log" : "a pass that rewrites the program";
  const checking = { ...options, plainFor, keep: options.trim ? [] : (["a", "l", "u"] as const) };
  const hints = options.expandsWeights ? "weights" : "none";
  const dialect = options.dialect ?? proof?.dialect ?? "full";
  let refutation: Refutation | undefined;
  let current = program;
  let movedAtom: number | undefined;
  let isCarried = false;
  for (const [index, stage] of stages.entries()) {
    const rewriting = await pace(stage(current), options.signal);
    movedAtom ??= rewriting.movedAtom;
    // Even an unchanged program takes a draft when the dialect lacks some of the proof's steps.
    const mustDraft = index === stages.length - 1 && !isCarried && options.dialect === "wasp";
    if (proof && (rewriting.program !== current || mustDraft)) {
      refutation ??= await refutePlainly(program, proof, { ...checking, hints });
      refutation = await carry(new RewritingDraft(refutation, rewriting), checking);
      isCarried = true;
    }
    current = rewriting.program;
  }
  const result = movedAtom ? { program: current, movedAtom } : { program: current };
  if (!proof) return result;
  const final = refutation ?? (await refutePlainly(program, proof, checking));
  const deletions = options.trim ? "last-use" : "original";
  const forPaperChecker = isCarried && dialect === "wasp";
  return { ...result, proof: spell(final, { dialect, deletions, forPaperChecker }) };
}
