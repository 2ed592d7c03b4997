import { countSteps } from "../model/proof.js";
import { type ProgramStats, programStats } from "../model/stats.js";
import { countsOf, type Dialect, newTally, type StepCounts } from "../model/steps.js";
import type { Job } from "./job.js";

export interface Stats {
  readonly program: ProgramStats;
  /** Present if a proof was given. */
  readonly proof?: { readonly dialect: Dialect; readonly steps: StepCounts };
}

export async function stats(job: Job): Promise<Stats> {
  const program = programStats(await job.program());
  const proof = await job.optionalProof();
  if (!proof) return { program };
  const tally = newTally();
  for await (const page of proof.pages) countSteps(page, tally);
  return { program, proof: { dialect: proof.dialect, steps: countsOf(tally) } };
}
