import { InputError, LimitError, UsageError } from "../../base/errors.js";
import { LONGEST_TIMER } from "../../base/limits.js";
import { decodeLosslessly } from "../../model/names.js";
import type { Program } from "../../model/program.js";
import { openInput } from "../bytes/input.js";
import { type Chunks, type ReadOptions, type Source, sourceName } from "../bytes/source.js";
import { parseProgram } from "../programs/read-program.js";
import { findGrounder, type Grounder, HOW_TO_GET_A_GROUNDER } from "./find-grounder.js";
import { GrounderProcess } from "./grounder-process.js";
import { grounderFailure, splitMessages } from "./messages.js";
import { SourceFiles } from "./source-files.js";

export interface GroundOptions extends ReadOptions {
  /** Each as `name=term`. */
  readonly constants?: readonly string[];
  /** A path, or a name on the PATH. */
  readonly grounder?: string;
  /** In seconds. A grounder that takes longer is ended. */
  readonly timeLimit?: number;
  /** Keep the bytes of the ground program. */
  readonly keepGround?: boolean;
  /** Takes each warning of the grounder, which has its file and line and may have several lines. */
  readonly onWarning?: (message: string) => void;
}

export interface LoadedProgram {
  readonly program: Program;
  /** The grounder that ran, if one did. */
  readonly grounder?: string;
  /** With `keepGround`: the bytes that the program was read from. */
  readonly ground?: readonly Uint8Array[];
  /** The sources. One that is text can be read again from here, even if it was a pipe. */
  readonly sources: readonly Source[];
}

/** Grounds the sources together. `refusal` is why the ground readers did not take them. */
export async function groundProgram(
  sources: readonly Source[],
  options: GroundOptions = {},
  refusal?: InputError,
): Promise<LoadedProgram> {
  const file = sources.map(sourceName).join(", ");
  const files = new SourceFiles();
  try {
    for (const source of sources) await files.add(source, { signal: options.signal });
    const grounder = await findGrounder(options.grounder);
    if (grounder) return await run(grounder, files, file, options);
    const need = refusal?.reason ?? "these files have to be ground";
    throw new InputError(refusal ?? { file }, `${need}\n${HOW_TO_GET_A_GROUNDER}`);
  } finally {
    files.discard();
  }
}

/** The name of a constant that is given as `name=term`. */
export function constantName(constant: string): string {
  const name = /^\s*(_*[a-z][\w']*)\s*=\s*[^\s\0][^\0]*$/.exec(constant)?.[1];
  if (name) return name;
  throw new UsageError(`a constant is given as name=value, such as n=5, not "${constant}"`);
}

async function run(
  grounder: Grounder,
  files: SourceFiles,
  file: string,
  { constants = [], keepGround, onWarning, onProgress, signal, timeLimit }: GroundOptions,
): Promise<LoadedProgram> {
  constants.forEach(constantName);
  signal?.throwIfAborted();
  const operands = [...constants.flatMap((constant) => ["-c", constant]), ...files.paths];
  const child = new GrounderProcess(grounder, operands, files.includeFolders);
  const ground: Uint8Array[] = [];
  let failure: Error | undefined;
  let isLate = false;
  const stop = (): void => {
    isLate = true;
    child.discard();
  };
  const timer = setTimeout(stop, Math.min(LONGEST_TIMER, 1000 * (timeLimit ?? Infinity)));

  /** Does not end before the grounder has, so a part of its output never passes for the whole. */
  async function* output(): Chunks {
    for await (const chunk of child.output) {
      if (keepGround) ground.push(chunk);
      yield chunk;
    }
    const ending = await child.ended;
    const messages = splitMessages(files.restoreNames(decodeLosslessly(child.messages)));
    failure = grounderFailure(grounder.name, ending, messages, file);
    if (failure) throw failure;
    for (const message of messages) onWarning?.(message);
  }

  try {
    onProgress?.({ phase: "grounding", unit: "bytes", done: 0 });
    const input = await openInput(output(), {
      signal,
      onProgress: (progress) => onProgress?.({ ...progress, phase: "grounding" }),
    });
    const program = await parseProgram({ ...input, file });
    return {
      program,
      grounder: grounder.name,
      sources: files.sources,
      ...(keepGround && { ground }),
    };
  } catch (error) {
    if (isLate) {
      throw new LimitError(`${grounder.name} has not ended within ${timeLimit} s`, { file });
    }
    if (error === failure || !(error instanceof InputError)) throw error;
    const place = `${error.line ? `line ${error.line} of ` : ""}the output of ${grounder.name}`;
    throw new InputError({ file }, `in ${place}: ${error.reason}`, { cause: error });
  } finally {
    clearTimeout(timer);
    child.discard();
    await child.ended;
  }
}
