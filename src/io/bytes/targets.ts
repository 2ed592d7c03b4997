// The kinds of thing that bytes can be written to, behind one interface.
import { closeSync, constants, openSync, writeSync } from "node:fs";
import type { Writable } from "node:stream";
import { OutputError } from "../../base/errors.js";
import type { Place } from "./destinations.js";
import { StagedFile } from "./staged-file.js";
import { errorCode } from "./system-errors.js";

export interface Target {
  /** Present if the bytes stay out of sight until they are committed. */
  readonly staged?: StagedFile;
  write(block: Uint8Array): void;
  /** Fails unless everything written has arrived. */
  finish(): void | Promise<void>;
  /** Lets go of it, finished or not. */
  release(): void;
}

export function placeTarget(name: string, place: Place): Target {
  if (place.kind === "file") return fileTarget(name, new StagedFile(name, place.path, place.stats));
  let owned = place.kind === "special";
  const fd = place.kind === "special" ? openSync(place.path, constants.O_WRONLY) : place.fd;
  const close = (): void => {
    if (!owned) return;
    owned = false;
    closeSync(fd);
  };
  return { write: (block) => writeAll(fd, block), finish: close, release: close };
}

function fileTarget(name: string, staged: StagedFile): Target {
  return {
    staged,
    write(block) {
      if (staged.fd === undefined) throw new OutputError(name, "writing was abandoned");
      writeAll(staged.fd, block);
    },
    finish: () => staged.close(),
    release: () => staged.discard(),
  };
}

const SHORTEST_PAUSE_MS = 0.05;
const LONGEST_PAUSE_MS = 20;

export function writeAll(fd: number, block: Uint8Array): void {
  let pause = SHORTEST_PAUSE_MS;
  for (let at = 0; at < block.length; ) {
    try {
      at += writeSync(fd, block, at);
      pause = SHORTEST_PAUSE_MS;
    } catch (error) {
      // A pipe that someone has made non-blocking is full. Node cannot poll, so sleep and retry.
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
      pause = Math.min(2 * pause, LONGEST_PAUSE_MS);
    }
  }
}

/** The stream stays open for its owner. What it cannot take at once waits in its own buffer. */
export function streamTarget(stream: Writable): Target {
  let failure: unknown;
  let unfinished = 0;
  let wake = (): void => {};
  const onError = (error: unknown): void => {
    failure ??= error;
    wake();
  };
  const onClose = (): void => {
    if (unfinished > 0) onError(new Error("the stream was closed before it had taken everything"));
  };
  stream.on("error", onError).on("close", onClose);
  return {
    write(block) {
      failure ??= stream.errored;
      if (failure) throw failure;
      unfinished++;
      stream.write(Buffer.from(block), (error) => {
        unfinished--;
        if (error) onError(error);
        else if (unfinished === 0) wake();
      });
    },
    async finish() {
      if (unfinished > 0 && !failure) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
      if (failure) throw failure;
    },
    release() {
      stream.off("close", onClose);
      // A failed write emits its error later, which would end the process if nothing listened.
      if (!failure && unfinished === 0) stream.off("error", onError);
    },
  };
}
