import { type Source, sourceName } from "../../io/bytes/source.js";
import { checkModel } from "../../tasks/check-model.js";
import type { CommonOptions } from "../../tasks/job.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";

interface Flags extends CommonOptions {
  readonly model: Source;
}

export const command: Subcommand<"check-model", Flags> = {
  summary: "check an answer set, and that it is optimal",
  details: "Atoms that a solver's output hides are filled in.",
  operands: {
    "<program>": option.PROGRAM,
    "<model>": "a file from prove --model, or what clasp or clingo printed",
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
    const { verdict, cost, reason = "", rejection } = await checkModel(job, flags);
    const result = { cost: cost ?? null, optimal: verdict === "verified" && job.hasProof };
    if (verdict !== "verified") {
      const file = sourceName(flags.model);
      const fault = { code: "not-an-answer-set", file, line: null, step: null, reason } as const;
      return { verdict, result, rejection: rejection ?? fault };
    }
    const priced = `an answer set${cost?.length ? ` of cost [${cost.join(", ")}]` : ""}`;
    return { verdict, result, summary: [job.hasProof ? `${priced}, and none is cheaper` : priced] };
  },
};
