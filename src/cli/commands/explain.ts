import type { Destination } from "../../io/bytes/outputs.js";
import { type ExplainOptions, explain } from "../../tasks/explain.js";
import { answerLines, answerSetOf } from "../answer.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import { Exit } from "../verdicts.js";

interface Flags extends ExplainOptions {
  readonly dot?: Destination;
}

export const command: Subcommand<"explain", Flags> = {
  summary: "say why a program has no answer set, in its own names",
  details: "Without a proof it looks for one, and exits with 10 if it finds an answer set instead.",
  operands: { "<program>": option.PROGRAM, "[proof]": option.PROOF },
  options: () => [
    option.flag("--minimal", "give a subset-minimal set of constraints that clash"),
    option.file("--dot <file>", "draw the explanation here, as a Graphviz graph"),
    option.timeLimit(),
    option.seed(),
    ...option.proofOptions(),
  ],
  examples: [
    "gringo encoding.lp instance.lp | drupe-tool explain - --minimal",
    "drupe-tool explain program.sm wasp.log --dot core.dot",
  ],
  writes: ["dot"],

  async run(job, flags) {
    const { dot } = flags;
    const found = await explain(job, flags);
    if (found.status === "consistent") {
      const answerSet = answerSetOf(await job.program(), found.answerSet);
      return {
        verdict: "satisfiable",
        result: { explanation: null, answerSet },
        answer: ["The program is consistent: it has an answer set.", ...answerLines(answerSet)],
        summary: dot ? [`there is nothing to draw, so ${dot} was not written`] : [],
      };
    }
    if (dot) await job.write((open) => open(dot).text(found.toDot()));
    return {
      verdict: job.hasProof ? "verified" : "unsatisfiable",
      exitCode: Exit.Done,
      result: { explanation: found.explanation, answerSet: null },
      answer: [found.toText().slice(0, -1)],
    };
  },
};
