import { UsageError } from "../../base/errors.js";
import { expandWeights } from "../../transforms/passes/expand.js";
import type { ExpandRulesOptions } from "../../transforms/programs/expand-rules.js";
import { REWRITING, type RewritingFlags, rewritingOptions, runRewriting } from "../rewriting.js";
import type { Subcommand } from "../subcommand.js";
import { encodingLimits, threshold, weights } from "../weight-options.js";

export const command: Subcommand<"expand", RewritingFlags & ExpandRulesOptions> = {
  ...REWRITING,
  summary: "replace weight and cardinality rules by normal ones",
  details:
    "The answer sets stay the same, one for one, and a proof comes out valid for the result.",
  options: () => [
    weights("the encoding; auto takes the smallest, rule by rule").default("auto"),
    threshold(),
    ...encodingLimits(),
    ...rewritingOptions(),
  ],
  examples: [
    "drupe-tool expand program.sm --weights bdd -o normal.sm",
    "drupe-tool expand program.sm wasp.log -o normal.sm --proof-out normal.log",
  ],

  async run(flags, session) {
    if (flags.threshold !== undefined && flags.weights !== "propagator") {
      throw new UsageError("--threshold needs --weights propagator");
    }
    return runRewriting(flags, session, (program, proof, options) =>
      expandWeights(program, proof, { ...flags, ...options }),
    );
  },
};
