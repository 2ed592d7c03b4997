import type { CheckResult, CheckOptions as InnerCheckOptions } from "../check/check.js";
import * as checking from "../check/check.js";
import type { CommonOptions, Job } from "./job.js";

export type CheckOptions = InnerCheckOptions & CommonOptions;

const STRICT_HINT =
  'a wasp log leaves the completion implicit, which --strict does not allow; "drupe-tool convert --strict" spells it out';

export async function check(job: Job, options: CheckOptions): Promise<CheckResult> {
  const program = await job.program();
  const proof = await job.proof(options.backward ? undefined : "checking");
  const result = await checking.check(program, proof, options);
  const { rejection } = result;
  if (!rejection) return result;
  const lacksCompletion = options.strict && proof.dialect === "wasp" && rejection.line !== null;
  const hinted = lacksCompletion ? { ...rejection, hint: STRICT_HINT } : rejection;
  return { ...result, rejection: await job.withHint(hinted) };
}
