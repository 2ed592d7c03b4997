import { z } from "zod";
import type { ExplainOptions, ExplainResult } from "../tasks/explain.js";
import { optional, type ProgramInput, type ProofInput, perform } from "./inputs.js";
import { COMMON, flag, optionsOf, SEARCH, text } from "./options.js";

const explainOptions = optionsOf<ExplainOptions>("explain", {
  ...COMMON,
  ...SEARCH,
  minimal: flag,
  facts: z.array(text, 'an array such as ["given/3"]'),
  fix: flag,
  ground: flag,
});

/** Says why a program has no answer set, in its own lines or atom names. Without a proof it looks for one. */
export async function explain(
  program: ProgramInput,
  proof?: ProofInput,
  options?: ExplainOptions,
): Promise<ExplainResult> {
  const settled = explainOptions(options);
  const task = await import("../tasks/explain.js");
  return perform(task.explain, { program, ...optional(proof) }, settled);
}
