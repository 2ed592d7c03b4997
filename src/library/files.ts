// Programs, proofs and models to and from files, streams and strings.

import { UsageError } from "../base/errors.js";
import { MAX_ATOM } from "../base/limits.js";
import * as models from "../io/answers/model-file.js";
import { writeOutputs } from "../io/bytes/outputs.js";
import * as programs from "../io/programs/write-program.js";
import * as proofs from "../io/proofs/write-proof.js";
import type { Program, ProgramFormat } from "../model/program.js";
import { loadProof, Proof } from "../model/proof.js";
import { loadProgram, pathsOf, toOutput, withProof } from "./inputs.js";
import { format, optionsOf, READ, READ_PROOF } from "./options.js";
import type {
  Destination,
  ProgramInput,
  ProofInput,
  ReadOptions,
  ReadProofOptions,
} from "./types.js";

export interface WriteProgramOptions {
  /** By default the format that the program was read from. */
  readonly format?: ProgramFormat;
}

const readOptions = optionsOf<ReadOptions>("readProgram", READ);
const readProofOptions = optionsOf<ReadProofOptions>("readProof", READ_PROOF);
const writeOptions = optionsOf<WriteProgramOptions>("writeProgram", { format });
const toStringOptions = optionsOf<WriteProgramOptions>("programToString", { format });

/** Reads a ground program in smodels, aspif or text format, which is told from its content. */
export async function readProgram(source: ProgramInput, options?: ReadOptions): Promise<Program> {
  return loadProgram(source, readOptions(options));
}

/** Reads a whole proof into memory. To stream one, hand its path to the function that needs it. */
export async function readProof(source: ProofInput, options?: ReadProofOptions): Promise<Proof> {
  return withProof(source, readProofOptions(options), loadProof);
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
  const { format } = writeOptions(options);
  const output = toOutput(destination);
  const read = await loadProgram(program);
  await writeOutputs((open) => programs.emitProgram(read, format ?? read.format, open(output)), {
    inputs: pathsOf(program),
  });
}

/** Writes a proof without checking it; a file appears whole or not at all. */
export async function writeProof(proof: ProofInput, destination: Destination): Promise<void> {
  const output = toOutput(destination);
  await withProof(proof, {}, ({ dialect, file, pages }) =>
    writeOutputs(
      async (open) => {
        const writer = new proofs.ProofWriter(open(output));
        for await (const page of pages) new Proof(dialect, file, [page]).sendTo(writer);
      },
      { inputs: pathsOf(proof) },
    ),
  );
}

/** Writes the true atoms of an answer set as a model file, which `checkModel` reads. */
export async function writeModel(
  answerSet: readonly number[],
  destination: Destination,
): Promise<void> {
  const isAtom = (atom: number): boolean => Number.isInteger(atom) && atom > 0 && atom <= MAX_ATOM;
  if (!Array.isArray(answerSet) || !answerSet.every(isAtom)) {
    throw new UsageError("writeModel: an answer set is an array of atom numbers");
  }
  await models.writeModel(answerSet, toOutput(destination));
}

/** Names that are not UTF-8 do not survive in a string; `writeProgram` keeps them. */
export async function programToString(
  program: ProgramInput,
  options?: WriteProgramOptions,
): Promise<string> {
  const settled = toStringOptions(options);
  return programs.programToString(await loadProgram(program), settled);
}

export async function proofToString(proof: ProofInput): Promise<string> {
  return proofs.proofToString(await readProof(proof));
}
