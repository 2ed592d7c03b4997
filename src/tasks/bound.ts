import { RejectedProofError, UsageError } from "../base/errors.js";
import { MAX_WEIGHT } from "../base/limits.js";
import { type Source, sourceName } from "../io/bytes/source.js";
import * as bounding from "../model/bound.js";
import type { Program } from "../model/program.js";
import type { Job, ReadOptions } from "./job.js";

export interface BoundOptions extends ReadOptions {
  readonly cost?: readonly number[];
  /** An answer set whose cost to take instead. */
  readonly model?: Source;
}

export async function bound(
  job: Job,
  { model, cost: given, ...options }: BoundOptions,
): Promise<{ program: Program; cost: readonly number[] }> {
  const cost = model === undefined ? given : await costOfModel(job, model, options);
  if (!cost) throw new UsageError("give the bound, as --cost 5,3 or as --model FILE");
  const source = await job.program();
  const program = bounding.bound(source, cost);
  for (let rule = source.ruleCount; rule < program.ruleCount; rule++) {
    const sum = program.rule(rule).weights?.reduce((total, weight) => total + weight, 0) ?? 0;
    if (sum <= MAX_WEIGHT) continue;
    job.warn(
      `the weights of the new rule ${rule + 1} sum to ${sum}, and clasp refuses a sum past ${MAX_WEIGHT}; "drupe-tool expand" replaces the rule by normal ones`,
    );
  }
  return { program, cost };
}

async function costOfModel(
  job: Job,
  model: Source,
  options: ReadOptions,
): Promise<readonly number[]> {
  const { checkModel } = await import("./check-model.js");
  const { cost, reason = "" } = await checkModel(job, { ...options, model });
  if (cost) return cost;
  const file = sourceName(model);
  throw new RejectedProofError({ code: "not-an-answer-set", file, line: null, step: null, reason });
}
