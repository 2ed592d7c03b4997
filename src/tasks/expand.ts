import { expandWeights } from "../transforms/passes/expand.js";
import { fitFormat } from "../transforms/passes/fit-format.js";
import type { PassResult } from "../transforms/passes/pass.js";
import type { ExpandRulesOptions } from "../transforms/programs/expand-rules.js";
import type { Job } from "./job.js";
import type { NormalizeOptions } from "./normalize.js";

export type ExpandOptions = ExpandRulesOptions & NormalizeOptions;

export async function expand(job: Job, options: ExpandOptions): Promise<PassResult> {
  const { threshold, weights } = options;
  job.idle(
    threshold !== undefined && weights !== "propagator",
    "--threshold needs --weights propagator",
  );
  const expanded = await expandWeights(await job.program(), await job.optionalProof(), options);
  return fitFormat(expanded, options);
}
