// From what a caller passes as a program, a proof or a destination to what the inner layers take.
import { fileURLToPath } from "node:url";
import { UsageError } from "../base/errors.js";
import { checkDestinations, type Destination as Output } from "../io/bytes/outputs.js";
import type { Source as Input } from "../io/bytes/source.js";
import { readProgram } from "../io/programs/read-program.js";
import { type OpenProof, openProof } from "../io/proofs/read-proof.js";
import { Program } from "../model/program.js";
import { Proof, type ProofStream } from "../model/proof.js";
import type { Destination, ProgramInput, ProofInput, ReadProofOptions } from "./types.js";

function pathOf(url: URL): string {
  try {
    return fileURLToPath(url);
  } catch (cause) {
    throw new UsageError(`${url} is not the URL of a local file`, { cause });
  }
}

function isStream(value: unknown): value is AsyncIterable<Uint8Array> {
  return Symbol.asyncIterator in Object(value);
}

export function toInput(source: unknown, role: "program" | "proof" | "model"): Input {
  if (source instanceof URL) return pathOf(source);
  if (typeof source === "string" && source.includes("\n")) {
    throw new UsageError(`a string is taken as a path; give the ${role} itself as { text }`);
  }
  const isText = typeof source === "string" || typeof Object(source).text === "string";
  if (isText || source instanceof Uint8Array || isStream(source)) return source as Input;
  let hint = "";
  if (source instanceof Promise) hint = "; this is a promise, so await it";
  else if (source instanceof Program || source instanceof Proof) {
    hint = "; the program comes first and the proof second";
  } else if (role === "proof" && source?.constructor === Object) {
    hint = "; options come after the proof, which may be undefined if it is optional";
  }
  throw new UsageError(
    `expected a ${role}, or a path, a Uint8Array, a stream or { text } that holds one${hint}`,
  );
}

export function toOutput(destination: Destination): Output {
  if (destination instanceof URL) return pathOf(destination);
  const isWritable = ["write", "on", "off"].every(
    (method) => typeof Object(destination)[method] === "function",
  );
  if (typeof destination === "string" || isWritable) return destination as Output;
  throw new UsageError("a destination is a path or a Node.js writable stream");
}

/** The paths among the inputs, which no output may overwrite. */
export function pathsOf(...inputs: unknown[]): string[] {
  return inputs
    .map((input) => (input instanceof URL ? pathOf(input) : input))
    .filter((input) => typeof input === "string");
}

export async function loadProgram(
  program: ProgramInput,
  { onProgress }: ReadProofOptions = {},
): Promise<Program> {
  if (program instanceof Program) return program;
  return readProgram(toInput(program, "program"), { onProgress });
}

/** Lends `body` the proof as a stream, and releases its file whatever happens. */
export async function withProof<Result>(
  proof: ProofInput,
  { from, onProgress }: ReadProofOptions,
  body: (proof: ProofStream) => Promise<Result>,
): Promise<Result> {
  if (proof instanceof Proof) {
    return body(from && from !== proof.dialect ? new Proof(from, proof.file, proof.pages) : proof);
  }
  const opened: OpenProof = await openProof(toInput(proof, "proof"), { from, onProgress });
  try {
    return await body(opened);
  } finally {
    await opened.close();
  }
}

export function withInputs<Result>(
  program: ProgramInput,
  proof: ProofInput,
  options: ReadProofOptions,
  body: (program: Program, proof: ProofStream) => Promise<Result>,
): Promise<Result> {
  if (!(proof instanceof Proof)) toInput(proof, "proof");
  return withOptionalProof(program, proof, options, (read, opened) =>
    body(read, opened as ProofStream),
  );
}

export async function withOptionalProof<Result>(
  program: ProgramInput,
  proof: ProofInput | undefined,
  options: ReadProofOptions,
  body: (program: Program, proof: ProofStream | undefined) => Promise<Result>,
): Promise<Result> {
  if (proof === undefined) return body(await loadProgram(program, options), undefined);
  if (!(proof instanceof Proof)) toInput(proof, "proof");
  checkDestinations([], pathsOf(program, proof));
  holdErrors(proof);
  const read = await loadProgram(program, options);
  return withProof(proof, options, (opened) => body(read, opened));
}

/**
 * A Node.js stream that fails while it waits for its turn would end the process, for want of a
 * listener. It keeps the error, and throws it once it is read.
 */
export function holdErrors(source: unknown): void {
  if (isStream(source)) Object(source).on?.("error", () => {});
}
