import { explanationToDot } from "../explain/dot.js";
import * as explaining from "../explain/explain.js";
import type { Explanation } from "../explain/explanation.js";
import { explanationToText } from "../explain/text.js";
import { shownStrings } from "../model/shown.js";
import type { CommonOptions, Job } from "./job.js";

export type ExplainOptions = explaining.ExplainOptions & CommonOptions;

export type ExplainResult =
  | {
      readonly status: "inconsistent";
      readonly explanation: Explanation;
      /** The explanation for people to read. */
      toText(): string;
      /** The explanation as a Graphviz graph. */
      toDot(): string;
    }
  | {
      readonly status: "consistent";
      readonly answerSet: readonly number[];
      readonly shown: readonly string[];
    };

export async function explain(job: Job, options: ExplainOptions): Promise<ExplainResult> {
  const program = await job.program();
  const found = await explaining.explain(program, await job.optionalProof(), options);
  if (found.status === "consistent") {
    return { ...found, shown: shownStrings(program, found.answerSet) };
  }
  return {
    ...found,
    toText: () => explanationToText(found.explanation),
    toDot: () => explanationToDot(found.explanation),
  };
}
