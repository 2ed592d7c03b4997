// The choice between reading a program and grounding it.
import { InputError, UsageError } from "../../base/errors.js";
import type { Program } from "../../model/program.js";
import { openInput } from "../bytes/input.js";
import type { Chunks, Source } from "../bytes/source.js";
import { parseProgram } from "../programs/read-program.js";
import { SourceTextError } from "../programs/text/source-text.js";
import type { GroundOptions, LoadedProgram } from "./ground.js";

export type { GroundOptions, LoadedProgram };

/** Loaded on demand, since each module adds to the start-up time. */
const grounding = () => import("./ground.js");

/**
 * One file that the ground readers accept is read by them. Other text goes to the grounder, as do
 * several files. A damaged smodels or aspif file, or archive, keeps its own error.
 */
export async function loadProgram(
  sources: readonly Source[],
  options: GroundOptions = {},
): Promise<LoadedProgram> {
  if (sources.length === 0) throw new UsageError("a program needs at least one file");
  if (sources.length > 1) return (await grounding()).groundProgram(sources, options);
  const { constants = [], keepGround, onWarning } = options;
  const names = constants.length > 0 ? constants.map((await grounding()).constantName) : [];
  const input = await openInput(sources[0], { ...options, keepsNoChunk: true });
  // A pipe can be read only once, so text is kept in case the grounder needs it.
  const kept: Uint8Array[] = [];
  let keeping = true;
  async function* keep(): Chunks {
    for (let next = await input.chunks.next(); !next.done; next = await input.chunks.next()) {
      if (keeping) kept.push(Buffer.from(next.value));
      yield next.value;
    }
  }
  const again = async (): Promise<Source[]> => {
    const { canBeReadAgain } = await import("./source-files.js");
    if (canBeReadAgain(sources[0])) return [...sources];
    for await (const chunk of input.chunks) kept.push(Buffer.from(chunk));
    return [{ bytes: Buffer.concat(kept), name: input.file }];
  };

  let program: Program;
  try {
    program = await parseProgram(
      { ...input, chunks: keep() },
      (format) => {
        keeping = keepGround || format === "text";
      },
      onWarning,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error instanceof SourceTextError) {
      return await (await grounding()).groundProgram(await again(), options, error);
    }
    if (!(error.cause instanceof SourceTextError)) throw error;
    // It looks like a proof or some other kind of file, but only the grounder can rule it out.
    return await (await grounding()).groundProgram(await again(), options).catch((failure) => {
      throw failure instanceof InputError ? error : failure;
    });
  } finally {
    await input.chunks.return();
  }

  const isText = program.format === "text";
  if (isText && names.some((name) => hasWord(Buffer.concat(kept), name))) {
    return (await grounding()).groundProgram(await again(), options);
  }
  if (names.length > 0) onWarning?.(`${input.file} is ground, so the constants have no effect`);
  return {
    program,
    sources: isText ? await again() : sources,
    ...(keepGround && { ground: kept }),
  };
}

/** `p(n).` reads as ground, yet a constant `n` changes it. */
function hasWord(text: Buffer, word: string): boolean {
  const inWord = (at: number): boolean => /[\w']/.test(String.fromCharCode(text[at] ?? 0));
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    if (!inWord(at - 1) && !inWord(at + word.length)) return true;
  }
  return false;
}
