import { close, fstat, open, read, type Stats } from "node:fs";
import { DrupeError, InputError, UsageError } from "../../base/errors.js";
import type { WorkOptions } from "../../base/work.js";
import { describeSystemError, errorCode } from "./system-errors.js";

/** A path ("-" is standard input), the bytes themselves, a stream, or named contents. */
export type Source =
  | string
  | Uint8Array
  | AsyncIterable<Uint8Array | string>
  | { text: string; name?: string }
  | { bytes: Uint8Array; name: string };

export interface ReadOptions extends WorkOptions {
  /** The consumer is done with a chunk when it asks for the next, so its memory can serve again. */
  readonly keepsNoChunk?: boolean;
}

/** Bytes in pieces, which the consumer may keep unless it says otherwise. `return` releases what lies behind. */
export type Chunks = AsyncGenerator<Uint8Array, void, undefined>;

export const CHUNK_SIZE = 1 << 20;

export function isStandardInput(source: Source): boolean {
  return source === "-" || source === "/dev/stdin";
}

/** What messages call the source. */
export function sourceName(source: Source): string {
  if (typeof source === "string") return source === "-" ? "<stdin>" : source;
  if (source instanceof Uint8Array) return "<bytes>";
  if (typeof source === "object" && source !== null) {
    if (Symbol.asyncIterator in source) {
      return "path" in source && typeof source.path === "string" ? source.path : "<stream>";
    }
    if ("bytes" in source && source.bytes instanceof Uint8Array) return source.name;
    if ("text" in source && typeof source.text === "string") return source.name ?? "<text>";
  }
  throw new UsageError("a source is a path, a Uint8Array, a stream or { text }");
}

/** The bytes of a source as they are stored. Progress counts these, since their total is known. */
export async function* rawChunks(source: Source, options: ReadOptions = {}): Chunks {
  const { onProgress, signal, keepsNoChunk = false } = options;
  let done = 0;
  let total: number | undefined;
  const setTotal = (size: number): void => {
    total = size;
  };
  try {
    for await (const chunk of abortable(chunksOf(source, setTotal, keepsNoChunk), signal)) {
      done += chunk.length;
      onProgress?.({ phase: "reading", unit: "bytes", done, total });
      yield chunk;
    }
  } catch (cause) {
    signal?.throwIfAborted();
    if (cause instanceof DrupeError || errorCode(cause) === undefined) throw cause;
    throw new InputError({ file: sourceName(source) }, describeSystemError(cause), { cause });
  }
}

/** A pipe may stay silent for ever, so the signal ends the wait for a chunk too. */
async function* abortable(chunks: Chunks, signal: AbortSignal | undefined): Chunks {
  let stop = (): void => {};
  const onAbort = (): void => stop();
  signal?.addEventListener("abort", onAbort);
  try {
    for (;;) {
      signal?.throwIfAborted();
      const { done, value } = await new Promise<IteratorResult<Uint8Array>>((resolve, reject) => {
        stop = () => reject(signal?.reason);
        chunks.next().then(resolve, reject);
      });
      if (done) return;
      yield value;
    }
  } finally {
    signal?.removeEventListener("abort", onAbort);
    const released = chunks.return().catch(() => {});
    if (!signal?.aborted) await released;
  }
}

function chunksOf(source: Source, setTotal: (size: number) => void, recycles: boolean): Chunks {
  if (isStandardInput(source)) return streamChunks(process.stdin);
  if (typeof source === "string") return fileChunks(source, setTotal, recycles);
  if (Symbol.asyncIterator in source) return streamChunks(source);
  const bytes =
    source instanceof Uint8Array
      ? source
      : "text" in source
        ? Buffer.from(source.text)
        : source.bytes;
  setTotal(bytes.length);
  return slices(bytes);
}

async function* slices(bytes: Uint8Array): Chunks {
  for (let at = 0; at < bytes.length; at += CHUNK_SIZE) yield bytes.subarray(at, at + CHUNK_SIZE);
}

async function* streamChunks(stream: AsyncIterable<Uint8Array | string>): Chunks {
  for await (const chunk of stream) {
    if (typeof chunk !== "string" && !(chunk instanceof Uint8Array)) {
      throw new UsageError("a source stream must yield strings or bytes");
    }
    // A copy, because the producer may reuse its buffer.
    yield* slices(Buffer.from(chunk));
  }
}

async function* fileChunks(
  path: string,
  setTotal: (size: number) => void,
  recycles: boolean,
): Chunks {
  const fd = await settle<number>((done) => open(path, "r", done));
  let ahead: Promise<Uint8Array> | undefined;
  try {
    const stats = await settle<Stats>((done) => fstat(fd, done));
    if (stats.isFile()) setTotal(stats.size);
    // What a reader holds is a few times this size, which should be little beside the file.
    const size = Math.min(CHUNK_SIZE, 2 ** Math.max(16, Math.floor(Math.log2(stats.size / 32))));
    const buffers = recycles ? [Buffer.allocUnsafe(size), Buffer.allocUnsafe(size)] : [];
    const readNext = (): Promise<Uint8Array> =>
      readInto(fd, buffers.reverse()[0] ?? Buffer.allocUnsafe(size));
    for (;;) {
      const chunk = await (ahead ?? readNext());
      if (chunk.length === 0) return;
      // A read from a pipe may never end, so only a file is read ahead of the consumer.
      if (stats.isFile()) ahead = readNext();
      ahead?.catch(() => {});
      yield chunk;
    }
  } finally {
    await ahead?.catch(() => {});
    await new Promise((done) => close(fd, done));
  }
}

async function readInto(fd: number, buffer: Uint8Array): Promise<Uint8Array> {
  const size = await settle<number>((done) => read(fd, buffer, 0, buffer.length, null, done));
  return buffer.subarray(0, size);
}

// Plain descriptors, since Node warns about a FileHandle that is collected while open.
function settle<T>(call: (done: (error: Error | null, value: T) => void) => void): Promise<T> {
  return new Promise((resolve, reject) => {
    call((error, value) => (error ? reject(error) : resolve(value)));
  });
}
