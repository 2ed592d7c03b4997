import type { Writable } from "node:stream";
import { OutputError, UsageError } from "../../base/errors.js";
import { ByteWriter } from "./byte-writer.js";
import type { Codec } from "./codecs.js";
import { BLOCK_SIZE, codecOfPath, compress } from "./compress.js";
import { Claims, destinationName, outputFailure } from "./destinations.js";
import { StagedFile } from "./staged-file.js";
import { placeTarget, streamTarget, type Target } from "./targets.js";

export { ClosedPipeError, checkDestinations } from "./destinations.js";
export { abandonOutputs, onPendingOutputs } from "./leftovers.js";

/** A path ("-" is standard output), or a stream, which is left open. */
export type Destination = string | Writable;

/**
 * Runs `body`, which opens its outputs and writes them. If it succeeds, all files appear whole.
 * If anything fails, none does, and files that were there stay as they were. A pipe, device or
 * stream cannot take back what it was sent, but gets its last block only once the files are safe.
 */
export async function writeOutputs<T>(
  body: (open: (destination: Destination) => ByteWriter) => T | Promise<T>,
  { inputs = [] }: { inputs?: readonly string[] } = {},
): Promise<T> {
  const claims = new Claims(inputs);
  const outputs: Output[] = [];
  let over = false;
  const open = (destination: Destination): ByteWriter => {
    if (over) throw new UsageError("an output was opened after its writing had ended");
    const output = openOutput(destination, claims);
    outputs.push(output);
    return output.writer;
  };
  try {
    const result = await body(open);
    for (const output of outputs) if (output.target.staged) await output.finish();
    for (const output of outputs) if (!output.target.staged) await output.finish();
    const files = outputs.flatMap(({ target }) => target.staged ?? []);
    if (files.length > 0) await deliverSignals();
    const lost = outputs.find(({ target }) => target.staged?.abandoned);
    if (lost) throw new OutputError(lost.name, "writing was abandoned");
    StagedFile.commit(files);
    return result;
  } catch (error) {
    // Ctrl-C also ends a compressor or a pipe's reader, and is then the real cause.
    if (outputs.some(({ target }) => target.staged)) await deliverSignals();
    throw error;
  } finally {
    over = true;
    for (const output of outputs) output.release();
  }
}

/** Signals arrive in the event loop's poll phase, and one lies between any two immediates. */
function deliverSignals(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

function openOutput(destination: Destination, claims: Claims): Output {
  if (typeof destination !== "string") {
    if (typeof destination?.write !== "function") {
      throw new UsageError("a destination is a path or a writable stream");
    }
    return new Output("<stream>", streamTarget(destination));
  }
  const name = destinationName(destination);
  try {
    return new Output(name, placeTarget(name, claims.claim(destination)), codecOfPath(destination));
  } catch (cause) {
    throw outputFailure(name, cause);
  }
}

class Output {
  readonly name: string;
  readonly target: Target;
  readonly writer: ByteWriter;
  private readonly codec: Codec | undefined;
  /** Kept so that a body which swallows the error still cannot commit a file with a hole in it. */
  private failure: Error | undefined;

  constructor(name: string, target: Target, codec?: Codec) {
    this.name = name;
    this.target = target;
    this.codec = codec;
    this.writer = new ByteWriter((block) => this.write(block), codec && BLOCK_SIZE);
  }

  async finish(): Promise<void> {
    // An empty file is not a valid archive.
    if (this.codec && this.writer.size === 0) this.write(new Uint8Array(0));
    this.writer.flush();
    if (this.failure) throw this.failure;
    try {
      await this.target.finish();
    } catch (cause) {
      throw outputFailure(this.name, cause);
    }
  }

  release(): void {
    this.failure ??= new OutputError(this.name, "it was written to after its writing had ended");
    this.target.release();
  }

  private write(block: Uint8Array): void {
    if (this.failure) throw this.failure;
    try {
      this.target.write(this.codec ? compress(this.codec, block, this.name) : block);
    } catch (cause) {
      this.failure = outputFailure(this.name, cause);
      throw this.failure;
    }
  }
}
