import { countSteps } from "../../model/proof.js";
import { programStats } from "../../model/stats.js";
import { emptyCounts, STEP_KINDS } from "../../model/steps.js";
import type { CommandResult } from "../../reports.js";
import * as option from "../options.js";
import type { Session } from "../session.js";
import type { Subcommand } from "../subcommand.js";
import { table, totalSteps } from "../summaries.js";

interface Flags extends option.ProofFlags {
  readonly program: string;
  readonly proof?: string;
}

type Stats = CommandResult<"stats">;
type Row = [string, string | number];

export const command: Subcommand<"stats", Flags> = {
  summary: "describe a program, and count a proof's steps",
  details: "The proof is not checked.",
  operands: { "<program>": option.PROGRAM, "[proof]": option.PROOF },
  options: () => option.proofOptions(),
  examples: ["drupe-tool stats program.sm wasp.log"],

  async run(flags, session) {
    const source = await session.readProgram(flags.program);
    const program = { format: source.format, ...programStats(source) };
    const proof = flags.proof ? await proofStats(flags.proof, flags, session) : null;
    const answer = table([...programRows(program), ...(proof ? proofRows(proof) : [])]);
    return { result: { program, proof }, answer };
  },
};

async function proofStats(path: string, flags: Flags, session: Session): Promise<Stats["proof"]> {
  const { dialect, pages } = await session.openProof(path, flags.from);
  const steps = emptyCounts();
  for await (const page of pages) countSteps(page, steps);
  return { dialect, steps };
}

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
    ...STEP_KINDS.map((kind): Row => [`  ${kind}`, steps[kind]]),
  ];
}
