import { totalSteps } from "../../model/steps.js";
import type { CommandResult } from "../../reports.js";
import { stats } from "../../tasks/stats.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import { table } from "../summaries.js";

type Stats = CommandResult<"stats">;
type Row = [string, string | number];

export const command: Subcommand<"stats"> = {
  summary: "describe a program, and count a proof's steps",
  details: "The proof is not checked.",
  operands: { "<program>": option.PROGRAM, "[proof]": option.PROOF },
  options: () => option.proofOptions(),
  examples: ["drupe-tool stats program.sm wasp.log"],

  async run(job, flags) {
    const { proof = null, program: counts } = await stats(job, flags);
    const program = { format: (await job.program()).format, ...counts };
    const answer = table([...programRows(program), ...(proof ? proofRows(proof) : [])]);
    return { result: { program, proof }, answer };
  },
};

function programRows(stats: Stats["program"]): Row[] {
  const yesNo = (holds: boolean): string => (holds ? "yes" : "no");
  return [
    ["format", stats.format],
    ["atoms", stats.atoms],
    ["  named", stats.namedAtoms],
    ["  largest", stats.maxAtom],
    ["rules", stats.rules],
    ...Object.entries(stats.ruleKinds).map(([kind, count]): Row => [`  ${kind}`, count]),
    ["cardinality bodies", stats.bodyKinds.cardinality],
    ["weight bodies", stats.bodyKinds.weight],
    ["assumptions", stats.assumptions],
    ["minimize statements", stats.minimizeStatements],
    ["tight", yesNo(stats.tight)],
    ["  cyclic components", stats.cyclicComponents],
    ["  atoms in them", stats.cyclicAtoms],
    ["head cycles", stats.headCycles],
    ["short-body form", yesNo(stats.shortBody)],
    ["  atoms that break it", stats.longBodyAtoms],
  ];
}

function proofRows({ dialect, steps }: NonNullable<Stats["proof"]>): Row[] {
  return [
    ["proof dialect", dialect],
    ["steps", totalSteps(steps)],
    ...Object.entries(steps).map(([kind, count]): Row => [`  ${kind}`, count]),
  ];
}
