// What the commands share that turn a program, and perhaps its proof, into another.
import type { Option } from "commander";
import { UsageError } from "../base/errors.js";
import type { Destination } from "../io/bytes/outputs.js";
import type { Job, Task } from "../tasks/job.js";
import type { NormalizeOptions } from "../tasks/normalize.js";
import { writeProgramTo, writeProofTo } from "../tasks/write.js";
import type { PassResult } from "../transforms/passes/pass.js";
import * as option from "./options.js";
import { describeMove, describeProgram, describeProof, programSize } from "./summaries.js";

export interface RewritingFlags extends NormalizeOptions {
  readonly output: Destination;
  readonly proofOut?: Destination;
}

export const REWRITING = {
  operands: { "<program>": option.PROGRAM, "[proof]": `${option.PROOF}, to carry along` },
  writes: ["output", "proofOut"],
};

export function rewritingOptions(): Option[] {
  return [
    option.output("the program"),
    option.file("--proof-out <file>", "write the proof for the new program here"),
    option.format(),
    ...option.proofOptions(),
  ];
}

export async function runRewriting<Flags extends RewritingFlags, Made extends PassResult>(
  job: Job,
  flags: Flags,
  task: Task<Flags, Made>,
) {
  const { output, proofOut } = flags;
  if (proofOut && !job.hasProof) {
    throw new UsageError("--proof-out needs a proof to carry along; give it after the program");
  }
  if (job.hasProof && !proofOut) {
    job.warn("the proof will be checked but not written; --proof-out FILE keeps the new one");
  }
  const made = await task(job, flags);
  const { program, proof, movedAtom } = made;
  const source = await job.program();
  const { format = source.format } = flags;
  const written = await job.write(async (open) => {
    await writeProgramTo(open(output), program, { ...flags, format });
    if (!proof || !proofOut) return null;
    return { dialect: proof.dialect, steps: await writeProofTo(open(proofOut), proof, flags) };
  });
  const [before, after] = [programSize(source), programSize(program, format)];
  const summary = [
    `before: ${describeProgram(before)}`,
    `after:  ${describeProgram(after)}`,
    ...(written ? [`proof:  ${describeProof(written)}`] : []),
    ...describeMove(movedAtom),
  ];
  const result = { before, after, movedAtom: movedAtom ?? null, proof: written };
  return { verdict: job.hasProof ? ("verified" as const) : undefined, result, summary, made };
}
