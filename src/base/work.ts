// Long synchronous work that lets the event loop turn, where signals and timers arrive.
import type { ProgressListener } from "./progress.js";

/** What every long call takes. */
export interface WorkOptions {
  /** Once it is aborted, the call throws its reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: ProgressListener;
}

/** A computation that yields every millisecond or so, at points where it can wait or be dropped. */
export type Work<Result = void> = Generator<void, Result, void>;

/** Loops over rules or steps yield once in this many rounds. */
export const STRIDE = 4096;

/** Such a loop. Its body is a plain function, which V8 compiles sooner than a generator. */
export function* inStrides(count: number, body: (index: number) => void): Work {
  for (let start = 0; start < count; start += STRIDE) {
    repeat(start, Math.min(count, start + STRIDE), body);
    yield;
  }
}

function repeat(start: number, end: number, body: (index: number) => void): void {
  for (let index = start; index < end; index++) body(index);
}

/** In milliseconds. The first use of `performance.now` would load a dozen of Node's modules. */
export function now(): number {
  return 1000 * process.uptime();
}

const MILLISECONDS_BETWEEN_BREAKS = 30;
/** Shared, so that a chain of short calls takes breaks as one long call does. */
let lastBreak = now();

export function isBreakDue(): boolean {
  return now() - lastBreak >= MILLISECONDS_BETWEEN_BREAKS;
}

/** Lets the event loop turn if it has not for a while, and then heeds the signal. */
export async function breathe(signal?: AbortSignal): Promise<void> {
  if (isBreakDue()) {
    await new Promise((resolve) => setImmediate(resolve));
    lastBreak = now();
  }
  signal?.throwIfAborted();
}

/** Runs the work with breaks, and calls `onBreak` before each. */
export async function pace<Result>(
  work: Work<Result>,
  signal?: AbortSignal,
  onBreak?: () => void,
): Promise<Result> {
  signal?.throwIfAborted();
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (!isBreakDue()) continue;
    onBreak?.();
    await breathe(signal);
  }
}

/** Runs the work without a break. */
export function atOnce<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
