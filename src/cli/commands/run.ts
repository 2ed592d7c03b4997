import { type PipeOptions, run } from "../../tasks/run.js";
import { PASS_USAGES } from "../../transforms/passes/named-passes.js";
import * as option from "../options.js";
import { REWRITING, type RewritingFlags, rewritingOptions, runRewriting } from "../rewriting.js";
import type { Subcommand } from "../subcommand.js";
import { describeRepairs, repairsOf } from "../summaries.js";

export const command: Subcommand<"run", RewritingFlags & PipeOptions & { passes: string }> = {
  ...REWRITING,
  summary: "chain passes in memory",
  details: `The passes are ${PASS_USAGES.join(", ")}.`,
  options: () => [
    option.flag("--passes <list>", "the passes in order, with commas").makeOptionMandatory(),
    option.threshold(),
    ...option.encodingLimits(),
    ...rewritingOptions(),
  ],
  examples: [
    'drupe-tool run program.sm wasp.log --passes "expand:bdd,normalize,trim" -o out.sm --proof-out out.log',
  ],

  async run(job, flags) {
    const { verdict, result, summary, made } = await runRewriting(job, flags, run);
    const mended = made.repairs ? describeRepairs(job.opened.file, made.repairs) : [];
    return {
      verdict: mended.length > 0 ? "repaired" : verdict,
      result: { ...result, repairs: repairsOf(made.repairs) },
      summary: [...mended, ...summary],
    };
  },
};
