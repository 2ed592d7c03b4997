import { type Source, sourceName } from "../../io/bytes/source.js";
import { checkModel } from "../../tasks/check-model.js";
import type { CommonOptions } from "../../tasks/job.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import { plural } from "../summaries.js";

interface Flags extends CommonOptions {
  readonly model: Source;
}

export const command: Subcommand<"check-model", Flags> = {
  summary: "check an answer set, and that it is optimal",
  details: "Every answer in the file is judged. Atoms that it hides are filled in.",
  operands: {
    "<program>": option.PROGRAM,
    "<model>": "a file from prove --model, what a solver printed, or facts",
  },
  options: () => [
    option.file("--optimal <proof>", "also check this proof that no answer set costs less"),
    ...option.proofOptions(),
  ],
  examples: [
    "clasp program.sm | drupe-tool check-model program.sm -",
    "drupe-tool check-model program.sm best.model --optimal optimal.drupe",
  ],
  reads: ["optimal"],

  async run(job, flags) {
    const found = await checkModel(job, flags);
    const { verdict, answers, falseAnswers, cost, reason = "", line = null } = found;
    const optimal = verdict === "verified" && job.hasProof;
    const result = { cost: cost ? [...cost] : null, optimal, answers, falseAnswers };
    if (verdict !== "verified") {
      const file = sourceName(flags.model);
      const fault = { code: "not-an-answer-set", file, line, step: null, reason } as const;
      const summary =
        answers > 1 ? [`${plural(answers, "answer")}, ${falseAnswers} of them false`] : [];
      return { verdict, result, summary, rejection: found.rejection ?? fault };
    }
    const price = cost?.length ? ` of cost [${cost.join(", ")}]` : "";
    const all = `${plural(answers, "answer")}, each an answer set${price && `, the last${price}`}`;
    const judged = answers > 1 ? all : `an answer set${price}`;
    return { verdict, result, summary: [optimal ? `${judged}, and none is cheaper` : judged] };
  },
};
