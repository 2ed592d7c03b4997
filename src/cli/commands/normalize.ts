import { normalize } from "../../tasks/normalize.js";
import { REWRITING, type RewritingFlags, rewritingOptions, runRewriting } from "../rewriting.js";
import type { Subcommand } from "../subcommand.js";

export const command: Subcommand<"normalize", RewritingFlags> = {
  ...REWRITING,
  summary: "bring a program into short-body form",
  details:
    "The answer sets stay the same, one for one, and a proof comes out valid for the result.",
  options: rewritingOptions,
  examples: [
    "drupe-tool normalize program.sm -o short.sm",
    "drupe-tool normalize program.sm proof.drupe -o short.sm --proof-out short.drupe",
  ],

  run: (job, flags) => runRewriting(job, flags, normalize),
};
