import type { PendingProof } from "../transforms/proofs/spell/pending-proof.js";
import type { TrimOptions as InnerTrimOptions, TrimResult } from "../transforms/proofs/trim.js";
import * as trimming from "../transforms/proofs/trim.js";
import type { CommonOptions, Job } from "./job.js";

export type TrimOptions = InnerTrimOptions & CommonOptions;

export async function trim(job: Job, options: TrimOptions): Promise<TrimResult<PendingProof>> {
  return trimming.trimPending(await job.program(), await job.proof(), options);
}
