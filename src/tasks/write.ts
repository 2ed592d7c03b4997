// The results of tasks as bytes, for use inside `Job.write`.
import type { WorkOptions } from "../base/work.js";
import type { ByteWriter } from "../io/bytes/byte-writer.js";
import { ProofWriter } from "../io/proofs/write-proof.js";
import type { Program, ProgramFormat } from "../model/program.js";
import type { StepCounts } from "../model/steps.js";
import type { PendingProof } from "../transforms/proofs/spell/pending-proof.js";

export async function writeProofTo(
  out: ByteWriter,
  proof: PendingProof,
  { signal }: WorkOptions,
): Promise<StepCounts> {
  signal?.throwIfAborted();
  const writer = new ProofWriter(out);
  proof.sendTo(writer);
  return writer.counts;
}

/** A program that the format cannot express is rewritten for it, so fit it first if a proof follows. */
export async function writeProgramTo(
  out: ByteWriter,
  program: Program,
  { signal, format = program.format }: WorkOptions & { readonly format?: ProgramFormat },
): Promise<void> {
  signal?.throwIfAborted();
  // Loaded only here, since most runs write no program.
  const { emitProgram } = await import("../io/programs/write-program.js");
  emitProgram(program, format, out);
}
