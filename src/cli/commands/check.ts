import { type CheckOptions, check } from "../../tasks/check.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import { describeProof, plural } from "../summaries.js";

export const command: Subcommand<"check", CheckOptions> = {
  summary: "check that a proof refutes a program",
  details: "By default every step is checked, as the proof streams by.",
  operands: { "<program>": option.PROGRAM, "<proof>": option.PROOF },
  options: () => [
    option.flag("--backward", "check only the steps that the refutation needs"),
    option.flag("--strict", "accept the paper's format alone: no propagator, nothing implicit"),
    option.flag("--derivation", "accept valid steps that end without the empty nogood"),
    ...option.proofOptions(),
  ],
  examples: [
    "drupe-tool check program.sm wasp.log",
    "drupe-tool check encoding.lp instance.lp -c n=8 proof.drupe",
    "drupe-tool check --backward program.sm wasp.log.gz",
  ],

  async run(job, flags) {
    const { verdict, rejection, ...result } = await check(job, flags);
    if (rejection) return { verdict, rejection, result };
    const summary = [`proof: ${describeProof(result)}`];
    if (result.absentDeletions > 0) {
      summary.push(`ignored ${plural(result.absentDeletions, "deletion")} of absent nogoods`);
    }
    return { verdict, result, summary };
  },
};
