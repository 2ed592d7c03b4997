import { answerLines } from "../../io/answers/answer-line.js";
import type { Destination } from "../../io/bytes/outputs.js";
import { sourceName } from "../../io/bytes/source.js";
import { answerSetOf } from "../../model/shown.js";
import { type ExplainOptions, explain } from "../../tasks/explain.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import { Exit } from "../verdicts.js";

interface Flags extends ExplainOptions {
  readonly dot?: Destination;
  readonly output?: Destination;
}

export const command: Subcommand<"explain", Flags> = {
  summary: "say why a program has no answer set, in its own lines",
  details:
    "For source files it gives a minimal clash of constraints, bounds and facts, and for a ground program what a refutation uses. It exits with 10 if it finds an answer set instead.",
  operands: { "<program>": option.PROGRAM, "[proof]": option.PROOF },
  options: () => [
    option
      .flag("--facts <name/arity>", "suspect only these facts; repeatable")
      .argParser((list, earlier: string[] = []) => [...earlier, ...list.split(",")]),
    option.flag("--fix", "also give fewest suspects whose removal leaves an answer set"),
    option.flag("--minimal", "shrink until all that is left is needed, however long it takes"),
    option.flag("--ground", "explain the ground program, not the source"),
    option.file("-o, --output <file>", "write the explanation here"),
    option.file("--dot <file>", "draw the explanation here, as a Graphviz graph"),
    option.timeLimit(),
    option.seed(),
    ...option.proofOptions(),
  ],
  examples: [
    "drupe-tool explain encoding.lp instance.lp --facts given/3 --fix",
    "drupe-tool explain program.aspif --minimal",
    "drupe-tool explain program.sm wasp.log --dot core.dot",
  ],
  writes: ["output", "dot"],

  async run(job, flags) {
    const { dot, output } = flags;
    const found = await explain(job, flags);
    if (found.status === "consistent") {
      const answerSet = answerSetOf(await job.program(), found.answerSet);
      return {
        verdict: "satisfiable",
        result: { explanation: null, source: null, answerSet },
        answer: [
          "The program is consistent: it has an answer set.",
          ...answerLines(await job.program(), answerSet),
        ],
        summary: [
          ...(output ? [`there is nothing to explain, so ${output} was not written`] : []),
          ...(dot ? [`there is nothing to draw, so ${dot} was not written`] : []),
        ],
      };
    }
    const { explanation, source = null } = found;
    // Ground text from a pipe has no lines to look up, and under --minimal its constraints are meant.
    const isPiped = (await job.sources()).sources.map(sourceName).includes(sourceName("-"));
    const view = isPiped || flags.minimal ? undefined : "source";
    const text = found.toText(view);
    await job.write((open) => {
      if (output) open(output).text(text);
      if (dot) open(dot).text(found.toDot(view));
    });
    return {
      verdict: job.hasProof ? "verified" : "unsatisfiable",
      exitCode: Exit.Done,
      result: { explanation, source, answerSet: null },
      answer: output ? [] : [text.slice(0, -1)],
    };
  },
};
