// One search on a thread of its own, so that this thread can check the proof as it comes.
import { on } from "node:events";
import { Worker } from "node:worker_threads";
import { LimitError } from "../base/errors.js";
import type { Progress } from "../base/progress.js";
import type { WorkOptions } from "../base/work.js";
import type { Program, ProgramParts } from "../model/program.js";
import type { SolveOptions, SolveResult } from "./prove.js";

export interface Request {
  readonly parts: Omit<ProgramParts, "directives">;
  readonly options: Omit<SolveOptions, "sink" | keyof WorkOptions>;
}

export interface Report {
  readonly page?: Int32Array;
  readonly progress?: Progress;
  readonly result?: SolveResult;
  readonly limit?: string;
}

export class SolverThread {
  /** Known as soon as the search ends, which may be before its proof has been read. */
  result: SolveResult | undefined;
  /** Shared: how many numbers of the proof have been sent and not yet read. */
  private readonly unread = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  private readonly reports: AsyncIterable<Report[]>;

  /** It takes a while to start, so it may be made before there is a program. */
  constructor({ signal }: WorkOptions) {
    const script = new URL("../../dist/bundle/solve-worker.cjs", import.meta.url);
    // The default range for compiled code takes far more addresses, which `ulimit -v` counts.
    const resourceLimits = { codeRangeSizeMb: 16 };
    this.worker = new Worker(script, { workerData: this.unread, execArgv: [], resourceLimits });
    this.reports = on(this.worker, "message", { signal });
    this.worker.on("error", () => {});
    this.worker.on("message", ({ result }: Report) => {
      this.result ??= result;
    });
  }

  /** Starts the search, and gives the pages of its proof. They end early if there is an answer set. */
  solve(
    program: Program,
    options: Request["options"],
    work: WorkOptions,
  ): AsyncGenerator<Int32Array> {
    const { maxAtom, format, file } = program;
    const [flags, offsets, data, assumptions] = [
      program.flags,
      program.offsets,
      program.data,
      program.assumptions,
    ].map((part) => part.slice());
    const request: Request = {
      parts: { flags, offsets, data, assumptions, maxAtom, format, file },
      options,
    };
    this.worker.postMessage(request, [flags.buffer, offsets.buffer, data.buffer]);
    return this.pages(work);
  }

  stop(): void {
    void this.worker.terminate();
  }

  private async *pages({ signal, onProgress }: WorkOptions): AsyncGenerator<Int32Array> {
    try {
      for await (const [{ page, progress, result, limit }] of this.reports) {
        if (limit) throw new LimitError(limit);
        if (result || this.result?.answerSet) return;
        if (progress) onProgress?.(progress);
        if (!page) continue;
        Atomics.sub(this.unread, 0, page.length);
        yield page;
      }
    } finally {
      signal?.throwIfAborted();
    }
  }
}
