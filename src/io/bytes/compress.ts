// Writers are synchronous, so each block becomes an archive of its own and the archives are joined,
// which all four formats allow. No tool outlives a call, and no unpacked copy touches the disk.
import { createRequire } from "node:module";
import { OutputError } from "../../base/errors.js";
import { CODECS, type Codec, missingTool } from "./codecs.js";
import { describeSystemError, errorCode } from "./system-errors.js";

export function codecOfPath(path: string): Codec | undefined {
  return CODECS.find(({ extension }) => path.toLowerCase().endsWith(extension));
}

/** A block holds up the event loop for about 0.1 s with xz, whose output it makes 4% larger than one archive. */
export const BLOCK_SIZE = 1 << 20;

export function compress(codec: Codec, block: Uint8Array, file: string): Uint8Array {
  // Loaded on first use to keep start-up short, and `import()` is not synchronous.
  const load = createRequire(import.meta.url);
  if (codec.name === "gzip") {
    return (load("node:zlib") as typeof import("node:zlib")).gzipSync(block);
  }
  const { spawnSync } = load("node:child_process") as typeof import("node:child_process");
  const { error, status, signal, stdout, stderr } = spawnSync(codec.name, ["-c"], {
    input: block,
    maxBuffer: 2 * BLOCK_SIZE,
  });
  if (errorCode(error) === "ENOENT") throw new OutputError(file, missingTool(codec));
  if (status === 0 && !error) return stdout;
  const complaint = `${stderr ?? ""}`.trim().split("\n")[0];
  const detail =
    complaint || signal || (error ? describeSystemError(error) : `exit code ${status}`);
  throw new OutputError(file, `${codec.name} failed (${detail})`, { cause: error });
}
