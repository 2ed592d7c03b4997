import { DEFAULT_REPAIR_CONFLICTS } from "../../base/limits.js";
import type { Destination } from "../../io/bytes/outputs.js";
import type { Source } from "../../io/bytes/source.js";
import { type ConvertOptions, convert } from "../../tasks/convert.js";
import { writeProgramTo, writeProofTo } from "../../tasks/write.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import {
  describeMove,
  describeProgram,
  describeProof,
  describeRepairs,
  programSize,
  repairsOf,
} from "../summaries.js";

interface Flags extends ConvertOptions<Source> {
  readonly output: Destination;
  readonly programOut?: Destination;
}

export const command: Subcommand<"convert", Flags> = {
  summary: "write a proof in another dialect, lift it, repair it, or take it from a SAT solver",
  details: "A wasp log is for the short-body program, which --program-out writes.",
  operands: { "<program>": option.PROGRAM, "<proof>": option.PROOF },
  options: () => [
    option.choice("--to <dialect>", "the dialect to write", option.DIALECTS).default("full"),
    option.output("the proof"),
    option.file("--program-out <file>", "write the program that the new proof is for here"),
    option.format(),
    option.file("--original <file>", "lift the proof to this program, the input of normalize"),
    option.flag("--strict", "write the paper's format alone"),
    option.subsetLimit(),
    option.flag("--trim", "keep only the lemmas that are used"),
    option.flag("--repair", "close gaps by search, and list the lines concerned"),
    option.integer(
      "--conflicts <n>",
      `the most conflicts to spend on one gap (default: ${DEFAULT_REPAIR_CONFLICTS})`,
    ),
    option.file("--cnf <file>", "with --from drat: the CNF that to-dimacs wrote"),
    option.file("--map <file>", "with --from drat: its map"),
    ...option.proofOptions("drat"),
  ],
  examples: [
    "drupe-tool convert program.sm wasp.log --to full --trim -o proof.drupe",
    "drupe-tool convert program.sm proof.drupe --to wasp -o short.log --program-out short.sm",
    "drupe-tool convert short.sm short.log --original program.sm -o proof.drupe",
    "drupe-tool convert program.sm out.drat --from drat --cnf out.cnf --map out.map -o proof.drupe",
  ],
  reads: ["original", "cnf", "map"],
  writes: ["output", "programOut"],

  async run(job, flags) {
    const { programOut, format, to } = flags;
    job.idle(
      format && !programOut && to !== "wasp",
      "--format is the format of the program that --program-out FILE writes",
    );
    const options = { ...flags, original: flags.original ? [flags.original] : undefined };
    const { program, proof, movedAtom, repairs } = await convert(job, options, !!programOut);
    const source = await job.program();
    if (program !== source && !flags.original && !programOut) {
      job.warn(
        `the new proof is for the normalized program, not for ${source.file}; --program-out FILE writes that program`,
      );
    }
    const steps = await job.write(async (open) => {
      const counts = await writeProofTo(open(flags.output), proof, flags);
      if (programOut) await writeProgramTo(open(programOut), program, flags);
      return counts;
    });
    const result = {
      from: flags.from ?? job.opened.dialect,
      proof: { dialect: proof.dialect, steps },
      program: programSize(program, format),
      movedAtom: movedAtom ?? null,
      repairs: repairsOf(repairs),
    };
    const mended = describeRepairs(job.opened.file, repairs);
    const summary = [
      ...mended,
      `proof: ${describeProof(result.proof)}`,
      ...(programOut ? [`program: ${describeProgram(result.program)}`] : []),
      ...describeMove(movedAtom),
    ];
    return { verdict: mended.length > 0 ? "repaired" : "verified", result, summary };
  },
};
