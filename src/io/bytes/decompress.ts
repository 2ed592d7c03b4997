import type { Writable } from "node:stream";
import type { Gunzip } from "node:zlib";
import { InputError } from "../../base/errors.js";
import { type Codec, missingTool } from "./codecs.js";
import { CHUNK_SIZE, type Chunks } from "./source.js";
import { describeSystemError, errorCode } from "./system-errors.js";

export function decompress(codec: Codec, chunks: Chunks, file: string): Chunks {
  return codec.name === "gzip" ? gunzip(chunks, file) : runTool(codec, chunks, file);
}

async function* gunzip(chunks: Chunks, file: string): Chunks {
  const { createGunzip } = await import("node:zlib");
  // With room on both sides, the thread pool inflates one chunk while the last is being parsed.
  const options = { chunkSize: CHUNK_SIZE, highWaterMark: 2 * CHUNK_SIZE };
  const inflater = createGunzip(options);
  const feeding = feedInflater(chunks, inflater, file);
  feeding.catch((error) => inflater.destroy(error));
  try {
    yield* inflater;
    await feeding;
  } catch (cause) {
    const code = errorCode(cause);
    if (!code?.startsWith("Z_")) throw cause;
    const reason =
      code === "Z_BUF_ERROR"
        ? "the gzip data ends early, so the file was cut off"
        : `the gzip data is corrupt (${describeSystemError(cause)})`;
    throw new InputError({ file }, reason, { cause });
  } finally {
    inflater.destroy();
    await briefly(feeding);
  }
}

/**
 * zlib takes a zero byte after a member for the end of the file, and silently drops the rest. Tapes
 * and block devices do pad with zeros, so those may follow, but nothing else.
 */
async function feedInflater(chunks: Chunks, inflater: Gunzip, file: string): Promise<void> {
  let resume = (): void => {};
  inflater.on("close", () => resume());
  let offset = 0;
  for await (const chunk of chunks) {
    if (inflater.bytesWritten === offset && !inflater.destroyed) {
      await new Promise<void>((resolve) => {
        resume = resolve;
        inflater.write(chunk, () => resolve());
      });
    }
    if (inflater.destroyed && !inflater.readableEnded) return;
    if (chunk.subarray(Math.max(0, inflater.bytesWritten - offset)).some((byte) => byte !== 0)) {
      const reason = `the gzip data is corrupt (it ends at byte ${inflater.bytesWritten}, but the file goes on)`;
      throw new InputError({ file }, reason);
    }
    offset += chunk.length;
  }
  inflater.end();
}

/** Options in these could make a tool stop after one archive, or keep its warnings to itself. */
const TOOL_SETTINGS = { BZIP: "", BZIP2: "", XZ_OPT: "", XZ_DEFAULTS: "" };

async function* runTool(codec: Codec, chunks: Chunks, file: string): Chunks {
  const { spawn } = await import("node:child_process");
  // zstd refuses a window past 128 MB unless it is told the largest.
  const flags = codec.name === "zstd" ? ["-d", "-c", "--long=31"] : ["-d", "-c"];
  const child = spawn(codec.name, flags, { env: { ...process.env, ...TOOL_SETTINGS } });
  let failure: unknown;
  let complaint = "";
  const closed = new Promise<number | null>((resolve) => child.on("close", resolve));
  child.on("error", (cause) => {
    const missing = errorCode(cause) === "ENOENT";
    const reason = missing ? missingTool(codec) : `${codec.name}: ${describeSystemError(cause)}`;
    failure ??= new InputError({ file }, reason, { cause });
  });
  child.stderr.on("data", (text) => {
    complaint ||= `${text}`.trim().split("\n")[0];
  });
  // A tool that stops reading says why through its exit code.
  child.stdin.on("error", () => {});
  const feeding = feed(chunks, child.stdin).catch((error) => {
    failure ??= error;
    child.stdin.destroy();
  });
  try {
    yield* child.stdout;
    const status = await closed;
    if (failure) throw failure;
    // bzip2 only warns, and exits with 0, when it skips the rest of a file.
    if (status !== 0 || complaint) {
      const detail = complaint || `${codec.name} was stopped`;
      throw new InputError({ file }, `the ${codec.name} data is corrupt or cut off (${detail})`);
    }
  } finally {
    child.stdin.destroy();
    if (child.pid !== undefined) child.kill();
    await briefly(feeding);
  }
}

/** Copies the chunks into the stream, and releases them when they end or it does. */
async function feed(chunks: Chunks, stream: Writable): Promise<void> {
  let resume = (): void => {};
  stream.on("drain", () => resume()).on("close", () => resume());
  for await (const chunk of chunks) {
    if (stream.destroyed) return;
    if (!stream.write(Buffer.from(chunk))) {
      await new Promise<void>((resolve) => {
        resume = resolve;
      });
    }
    if (stream.destroyed) return;
  }
  stream.end();
}

const RELEASE_WAIT_MS = 200;

/** Waits for the source to be released, but not for long: it may be a pipe that has gone silent. */
function briefly(feeding: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, RELEASE_WAIT_MS);
    const done = (): void => {
      clearTimeout(timer);
      resolve();
    };
    feeding.then(done, done);
  });
}
