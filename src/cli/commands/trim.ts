import { InvalidArgumentError } from "commander";
import { UsageError } from "../../base/errors.js";
import type { ByteWriter } from "../../io/bytes/byte-writer.js";
import { ProofWriter } from "../../io/proofs/write-proof.js";
import type { Program, ProgramFormat } from "../../model/program.js";
import { STEP_KINDS, type StepCounts, type StepKind } from "../../model/steps.js";
import type { PassResult } from "../../transforms/passes/pass.js";
import { type TrimOptions, trimPending } from "../../transforms/proofs/trim.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import {
  describeMove,
  describeProgram,
  plural,
  programSize,
  table,
  totalSteps,
} from "../summaries.js";

interface Flags extends option.ProofFlags, Omit<TrimOptions, "core"> {
  readonly program: string;
  readonly proof: string;
  readonly output: string;
  readonly core?: string;
  readonly format?: ProgramFormat;
}

export const command: Subcommand<"trim", Flags> = {
  summary: "check a proof backwards and keep only the steps it uses",
  details: "The dialect stays, and each nogood is deleted after its last use.",
  operands: { "<program>": option.PROGRAM, "<proof>": option.PROOF },
  options: () => [
    option.output("the trimmed proof"),
    option.flag("--only <kinds>", "drop unused steps of these kinds alone").argParser(parseKinds),
    option.flag("--fixpoint", "trim again while the proof shrinks"),
    option.flag("--strict", "check in the paper's format, so that a strict proof stays strict"),
    option.file("--core <file>", "write the used rules here, as an inconsistent program"),
    option.format("the core"),
    ...option.proofOptions(),
  ],
  examples: [
    "drupe-tool trim program.sm wasp.log -o trimmed.log",
    "drupe-tool trim program.sm proof.drupe --only c,s -o trimmed.drupe",
  ],
  writes: ["output", "core"],

  async run(flags, session) {
    if (flags.format && !flags.core) {
      throw new UsageError("--format is the format of the program that --core FILE writes");
    }
    const program = await session.readProgram(flags.program);
    const given = await session.openProof(flags.proof, flags.from);
    const options = { ...flags, core: flags.core !== undefined, onProgress: session.onProgress };
    const { proof, before, rounds, core: rules } = await trimPending(program, given, options);
    const core = rules && (await prepareCore(rules, flags.format ?? program.format));
    const after = await session.write((open) => {
      const writer = new ProofWriter(open(flags.output));
      proof.sendTo(writer);
      if (flags.core) core?.emit(open(flags.core));
      return writer.counts;
    });
    const summary = comparison(before, after);
    if (flags.fixpoint) summary.push(plural(rounds, "round"));
    if (core) summary.push(`core: ${describeProgram(core.size)}`, ...describeMove(core.movedAtom));
    const result = { dialect: proof.dialect, before, after, rounds };
    return {
      verdict: "verified",
      result: { ...result, core: core?.size ?? null, movedAtom: core?.movedAtom ?? null },
      summary,
    };
  },
};

function parseKinds(list: string): StepKind[] {
  return list.split(",").map((word) => {
    const kind = STEP_KINDS.find((known) => known === word.trim());
    if (kind) return kind;
    throw new InvalidArgumentError(`List kinds of step from ${STEP_KINDS.join(",")}.`);
  });
}

/** The program writers are loaded only here, since most runs write no core. */
async function prepareCore(core: Program, format: ProgramFormat) {
  const { fitFormat } = await import("../../transforms/passes/fit-format.js");
  const { emitProgram } = await import("../../io/programs/write-program.js");
  const { program, movedAtom }: PassResult = await fitFormat({ program: core }, { format });
  const emit = (writer: ByteWriter): void => emitProgram(program, format, writer);
  return { emit, size: programSize(program, format), movedAtom };
}

function comparison(before: StepCounts, after: StepCounts): string[] {
  const kinds = STEP_KINDS.filter((kind) => before[kind] + after[kind] > 0);
  return table([
    ["steps", "before", "after"],
    ...kinds.map((kind) => [kind, before[kind], after[kind]]),
    ["total", totalSteps(before), totalSteps(after)],
  ]);
}
