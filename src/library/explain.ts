import type { ExplainOptions, ExplainResult } from "../tasks/explain.js";
import { optional, type ProgramInput, type ProofInput, perform } from "./inputs.js";
import { COMMON, flag, optionsOf, SEARCH } from "./options.js";

const explainOptions = optionsOf<ExplainOptions>("explain", {
  ...COMMON,
  ...SEARCH,
  minimal: flag,
});

/** Says why a program has no answer set, in its own atom names. Without a proof it looks for one. */
export async function explain(
  program: ProgramInput,
  proof?: ProofInput,
  options?: ExplainOptions,
): Promise<ExplainResult> {
  const settled = explainOptions(options);
  const task = await import("../tasks/explain.js");
  return perform(task.explain, { program, ...optional(proof) }, settled);
}
