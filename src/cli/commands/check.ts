import { type CheckOptions, check } from "../../tasks/check.js";
import type { Job } from "../../tasks/job.js";
import * as option from "../options.js";
import type { Outcome, Subcommand } from "../subcommand.js";
import { describeCertified, describeProof, plural } from "../summaries.js";

interface Flags extends CheckOptions {
  readonly program: string;
}

export const command: Subcommand<"check", Flags> = {
  summary: "check that a proof refutes a program",
  details:
    "By default every step is checked, as the proof streams by. A folder from certify may stand for both operands.",
  operands: { "<program>": option.PROGRAM, "<proof>": option.PROOF },
  takesFolder: true,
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
    "drupe-tool check evidence",
  ],

  async run(job, flags) {
    if (!job.hasProof) return checkFolder(job, flags);
    const { verdict, rejection, ...result } = await check(job, flags);
    if (rejection) return { verdict, rejection, result };
    const summary = [`proof: ${describeProof(result)}`];
    if (result.absentDeletions > 0) {
      summary.push(`ignored ${plural(result.absentDeletions, "deletion")} of absent nogoods`);
    }
    return { verdict, result, summary };
  },
};

async function checkFolder(job: Job, flags: Flags): Promise<Outcome<"check">> {
  const {
    program: folder,
    backward,
    strict,
    derivation,
    from,
    constants,
    grounder,
    groundOut,
  } = flags;
  const isIdle = backward || strict || derivation || from || constants || grounder || groundOut;
  job.idle(isIdle, "a folder is checked as it stands, so of these options only --threads applies");
  const { checkEvidence } = await import("../../tasks/check-evidence.js");
  const { verdict, claim, programSha256, rejection } = await checkEvidence(job, {
    ...flags,
    folder,
  });
  if (!claim) return { verdict, rejection, result: null };
  const result = {
    dialect: "wasp",
    steps: claim.steps,
    absentDeletions: 0,
    claim,
    programSha256,
  } as const;
  return {
    verdict,
    result,
    summary: [`program: SHA-256 ${programSha256}`, ...describeCertified(claim)],
  };
}
