import { UsageError } from "../../base/errors.js";
import { DEFAULT_REPAIR_CONFLICTS } from "../../base/limits.js";
import { emitProgram } from "../../io/programs/write-program.js";
import { ProofWriter } from "../../io/proofs/write-proof.js";
import type { Program } from "../../model/program.js";
import type { ProofStream } from "../../model/proof.js";
import { fitFormat } from "../../transforms/passes/fit-format.js";
import { needsSmodelsShape } from "../../transforms/programs/to-smodels.js";
import {
  type ConvertOptions,
  type ConvertResult,
  convert,
  convertPending,
} from "../../transforms/proofs/convert.js";
import type { PendingProof } from "../../transforms/proofs/spell/pending-proof.js";
import * as option from "../options.js";
import { describeRepairs, repairsOf } from "../repairs.js";
import type { Subcommand } from "../subcommand.js";
import { describeMove, describeProgram, describeProof, programSize } from "../summaries.js";

interface Flags extends option.ProofFlags, Omit<ConvertOptions, "original"> {
  readonly program: string;
  readonly proof: string;
  readonly output: string;
  readonly programOut?: string;
  readonly original?: string;
}

export const command: Subcommand<"convert", Flags> = {
  summary: "write a proof in another dialect, lift it or repair it",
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
    ...option.proofOptions(),
  ],
  examples: [
    "drupe-tool convert program.sm wasp.log --to full --trim -o proof.drupe",
    "drupe-tool convert program.sm proof.drupe --to wasp -o short.log --program-out short.sm",
    "drupe-tool convert short.sm short.log --original program.sm -o proof.drupe",
  ],
  reads: ["original"],
  writes: ["output", "programOut"],

  async run(flags, session) {
    validate(flags);
    session.subject.repairs = flags.repair === true;
    const { programOut } = flags;
    const source = await session.readProgram(flags.program);
    const original = flags.original ? await session.readProgram(flags.original) : undefined;
    const given = await session.openProof(flags.proof, flags.from);
    const target = original ?? source;
    const { format = target.format } = flags;
    const options = { ...flags, original, format, onProgress: session.onProgress };
    const normalizes = flags.to === "wasp" && !original;
    const reshapes = programOut && !normalizes && needsSmodelsShape(target, format);
    const converter = reshapes ? convertForSmodels : convertPending;
    const { program, proof, movedAtom, repairs } = await converter(source, given, options);
    if (program !== target && !programOut) {
      session.warn(
        `the new proof is for the normalized program, not for ${target.file}; --program-out FILE writes that program`,
      );
    }
    const steps = await session.write((open) => {
      const writer = new ProofWriter(open(flags.output));
      proof.sendTo(writer);
      if (programOut) emitProgram(program, format, open(programOut));
      return writer.counts;
    });
    const result = {
      from: given.dialect,
      proof: { dialect: proof.dialect, steps },
      program: programSize(program, format),
      movedAtom: movedAtom ?? null,
      repairs: repairsOf(repairs),
    };
    const mended = describeRepairs(given.file, repairs);
    const summary = [
      ...mended,
      `proof: ${describeProof(result.proof)}`,
      ...(programOut ? [`program: ${describeProgram(result.program)}`] : []),
      ...describeMove(movedAtom),
    ];
    return { verdict: mended.length > 0 ? "repaired" : "verified", result, summary };
  },
};

function validate({ to, strict, repair, conflicts, format, programOut }: Flags): void {
  if (strict && to === "wasp") {
    throw new UsageError("--strict writes the full dialect, so it does not go with --to wasp");
  }
  if (conflicts !== undefined && !repair) throw new UsageError("--conflicts needs --repair");
  if (format && !programOut && to !== "wasp") {
    throw new UsageError("--format is the format of the program that --program-out FILE writes");
  }
}

/** Carrying a proof to smodels keeps it valid but not strict, so the final form comes after that. */
async function convertForSmodels(
  source: Program,
  given: ProofStream,
  options: ConvertOptions,
): Promise<ConvertResult<PendingProof>> {
  const converted = await convert(source, given, { ...options, strict: false });
  const { program, proof = converted.proof, movedAtom } = await fitFormat(converted, options);
  const final = { ...options, original: undefined, repair: false };
  const last = options.to === "wasp" ? { proof } : await convertPending(program, proof, final);
  return { program, proof: last.proof, movedAtom, repairs: converted.repairs };
}
