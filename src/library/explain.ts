import { explanationToDot } from "../explain/dot.js";
import type { Explanation } from "../explain/explanation.js";
import { explanationToText } from "../explain/text.js";
import { shownStrings } from "../model/shown.js";
import { withOptionalProof } from "./inputs.js";
import { COMMON, flag, optionsOf, SEARCH } from "./options.js";
import type { CommonOptions, ProgramInput, ProofInput } from "./types.js";

export interface ExplainOptions extends CommonOptions {
  /** Shrink the constraints to a subset-minimal set that clashes under the other rules. */
  readonly minimal?: boolean;
  /** The seed of the searches, by default 0. */
  readonly seed?: number;
  /** In seconds, for all searches together. When it has passed, a `LimitError` is thrown. */
  readonly timeLimit?: number;
  /** Once it is aborted, a search throws its reason. */
  readonly signal?: AbortSignal;
}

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
  return withOptionalProof(program, proof, settled, async (read, opened) => {
    const found = await (await import("../explain/explain.js")).explain(read, opened, settled);
    if (found.status === "consistent") {
      return { ...found, shown: shownStrings(read, found.answerSet) };
    }
    return {
      ...found,
      toText: () => explanationToText(found.explanation),
      toDot: () => explanationToDot(found.explanation),
    };
  });
}
