// The one fallback of the writers: where a proof has no direct image, a search derives what is missing.
import { RejectedProofError } from "../../base/errors.js";
import { needsHeads, type Refutation, type RefuteOptions, refute } from "../../check/refute.js";
import type { Program } from "../../model/program.js";
import type { Proof, ProofStream } from "../../model/proof.js";
import { collect } from "./spell/pending-proof.js";
import { spell } from "./spell/spell.js";

export interface SearchingOptions extends RefuteOptions {
  /** Hears how many lemmas a search had to derive. */
  readonly onSearched?: (lemmas: number) => void;
}

/** Checks a draft of our own, whose lemmas are true but need not all be RUP. */
export async function closeGaps(
  program: Program,
  draft: Proof,
  given: SearchingOptions,
): Promise<Refutation> {
  const options = { ...given, plainLoops: true };
  try {
    return await refute(program, draft, options);
  } catch (error) {
    if (!(error instanceof RejectedProofError)) throw error;
  }
  const { repair } = await import("./repair.js");
  const { proof, repaired } = await repair(program, draft, { ...options, conflicts: Infinity });
  options.onSearched?.(Math.max(1, repaired.length));
  return refute(program, proof, { ...options, optionalLemmas: undefined });
}

/** `refute` for a writer, whose output must not rest on wasp's stronger loop nogoods. */
export async function refutePlainly(
  program: Program,
  proof: ProofStream,
  options: SearchingOptions,
): Promise<Refutation> {
  const refutation = await refute(program, proof, { ...options, avoidsHeads: true });
  if (!needsHeads(refutation)) return refutation;
  const draft = await collect(
    spell(refutation, { dialect: "wasp", deletions: "original" }),
    proof.file,
    options.signal,
  );
  return { ...(await closeGaps(program, draft, options)), counts: refutation.counts };
}
