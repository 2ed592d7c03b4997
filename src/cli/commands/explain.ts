import { explanationToDot } from "../../explain/dot.js";
import { type ExplainOptions, explain } from "../../explain/explain.js";
import { explanationToText } from "../../explain/text.js";
import { answerLines, answerSetOf } from "../answer.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import { Exit } from "../verdicts.js";

interface Flags extends option.ProofFlags, ExplainOptions {
  readonly program: string;
  readonly proof?: string;
  readonly dot?: string;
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

  async run(flags, session) {
    const program = await session.readProgram(flags.program);
    const proof = flags.proof ? await session.openProof(flags.proof, flags.from) : undefined;
    const found = await explain(program, proof, { ...flags, onProgress: session.onProgress });
    if (found.status === "consistent") {
      const answerSet = answerSetOf(program, found.answerSet);
      return {
        verdict: "satisfiable",
        result: { explanation: null, answerSet },
        answer: ["The program is consistent: it has an answer set.", ...answerLines(answerSet)],
        summary: flags.dot ? [`there is nothing to draw, so ${flags.dot} was not written`] : [],
      };
    }
    const { explanation } = found;
    const { dot } = flags;
    if (dot) await session.write((open) => open(dot).text(explanationToDot(explanation)));
    return {
      verdict: proof ? "verified" : "unsatisfiable",
      exitCode: Exit.Done,
      result: { explanation, answerSet: null },
      answer: [explanationToText(explanation).slice(0, -1)],
    };
  },
};
