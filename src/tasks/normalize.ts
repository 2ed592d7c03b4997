import type { NormalizeOptions as InnerNormalizeOptions } from "../transforms/passes/normalize.js";
import * as normalizing from "../transforms/passes/normalize.js";
import type { PassResult } from "../transforms/passes/pass.js";
import type { CommonOptions, Job } from "./job.js";

export type NormalizeOptions = InnerNormalizeOptions & CommonOptions;

export async function normalize(job: Job, options: NormalizeOptions): Promise<PassResult> {
  return normalizing.normalize(await job.program(), await job.optionalProof(), options);
}
