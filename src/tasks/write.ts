// The results of tasks as bytes, for use inside `Job.write`.
import { breathe, pace, type WorkOptions } from "../base/work.js";
import type { ByteWriter } from "../io/bytes/byte-writer.js";
import type { LoadedProgram } from "../io/grounder/load-program.js";
import { ProofWriter } from "../io/proofs/write-proof.js";
import type { Program, ProgramFormat } from "../model/program.js";
import type { StepCounts } from "../model/steps.js";
import type { PendingProof } from "../transforms/proofs/spell/pending-proof.js";

export async function writeProofTo(
  out: ByteWriter,
  proof: PendingProof,
  { signal }: WorkOptions,
): Promise<StepCounts> {
  const writer = new ProofWriter(out);
  await pace(proof.send(writer), signal);
  return writer.counts;
}

/** A program that the format cannot express is rewritten for it, so fit it first if a proof follows. */
export async function writeProgramTo(
  out: ByteWriter,
  program: Program,
  { signal, format = program.format }: WorkOptions & { readonly format?: ProgramFormat },
): Promise<void> {
  // Loaded only here, since most runs write no program.
  const { emitProgram } = await import("../io/programs/write-program.js");
  const { fitsSmodels, shapingForSmodels } = await import("../transforms/programs/to-smodels.js");
  const fits = format !== "smodels" || fitsSmodels(program);
  const fitted = fits ? program : (await pace(shapingForSmodels(program), signal)).program;
  await pace(emitProgram(fitted, format, out), signal);
}

/** The very bytes that the program was read from, unless it came from memory. */
export async function writeGroundTo(
  out: ByteWriter,
  { program, ground }: LoadedProgram,
  { signal }: WorkOptions,
): Promise<void> {
  if (!ground) return writeProgramTo(out, program, { signal });
  for (const chunk of ground) {
    out.bytes(chunk);
    await breathe(signal);
  }
}
