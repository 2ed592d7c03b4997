import { pace } from "../base/work.js";
import { countSteps } from "../model/proof.js";
import { gatheringStats, type ProgramStats } from "../model/stats.js";
import { countsOf, type Dialect, newTally, type StepCounts } from "../model/steps.js";
import type { Job, JobOptions } from "./job.js";

export interface Stats {
  readonly program: ProgramStats;
  /** Present if a proof was given. */
  readonly proof?: { readonly dialect: Dialect; readonly steps: StepCounts };
}

export async function stats(job: Job, { signal }: JobOptions): Promise<Stats> {
  const program = await pace(gatheringStats(await job.program()), signal);
  const proof = await job.optionalProof();
  if (!proof) return { program };
  const tally = newTally();
  for await (const page of proof.pages) countSteps(page, tally);
  return { program, proof: { dialect: proof.dialect, steps: countsOf(tally) } };
}
