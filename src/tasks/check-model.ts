import { readModel } from "../io/answers/model-file.js";
import type { Source } from "../io/bytes/source.js";
import type { Model } from "../model/shown.js";
import * as judging from "./answers/judge-model.js";
import type { CommonOptions, Job } from "./job.js";

/** The job's proof, if it has one, is to show that no answer set costs less. */
export async function checkModel(
  job: Job,
  { model, ...options }: CommonOptions & { readonly model: Model | Source },
): Promise<judging.CheckModelResult> {
  const program = await job.program();
  const isRead = "atoms" in Object(model) || "shown" in Object(model);
  const claimed = isRead ? (model as Model) : await readModel(model as Source, program);
  const optimal = await job.optionalProof("checking");
  const result = await judging.checkModel(program, claimed, { ...options, optimal });
  if (!result.rejection) return result;
  const hint = `the model is an answer set of cost [${result.cost?.join(", ")}], but this proof does not show that none is cheaper`;
  return { ...result, rejection: { ...result.rejection, hint } };
}
