// What a command may do to the world while it runs: read, write, warn and show progress.

import type { ProgressListener } from "../base/progress.js";
import type { ByteWriter } from "../io/bytes/byte-writer.js";
import { checkDestinations, type Destination, writeOutputs } from "../io/bytes/outputs.js";
import type { Source } from "../io/bytes/source.js";
import { readProgram } from "../io/programs/read-program.js";
import { type OpenProof, openProof } from "../io/proofs/read-proof.js";
import type { Program } from "../model/program.js";
import type { ProofStream } from "../model/proof.js";
import type { Dialect } from "../model/steps.js";
import type { Printer } from "./printer.js";
import { SignalGuard } from "./signals.js";
import { Subject } from "./subject.js";
import type { Terminal } from "./terminal.js";

/** Paths by their role, which is the name of the operand or option. */
export type Files = Record<string, string>;

export class Session {
  inputs: Files = {};
  readonly written: Files = {};
  readonly subject = new Subject();
  readonly onProgress: ProgressListener;
  private outputs: Files = {};
  private readonly terminal: Terminal;
  private readonly printer: Printer;
  private readonly signals: SignalGuard;
  private readonly proofs: OpenProof[] = [];

  constructor(terminal: Terminal, printer: Printer) {
    this.terminal = terminal;
    this.printer = printer;
    this.onProgress = (progress) => printer.progress(progress);
    this.signals = new SignalGuard(() => printer.clearProgress());
  }

  /** Refuses, before any work, outputs that cannot be written or would overwrite an input. */
  declare(inputs: Files, outputs: Files): void {
    this.inputs = inputs;
    this.outputs = outputs;
    const paths = Object.values(outputs);
    if (paths.some((path) => /^(-|\/dev\/stdout|\/(dev|proc\/self)\/fd\/1)$/.test(path))) {
      this.printer.yieldStandardOutput();
    }
    checkDestinations(paths, Object.values(inputs));
  }

  source(path: string): Source {
    return path === "-" ? this.terminal.stdin : path;
  }

  destination(path: string): Destination {
    return path === "-" ? this.terminal.stdout : path;
  }

  async readProgram(path: string): Promise<Program> {
    const program = await readProgram(this.source(path), { onProgress: this.onProgress });
    this.subject.program ??= program;
    return program;
  }

  /** `phase` is what the bar calls the reading, for a command that works as it reads. */
  async openProof(path: string, from?: Dialect, phase = "reading the proof"): Promise<ProofStream> {
    let bytes = 0;
    const onProgress: ProgressListener = (progress) => {
      bytes = Math.max(progress.done, progress.total ?? 0);
      this.onProgress({ ...progress, phase });
    };
    const proof = await openProof(this.source(path), { from, onProgress });
    await this.terminal.tune?.(bytes);
    this.proofs.push(proof);
    return this.subject.watch(proof);
  }

  /** Writes all the outputs that `body` opens, or none. */
  async write<T>(body: (open: (path: string) => ByteWriter) => T | Promise<T>): Promise<T> {
    this.printer.clearProgress();
    const opened: string[] = [];
    const value = await writeOutputs(
      (open) =>
        body((path) => {
          opened.push(path);
          return open(this.destination(path));
        }),
      { inputs: Object.values(this.inputs) },
    );
    for (const [role, path] of Object.entries(this.outputs)) {
      if (opened.includes(path)) this.written[role] = path;
    }
    return value;
  }

  warn(message: string): void {
    this.printer.warn(message);
  }

  /** Makes Ctrl-C abort the returned signal rather than end the process. */
  interruptible(): AbortSignal {
    return this.signals.interruptible();
  }

  close(): void {
    this.signals.release();
    // Not awaited: a read from a pipe whose writer is idle would hold up the verdict.
    for (const proof of this.proofs) proof.close().catch(() => {});
  }
}
