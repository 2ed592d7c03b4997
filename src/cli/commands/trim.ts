import { InvalidArgumentError } from "commander";
import type { Destination } from "../../io/bytes/outputs.js";
import type { ProgramFormat } from "../../model/program.js";
import { STEP_KINDS, type StepCounts, type StepKind, totalSteps } from "../../model/steps.js";
import { type TrimOptions, trim } from "../../tasks/trim.js";
import { writeProgramTo, writeProofTo } from "../../tasks/write.js";
import type { PassResult } from "../../transforms/passes/pass.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import { describeMove, describeProgram, plural, programSize, table } from "../summaries.js";

interface Flags extends Omit<TrimOptions, "core"> {
  readonly output: Destination;
  readonly core?: Destination;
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

  async run(job, flags) {
    job.idle(
      flags.format && !flags.core,
      "--format is the format of the program that --core FILE writes",
    );
    const {
      proof,
      before,
      rounds,
      core: rules,
    } = await trim(job, { ...flags, core: !!flags.core });
    // Loaded only here, since most runs write no core.
    const fitted: PassResult | undefined =
      rules &&
      (await (
        await import("../../transforms/passes/fit-format.js")
      ).fitFormat({ program: rules }, flags));
    const after = await job.write(async (open) => {
      const counts = await writeProofTo(open(flags.output), proof, flags);
      if (flags.core && fitted) await writeProgramTo(open(flags.core), fitted.program, flags);
      return counts;
    });
    const core = fitted ? programSize(fitted.program, flags.format) : null;
    const movedAtom = fitted?.movedAtom ?? null;
    const summary = comparison(before, after);
    if (flags.fixpoint) summary.push(plural(rounds, "round"));
    if (core) summary.push(`core: ${describeProgram(core)}`, ...describeMove(movedAtom));
    const result = { dialect: proof.dialect, before, after, rounds, core, movedAtom };
    return { verdict: "verified", result, summary };
  },
};

function parseKinds(list: string): StepKind[] {
  return list.split(",").map((word) => {
    const kind = STEP_KINDS.find((known) => known === word.trim());
    if (kind) return kind;
    throw new InvalidArgumentError(`List kinds of step from ${STEP_KINDS.join(",")}.`);
  });
}

function comparison(before: StepCounts, after: StepCounts): string[] {
  const kinds = STEP_KINDS.filter((kind) => before[kind] || after[kind]);
  return table([
    ["steps", "before", "after"],
    ...kinds.map((kind) => [kind, before[kind] ?? 0, after[kind] ?? 0]),
    ["total", totalSteps(before), totalSteps(after)],
  ]);
}
