import type { Writable } from "node:stream";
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
  const feeding = feed(chunks, inflater).catch((error) => inflater.destroy(error));
  try {
    yield* inflater;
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

async function* runTool(codec: Codec, chunks: Chunks, file: string): Chunks {
  const { spawn } = await import("node:child_process");
  const child = spawn(codec.name, ["-d", "-c"]);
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
    if (status !== 0) {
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
    if (!stream.write(chunk)) {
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
    feeding.then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}
