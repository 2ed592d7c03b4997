import { type ExpandOptions, expand } from "../../tasks/expand.js";
import * as option from "../options.js";
import { REWRITING, type RewritingFlags, rewritingOptions, runRewriting } from "../rewriting.js";
import type { Subcommand } from "../subcommand.js";

export const command: Subcommand<"expand", RewritingFlags & ExpandOptions> = {
  ...REWRITING,
  summary: "replace weight and cardinality rules by normal ones",
  details:
    "The answer sets stay the same, one for one, and a proof comes out valid for the result.",
  options: () => [
    option.weights("the encoding; auto takes the smallest, rule by rule").default("auto"),
    option.threshold(),
    ...option.encodingLimits(),
    ...rewritingOptions(),
  ],
  examples: [
    "drupe-tool expand program.sm --weights bdd -o normal.sm",
    "drupe-tool expand program.sm wasp.log -o normal.sm --proof-out normal.log",
  ],

  run: (job, flags) => runRewriting(job, flags, expand),
};
