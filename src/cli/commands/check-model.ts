import { readModel } from "../../io/answers/model-file.js";
import { sourceName } from "../../io/bytes/source.js";
import { checkModel } from "../../tasks/answers/judge-model.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";

interface Flags extends option.ProofFlags {
  readonly program: string;
  readonly model: string;
  readonly optimal?: string;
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

  async run(flags, session) {
    const program = await session.readProgram(flags.program);
    const model = await readModel(session.source(flags.model), program);
    const optimal = flags.optimal
      ? await session.openProof(flags.optimal, flags.from, "checking")
      : undefined;
    const options = { optimal, threads: flags.threads, onProgress: session.onProgress };
    const { verdict, cost, reason = "", rejection } = await checkModel(program, model, options);
    const result = { cost: cost ?? null, optimal: verdict === "verified" && optimal !== undefined };
    const priced = `an answer set${cost?.length ? ` of cost [${cost.join(", ")}]` : ""}`;
    if (verdict === "verified") {
      return { verdict, result, summary: [optimal ? `${priced}, and none is cheaper` : priced] };
    }
    const file = sourceName(flags.model);
    if (!rejection)
      return {
        verdict,
        result,
        rejection: { code: "not-an-answer-set", file, line: null, step: null, reason },
      };
    const hint = `${file} is ${priced}, but this proof does not show that none is cheaper`;
    return { verdict, result, rejection: { ...rejection, hint } };
  },
};
