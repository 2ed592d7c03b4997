import { LimitError } from "../../base/errors.js";
import { answerLines } from "../../io/answers/answer-line.js";
import type { Source } from "../../io/bytes/source.js";
import { type CertifyOptions, certify } from "../../tasks/certify.js";
import { failure } from "../failure.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import { describeCertified } from "../summaries.js";

export const command: Subcommand<"certify", CertifyOptions<Source, string>> = {
  summary: "judge all that a solver said, or solve and check the result",
  details:
    'Without --claim it exits as prove does, once the evidence is checked. "check FOLDER" judges the evidence again.',
  operands: { "<program>": option.PROGRAM },
  options: () => [
    option.file("--claim <file>", "what clingo, clasp or wasp printed; - is standard input"),
    option.file("-o, --output <folder>", "keep the program, the claim and the evidence here"),
    option.flag("--project", "the solver ran with --project"),
    option.choice("--opt-mode <mode>", "the solver ran with this mode", [
      "opt",
      "optN",
      "enum",
      "ignore",
    ]),
    option.choice("--enum-mode <mode>", "the output lists such consequences", [
      "brave",
      "cautious",
    ]),
    option.flag("--all", "the output lists all answer sets, though it does not say so"),
    option.timeLimit(),
    option.seed(),
    option.threads(),
  ],
  examples: [
    "clingo encoding.lp instance.lp 0 > said.txt",
    "drupe-tool certify encoding.lp instance.lp --claim said.txt -o evidence",
    "drupe-tool certify encoding.lp instance.lp",
  ],
  reads: ["claim"],

  async run(job, flags) {
    const { verdict, claim = null, answerSet = null, rejection } = await certify(job, flags);
    const result = { claim, answerSet };
    if (!claim) {
      const stop = new LimitError(`the time limit of ${flags.timeLimit} s has passed`);
      return { ...failure(stop), verdict, result };
    }
    const { output } = flags;
    const answer = answerSet ? answerLines(await job.program(), answerSet) : [];
    if (rejection) {
      const summary = output ? [`the claim is false, so ${output} was not written`] : [];
      return { verdict, result, answer, summary, rejection };
    }
    return {
      verdict,
      result,
      answer,
      summary: describeCertified(claim),
      outputs: output ? { output } : {},
    };
  },
};
