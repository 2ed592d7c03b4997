// Tells the files of a program from the proof that may follow them.
import { openInput } from "../io/bytes/input.js";
import { type Chunks, rawChunks, type Source, sourceName } from "../io/bytes/source.js";
import { canBeReadAgain } from "../io/grounder/source-files.js";

/** A line of smodels or aspif, or of a clausal proof. */
const NUMERIC = /^([\d\s-]+$|asp\s+\d|p\s+cnf)/;
/** No statement of clingo's language starts as a step does. */
const STEP = /^[a-z]\s+-?\d+(\s+-?\d+)*\s*$|^[ad].?\0/;
const SAMPLE_BYTES = 1 << 16;

/**
 * The operands by role: `program`, `program2` and so on, and the last one under its declared name.
 * `usage` is their spelling in the usage line. A pipe that has been looked into is replaced by a
 * stream that starts over.
 */
export async function assignRoles(
  usage: readonly string[],
  operands: readonly Source[],
): Promise<Record<string, Source>> {
  const sources = [...operands];
  const [, last] = usage;
  const hasLast =
    last !== undefined && sources.length > 1 && (last[0] === "<" || (await endsInProof(sources)));
  const roleOf = (index: number): string => {
    if (hasLast && index === sources.length - 1) return last.slice(1, -1);
    return index === 0 ? "program" : `program${index + 1}`;
  };
  return Object.fromEntries(sources.map((source, index) => [roleOf(index), source]));
}

async function endsInProof(sources: Source[]): Promise<boolean> {
  try {
    // The proof is left alone if it can be, since it may only come once the program has been read.
    if (sources.length === 2 && NUMERIC.test(await firstLine(sources, 0))) return true;
    const line = await firstLine(sources, sources.length - 1);
    if (line === "") return !/\.(lp|asp)\b/.test(sourceName(sources[sources.length - 1]));
    return STEP.test(line) || NUMERIC.test(line);
  } catch {
    // Its reader will say what is wrong with the file, once the options have been found good.
    return true;
  }
}

/** The first line that is neither blank nor a comment. */
async function firstLine(sources: Source[], index: number): Promise<string> {
  let look = sources[index];
  if (!canBeReadAgain(look)) [look, sources[index]] = twice(look);
  let sample = "";
  for await (const chunk of (await openInput(look)).chunks) {
    sample += Buffer.from(chunk.subarray(0, SAMPLE_BYTES)).toString("latin1");
    if (sample.length >= SAMPLE_BYTES || /\S.*\n/.test(withoutComments(sample))) break;
  }
  return withoutComments(sample).trim().split("\n", 1)[0].trim();
}

function withoutComments(text: string): string {
  return text.replace(/%\*[\s\S]*?(\*%|$)|%.*/g, "");
}

/** Two streams of the same bytes, of which the first is dropped before the second is read. */
function twice(source: Source): [Source, Source] {
  const raw = rawChunks(source);
  const seen: Promise<IteratorResult<Uint8Array, void>>[] = [];
  let isLooking = true;
  async function* look(): Chunks {
    while (isLooking) {
      const next = raw.next();
      seen.push(next);
      const { done, value } = await next;
      if (done) return;
      yield value;
    }
  }
  async function* replay(): Chunks {
    isLooking = false;
    for (const next of seen.splice(0)) {
      const { done, value } = await next;
      if (!done) yield value;
    }
    yield* raw;
  }
  const path = sourceName(source);
  return [Object.assign(look(), { path }), Object.assign(replay(), { path })];
}
