// From what a caller passes as a program, a proof or a destination to a job for a task.
import { fileURLToPath } from "node:url";
import { UsageError } from "../base/errors.js";
import { checkDestinations, type Destination as Output } from "../io/bytes/outputs.js";
import type { Source as Input } from "../io/bytes/source.js";
import { Program } from "../model/program.js";
import { Proof } from "../model/proof.js";
import { Job, type Place, type ReadOptions, type Task } from "../tasks/job.js";

/** A path ("-" is standard input) or file URL, the bytes themselves, a stream, or text. */
export type Source = Input | URL;

export type Destination = Place;

/** Several sources are ground together, as is one that is not ground yet. */
export type ProgramInput = Program | Source | readonly Source[];

/** A proof that is not in memory yet is streamed wherever the function allows. */
export type ProofInput = Proof | Source;

/** Runs a task on a program and perhaps a proof, and releases their files whatever happens. */
export async function perform<Options extends ReadOptions, Result>(
  task: Task<Options, Result>,
  given: { readonly program?: ProgramInput; readonly proof?: ProofInput },
  options: Options,
): Promise<Result> {
  const proof = "proof" in given ? toProof(given.proof) : undefined;
  const program = "program" in given ? toProgram(given.program) : undefined;
  const paths = [program, proof].flat().filter((input) => typeof input === "string");
  const groundOut = options.groundOut === undefined ? undefined : toOutput(options.groundOut);
  checkDestinations(typeof groundOut === "string" ? [groundOut] : [], paths);
  const job = new Job({ program, proof, paths }, { ...options, groundOut });
  try {
    const result = await job.run(task, options);
    return job.searched > 0 ? { ...result, searched: job.searched } : result;
  } finally {
    await job.close();
  }
}

/** For `perform`, where the proof may be left out. */
export function optional(proof: ProofInput | undefined): { proof?: ProofInput } {
  return proof === undefined ? {} : { proof };
}

export function toProgram(program: unknown): Program | Input[] {
  if (program instanceof Program) return program;
  return (Array.isArray(program) ? program : [program]).map((each) => toInput(each, "program"));
}

function toProof(proof: unknown): Proof | Input {
  return proof instanceof Proof ? proof : toInput(proof, "proof");
}

export function toInput(source: unknown, role: string): Input {
  if (source instanceof URL) return pathOf(source);
  if (typeof source === "string" && source.includes("\n")) {
    throw new UsageError(`a string is taken as a path; give the ${role} itself as { text }`);
  }
  const isStream = Symbol.asyncIterator in Object(source);
  // A Node.js stream that fails while it waits for its turn would end the process, for want of a
  // listener. It keeps the error, and throws it once it is read.
  if (isStream) Object(source).on?.("error", () => {});
  const isText = typeof source === "string" || typeof Object(source).text === "string";
  if (isText || source instanceof Uint8Array || isStream) return source as Input;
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

export function pathOf(url: URL): string {
  try {
    return fileURLToPath(url);
  } catch (cause) {
    throw new UsageError(`${url} is not the URL of a local file`, { cause });
  }
}
