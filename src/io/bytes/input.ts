// Turns any source into clean bytes: unpacked, without a byte-order mark, never UTF-16.
import { InputError, LimitError } from "../../base/errors.js";
import type { ProgressListener } from "../../base/progress.js";
import { breathe } from "../../base/work.js";
import { CR, LF } from "./ascii.js";
import { CODECS, MAGIC_LENGTH } from "./codecs.js";
import { type Chunks, type ReadOptions, rawChunks, type Source, sourceName } from "./source.js";

export interface Input {
  readonly file: string;
  readonly chunks: Chunks;
  /** An archive has a checksum, which is only tested once it has been read to its end. */
  readonly compressed: boolean;
  /** About how many bytes are to come in all, or 0 if that is not known. */
  readonly size: number;
}

const MAX_NESTING = 4;
const MAX_WHOLE_FILE = 2 ** 30;

/** With `binary` the bytes are unpacked and otherwise left as they are. */
export async function openInput(
  source: Source,
  options: ReadOptions & { readonly binary?: boolean } = {},
): Promise<Input> {
  const file = sourceName(source);
  let size = 0;
  const onProgress: ProgressListener = (progress) => {
    size = progress.total ?? 0;
    options.onProgress?.(progress);
  };
  let chunks = rawChunks(source, { ...options, onProgress });
  for (let depth = 0; depth <= MAX_NESTING; depth++) {
    const first = await takeFirst(chunks);
    const start = first.toString("latin1", 0, MAGIC_LENGTH);
    const codec = CODECS.find(({ matches }) => matches(start));
    if (!codec) {
      const bytes = prepend(first, chunks);
      const text = options.binary ? bytes : withLineFeeds(withoutMark(decoded(bytes, first)));
      return { file, chunks: paced(text, options.signal), compressed: depth > 0, size };
    }
    if (depth === MAX_NESTING) break;
    const { decompress } = await import("./decompress.js");
    chunks = decompress(codec, prepend(first, chunks), file);
  }
  await chunks.return();
  throw new InputError({ file }, `it is compressed more than ${MAX_NESTING} times over`);
}

/** The whole of a small input, such as a model file. */
export async function readBytes(
  source: Source,
  options?: ReadOptions,
): Promise<{ file: string; bytes: Buffer }> {
  const { file, chunks } = await openInput(source, options);
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_WHOLE_FILE) throw new LimitError("the file is larger than 1 GiB", { file });
    parts.push(chunk);
  }
  return { file, bytes: Buffer.concat(parts) };
}

/** Bytes in memory arrive without a wait, in which the event loop could turn. */
async function* paced(chunks: Chunks, signal: AbortSignal | undefined): Chunks {
  for await (const chunk of chunks) {
    await breathe(signal);
    yield chunk;
  }
}

/** Enough of the start to tell the encoding, unless the input is shorter. */
async function takeFirst(chunks: Chunks): Promise<Buffer> {
  let first = Buffer.alloc(0);
  while (first.length < MAGIC_LENGTH) {
    const { done, value } = await chunks.next();
    if (done) break;
    first = Buffer.concat([first, value]);
  }
  return first;
}

async function* prepend(first: Uint8Array, rest: Chunks): Chunks {
  try {
    yield first;
    yield* rest;
  } finally {
    await rest.return();
  }
}

function decoded(chunks: Chunks, [a, b, c, d]: Uint8Array): Chunks {
  // Without a mark, UTF-16 shows in the zero halves of the first two characters.
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) {
    return fromUtf16(chunks, "utf-16le");
  }
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) {
    return fromUtf16(chunks, "utf-16be");
  }
  return chunks;
}

async function* fromUtf16(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** Drops byte-order marks, of which a file that was converted twice has two. */
async function* withoutMark(chunks: Chunks): Chunks {
  let first = await takeFirst(chunks);
  while (first[0] === 0xef && first[1] === 0xbb && first[2] === 0xbf) first = first.subarray(3);
  yield* prepend(first, chunks);
}

/** If the first line ends in a carriage return alone, then that is what ends lines in this file. */
async function* withLineFeeds(chunks: Chunks): Chunks {
  let returnsOnly: boolean | undefined;
  let held: Uint8Array | undefined;
  for await (let chunk of chunks) {
    if (returnsOnly === undefined) {
      if (held) chunk = Buffer.concat([held, chunk]);
      held = undefined;
      const end = chunk.findIndex((byte) => byte === LF || byte === CR);
      let next = end;
      while (chunk[next] === CR) next++;
      if (next === chunk.length && next - end < MAGIC_LENGTH) {
        held = Buffer.from(chunk.subarray(end));
        chunk = chunk.subarray(0, end);
      } else if (end >= 0) returnsOnly = chunk[next] !== LF;
    }
    yield returnsOnly ? Uint8Array.from(chunk, (byte) => (byte === CR ? LF : byte)) : chunk;
  }
  if (held) yield held;
}
