import { type CheckOptions, check } from "../../check/check.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import { describeProof, plural } from "../summaries.js";

interface Flags extends option.ProofFlags, CheckOptions {
  readonly program: string;
  readonly proof: string;
}

const STRICT_HINT =
  'a wasp log leaves the completion implicit, which --strict does not allow; "drupe-tool convert --strict" spells it out';

export const command: Subcommand<"check", Flags> = {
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
    "drupe-tool check --backward program.sm wasp.log.gz",
  ],

  async run(flags, session) {
    const program = await session.readProgram(flags.program);
    const phase = flags.backward ? undefined : "checking";
    const proof = await session.openProof(flags.proof, flags.from, phase);
    const options = { ...flags, onProgress: session.onProgress };
    const { verdict, rejection, ...result } = await check(program, proof, options);
    if (rejection) {
      const lacksCompletion = flags.strict && proof.dialect === "wasp" && rejection.line !== null;
      const hint = lacksCompletion ? STRICT_HINT : undefined;
      return { verdict, rejection: { ...rejection, hint }, result };
    }
    const summary = [`proof: ${describeProof(result)}`];
    if (result.absentDeletions > 0) {
      summary.push(`ignored ${plural(result.absentDeletions, "deletion")} of absent nogoods`);
    }
    return { verdict, result, summary };
  },
};
