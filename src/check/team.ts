// The worker threads of one check. Each gets every page of the trace, and reports once at the end.
import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import { DrupeError, LimitError } from "../base/errors.js";
import { wasmModule } from "../base/wasm.js";
import type { BackwardTask, Marks } from "./backward.js";
import type { ForwardTask } from "./forward.js";

export interface WorkerSetup {
  readonly task: ForwardTask | BackwardTask;
  readonly engine: object;
  /** Shared: how many pages this worker is done with. */
  readonly pagesDone: Int32Array;
}

export type WorkerMessage =
  { readonly page: Int32Array; readonly variables: number } | { readonly marks: Marks | undefined };

export type WorkerReport<Result> = { readonly result: Result } | { readonly limit: string };

/**
 * With fewer lemmas a check is over before a worker is up to speed; a backward check leaves some out.
 * On a very large program each lemma costs more, so fewer will do.
 */
function isWorthThreads(lemmas: number, variables: number, streams: boolean): boolean {
  return lemmas * Math.max(1, variables / 200_000) >= (streams ? 2000 : 5000);
}

/** Each thread holds its own copy of the nogoods, so the default stops short of large machines. */
const MOST_DEFAULT_THREADS = 8;
/** How many pages may wait for workers that have not started, or have fallen behind. */
const BACKLOG = 64;
/** How many pages the calling thread may put off checking, so that no worker waits for the reading. */
export const LEAD = 8;

interface Member<Result> {
  readonly worker: Worker;
  readonly pagesDone: Int32Array;
  readonly result: Promise<Result>;
}

export class Team<Result> {
  private readonly task: ForwardTask | BackwardTask;
  private readonly isAutomatic: boolean;
  private unstarted: number;
  private readonly members: Member<Result>[] = [];
  /** The pages that some worker may still need, oldest first, and how many came before them. */
  private readonly held: { page: Int32Array; variables: number }[] = [];
  private released = 0;

  /** `threads` counts the calling thread. Without it, workers start once the proof is large. */
  constructor(task: ForwardTask | BackwardTask, threads: number | undefined) {
    this.task = task;
    this.isAutomatic = threads === undefined;
    this.unstarted = (threads ?? Math.min(availableParallelism(), MOST_DEFAULT_THREADS)) - 1;
  }

  get hasWorkers(): boolean {
    return this.members.length > 0;
  }

  /** Hands the workers a page. Returns those before the last LEAD that no worker will read again. */
  async feed(page: Int32Array, variables: number, lemmas: number): Promise<Int32Array[]> {
    const { held, members } = this;
    held.push({ page, variables });
    for (const { worker } of members) worker.postMessage({ page, variables });
    const streams = this.task.direction === "forward";
    const isDue = isWorthThreads(lemmas, variables, streams) || (streams && held.length > BACKLOG);
    if (this.unstarted > 0 && (isDue || !this.isAutomatic)) await this.start();
    if (this.unstarted > 0 || !streams) return [];
    while (held.length - this.readByAll() > BACKLOG) {
      await Promise.race([pause(), ...members.map(({ result }) => result)]);
    }
    const done = held.splice(0, Math.min(this.readByAll(), held.length - LEAD));
    this.released += done.length;
    return done.map((entry) => entry.page);
  }

  /** Tells the workers that the trace is complete, and collects what each has found. */
  finish(marks: Marks | undefined, signal: AbortSignal | undefined): Promise<Result[]> {
    for (const { worker } of this.members) worker.postMessage({ marks });
    const results = new Promise<Result[]>((resolve, reject) => {
      const abort = (): void => reject(signal?.reason);
      signal?.addEventListener("abort", abort);
      Promise.all(this.members.map(({ result }) => result))
        .then(resolve, reject)
        .finally(() => signal?.removeEventListener("abort", abort));
    });
    results.catch(ignore);
    return results;
  }

  dismiss(): void {
    for (const { worker } of this.members) void worker.terminate();
  }

  private readByAll(): number {
    const counts = this.members.map(({ pagesDone }) => Atomics.load(pagesDone, 0) - this.released);
    return Math.min(this.held.length, ...counts);
  }

  private async start(): Promise<void> {
    const threads = await import("node:worker_threads");
    const script = new URL("../../dist/bundle/check-worker.cjs", import.meta.url);
    for (; this.unstarted > 0; this.unstarted--) {
      const pagesDone = new Int32Array(new SharedArrayBuffer(4));
      const workerData: WorkerSetup = { task: this.task, engine: wasmModule("engine"), pagesDone };
      // The default range for compiled code takes far more addresses, which `ulimit -v` counts.
      const resourceLimits = { codeRangeSizeMb: 16 };
      const worker = new threads.Worker(script, { workerData, execArgv: [], resourceLimits });
      const result = resultOf<Result>(worker);
      result.catch(ignore);
      this.members.push({ worker, pagesDone, result });
      for (const message of this.held) worker.postMessage(message);
    }
  }
}

/** A worker that ends without a report may have left lemmas unchecked, so that is an error. */
function resultOf<Result>(worker: Worker): Promise<Result> {
  return new Promise((resolve, reject) => {
    const fail = (why: string): void =>
      reject(new DrupeError(`a worker thread failed (${why}); try one thread`));
    worker.on("message", (report: WorkerReport<Result>) => {
      if ("limit" in report) reject(new LimitError(report.limit));
      else resolve(report.result);
    });
    worker.on("error", (error) => fail(error.message));
    worker.on("exit", (code) => fail(`exit code ${code}`));
  });
}

function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 2));
}

/** A failure is raised where the promise is awaited, which may be later or, after an error, never. */
function ignore(): void {}
