// Programs, proofs and models to and from files, streams and strings.

import { UsageError } from "../base/errors.js";
import { isAtomNumber } from "../base/limits.js";
import { pace, type WorkOptions } from "../base/work.js";
import * as models from "../io/answers/model-file.js";
import { ByteWriter } from "../io/bytes/byte-writer.js";
import { ProofWriter } from "../io/proofs/write-proof.js";
import type { Program, ProgramFormat } from "../model/program.js";
import { loadProof, Proof } from "../model/proof.js";
import type { Job, ReadOptions, ReadProofOptions } from "../tasks/job.js";
import { writeProgramTo } from "../tasks/write.js";
import {
  type Destination,
  type ProgramInput,
  type ProofInput,
  perform,
  toOutput,
} from "./inputs.js";
import { format, optionsOf, READ, READ_PROOF } from "./options.js";

export interface WriteProgramOptions extends ReadOptions {
  /** By default the format that the program was read from. */
  readonly format?: ProgramFormat;
}

const WRITE = { ...READ, format };

/** Reads a ground program in smodels, aspif or text format, which is told from its content. */
export async function readProgram(program: ProgramInput, options?: ReadOptions): Promise<Program> {
  const settled = optionsOf<ReadOptions>("readProgram", READ)(options);
  return perform((job) => job.program(), { program }, settled);
}

/** Reads a whole proof into memory. To stream one, hand its path to the function that needs it. */
export async function readProof(proof: ProofInput, options?: ReadProofOptions): Promise<Proof> {
  const settled = optionsOf<ReadProofOptions>("readProof", READ_PROOF)(options);
  return perform(async (job) => loadProof(await job.proof()), { proof }, settled);
}

/**
 * Writes a program; a file appears whole or not at all. One that smodels cannot express is rewritten
 * for that format, with other atom numbers, so give the format to the pass if a proof must follow.
 */
export async function writeProgram(
  program: ProgramInput,
  destination: Destination,
  options?: WriteProgramOptions,
): Promise<void> {
  const settled = optionsOf<WriteProgramOptions>("writeProgram", WRITE)(options);
  const output = toOutput(destination);
  const task = async (job: Job): Promise<void> => {
    const read = await job.program();
    await job.write((open) => writeProgramTo(open(output), read, settled));
  };
  await perform(task, { program }, settled);
}

/** Writes a proof without checking it; a file appears whole or not at all. */
export async function writeProof(
  proof: ProofInput,
  destination: Destination,
  options?: ReadProofOptions,
): Promise<void> {
  const settled = optionsOf<ReadProofOptions>("writeProof", READ_PROOF)(options);
  const output = toOutput(destination);
  const task = (job: Job): Promise<void> =>
    job.write((open) => copyProof(job, open(output), settled));
  await perform(task, { proof }, settled);
}

/** Writes the true atoms of an answer set as a model file, which `checkModel` reads. */
export async function writeModel(
  answerSet: readonly number[],
  destination: Destination,
): Promise<void> {
  if (!Array.isArray(answerSet) || !answerSet.every(isAtomNumber)) {
    throw new UsageError("writeModel: an answer set is an array of atom numbers");
  }
  await models.writeModel(answerSet, toOutput(destination));
}

/** Names that are not UTF-8 do not survive in a string; `writeProgram` keeps them. */
export async function programToString(
  program: ProgramInput,
  options?: WriteProgramOptions,
): Promise<string> {
  const settled = optionsOf<WriteProgramOptions>("programToString", WRITE)(options);
  const read = await perform((job) => job.program(), { program }, settled);
  return asString((out) => writeProgramTo(out, read, settled));
}

export async function proofToString(
  proof: ProofInput,
  options?: ReadProofOptions,
): Promise<string> {
  const settled = optionsOf<ReadProofOptions>("proofToString", READ_PROOF)(options);
  return perform((job) => asString((out) => copyProof(job, out, settled)), { proof }, settled);
}

async function copyProof(job: Job, out: ByteWriter, { signal }: WorkOptions): Promise<void> {
  const { dialect, file, pages } = await job.proof();
  const writer = new ProofWriter(out);
  for await (const page of pages) await pace(new Proof(dialect, file, [page]).send(writer), signal);
}

async function asString(write: (out: ByteWriter) => Promise<void>): Promise<string> {
  const blocks: Buffer[] = [];
  const out = new ByteWriter((block) => blocks.push(Buffer.from(block)));
  await write(out);
  out.flush();
  return Buffer.concat(blocks).toString();
}
