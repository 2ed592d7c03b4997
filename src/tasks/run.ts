import type {
  PipeOptions as InnerPipeOptions,
  Passes,
  PipeResult,
} from "../transforms/passes/pipe.js";
import * as piping from "../transforms/passes/pipe.js";
import type { CommonOptions, Job } from "./job.js";

export type PipeOptions = InnerPipeOptions & CommonOptions;

export async function run(
  job: Job,
  { passes, ...options }: PipeOptions & { readonly passes: Passes },
): Promise<PipeResult> {
  job.repairs = piping.plan(passes, job.hasProof).some(({ name }) => name === "repair");
  return piping.pipe(await job.program(), await job.optionalProof(), passes, options);
}
