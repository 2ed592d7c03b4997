import { RejectedProofError, type Rejection } from "../base/errors.js";
import { type ClaimKind, describeClaim, kindOfClaim } from "../check/answers/describe-claim.js";
import type { ClaimJudge } from "../check/answers/judge-claim.js";
import { judgeFolder } from "../check/answers/judge-folder.js";
import { countsOf, newTally, type StepCounts, type StepKind } from "../model/steps.js";
import type { Job, JobOptions } from "./job.js";

/** A claim, and the evidence that was checked for it. */
export interface Certified {
  readonly kind: ClaimKind;
  /** Its parts, in words. */
  readonly statements: string[];
  /** Any part of the output that could not be judged, in words. */
  readonly uncertified: string[];
  /** How many refutations the kernel accepted, and their steps by kind. */
  readonly proofs: number;
  readonly steps: StepCounts;
}

export interface CheckEvidenceOptions extends JobOptions {
  readonly threads?: number;
}

export interface CheckEvidenceResult {
  readonly verdict: "verified" | "not-verified";
  /** Present when the verdict is `verified`: the claim, and the SHA-256 of the program that it is about. */
  readonly claim?: Certified;
  readonly programSha256?: string;
  /** Present when the verdict is `not-verified`. */
  readonly rejection?: Rejection;
}

export async function checkEvidence(
  job: Job,
  { folder, ...options }: CheckEvidenceOptions & { readonly folder: string },
): Promise<CheckEvidenceResult> {
  try {
    const { claimJudge, programSha256 } = await judgeFolder(folder, options);
    return { verdict: "verified", claim: certifiedBy(claimJudge, job), programSha256 };
  } catch (error) {
    if (!(error instanceof RejectedProofError)) throw error;
    return { verdict: "not-verified", rejection: error.rejection };
  }
}

/** The job, if given, is warned of what is left uncertified. */
export function certifiedBy({ claim, judge, uncertified }: ClaimJudge, job?: Job): Certified {
  const steps = countsOf(newTally());
  for (const counts of judge.refuted.values()) {
    for (const [kind, count] of Object.entries(counts) as [StepKind, number][]) {
      steps[kind] = (steps[kind] ?? 0) + count;
    }
  }
  for (const text of uncertified) job?.warn(`not certified: ${text}`);
  return {
    kind: kindOfClaim(claim),
    statements: describeClaim(claim),
    uncertified,
    proofs: judge.refuted.size,
    steps,
  };
}
