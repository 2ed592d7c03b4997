import { sourceName } from "../../io/bytes/source.js";
import { PASS_USAGES } from "../../transforms/passes/named-passes.js";
import { pipe, plan } from "../../transforms/passes/pipe.js";
import type { ExpandRulesOptions } from "../../transforms/programs/expand-rules.js";
import type { Repairs } from "../../transforms/proofs/convert.js";
import * as option from "../options.js";
import { describeRepairs, repairsOf } from "../repairs.js";
import { REWRITING, type RewritingFlags, rewritingOptions, runRewriting } from "../rewriting.js";
import type { Subcommand } from "../subcommand.js";
import { encodingLimits, threshold } from "../weight-options.js";

interface Flags extends RewritingFlags, Omit<ExpandRulesOptions, "weights"> {
  readonly passes: string;
}

export const command: Subcommand<"run", Flags> = {
  ...REWRITING,
  summary: "chain passes in memory",
  details: `The passes are ${PASS_USAGES.join(", ")}.`,
  options: () => [
    option.flag("--passes <list>", "the passes in order, with commas").makeOptionMandatory(),
    threshold(),
    ...encodingLimits(),
    ...rewritingOptions(),
  ],
  examples: [
    'drupe-tool run program.sm wasp.log --passes "expand:bdd,normalize,trim" -o out.sm --proof-out out.log',
  ],

  async run(flags, session) {
    const steps = plan(flags.passes, flags.proof !== undefined);
    session.subject.repairs = steps.some(({ name }) => name === "repair");
    let repairs: Repairs | undefined;
    const outcome = await runRewriting(flags, session, async (program, proof, options) => {
      const piped = await pipe(program, proof, flags.passes, { ...flags, ...options });
      repairs = piped.repairs;
      return piped;
    });
    const mended = describeRepairs(sourceName(flags.proof ?? ""), repairs);
    return {
      verdict: mended.length > 0 ? "repaired" : outcome.verdict,
      result: { ...outcome.result, repairs: repairsOf(repairs) },
      summary: [...mended, ...(outcome.summary ?? [])],
    };
  },
};
