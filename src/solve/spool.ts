// Holds steps back until it is known which are needed, and what has to precede them: in memory at
// first, and then in a temporary file that has no name, so that nothing is left behind however the
// process ends.
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LimitError } from "../base/errors.js";
import { IntList } from "../base/int-list.js";
import type { StepCode, StepSink } from "../model/steps.js";

const PAGE_LENGTH = 1 << 16;

export class Spool implements StepSink {
  /** Whole steps, each as its code, a count and that many numbers. */
  private readonly page = new IntList();
  /** The earlier pages: first the places of those in the file, and then those that it refused. */
  private readonly earlier: ({ position: number; length: number } | Int32Array)[] = [];
  private file: number | undefined;
  private fileSize = 0;
  private isRefused = false;
  private readonly onWarning: ((message: string) => void) | undefined;

  /** With `onWarning`, what cannot be written stays in memory. Without, that is an error. */
  constructor(onWarning?: (message: string) => void) {
    this.onWarning = onWarning;
  }

  step(code: StepCode, numbers: ArrayLike<number>, count: number = numbers.length): void {
    this.makeRoom(2 + count);
    this.page.push(code);
    this.page.push(count);
    this.page.pushAll(numbers, 0, count);
  }

  /** Takes whole steps, in the form of a page. */
  append(steps: Int32Array): void {
    this.makeRoom(steps.length);
    this.page.append(steps);
  }

  /** Each is a view that lasts until the next. */
  *pages(order: "forward" | "backward"): Generator<Int32Array> {
    if (this.earlier.length === 0) return yield this.page.view();
    this.makeRoom(Infinity);
    for (const page of order === "forward" ? this.earlier : this.earlier.toReversed()) {
      yield page instanceof Int32Array ? page : this.read(page.position, page.length);
    }
  }

  /** Also gives up the file. */
  clear(): void {
    this.page.clear();
    this.earlier.length = 0;
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
    this.fileSize = 0;
  }

  private makeRoom(count: number): void {
    const { page } = this;
    if (page.length === 0 || page.length + count <= PAGE_LENGTH) return;
    if (!this.isRefused) this.write(page.view());
    if (this.isRefused) this.earlier.push(page.view().slice());
    page.clear();
  }

  private write(steps: Int32Array): void {
    try {
      this.file ??= openNameless();
      writeFileSync(this.file, steps);
      this.earlier.push({ position: this.fileSize, length: steps.length });
      this.fileSize += steps.byteLength;
    } catch (error) {
      const problem = `the proof cannot wait in ${tmpdir()} (${(error as Error).message})`;
      if (!this.onWarning) throw new LimitError(`${problem}; set TMPDIR`);
      this.onWarning(`${problem}, so it waits in memory; set TMPDIR`);
      this.isRefused = true;
    }
  }

  private read(position: number, length: number): Int32Array {
    const steps = this.page.data.subarray(0, length);
    for (let done = 0; done < steps.byteLength; ) {
      done += readSync(this.file as number, steps, done, steps.byteLength - done, position + done);
    }
    return steps;
  }
}

function openNameless(): number {
  const folder = mkdtempSync(join(tmpdir(), "drupe-"));
  try {
    return openSync(join(folder, "steps"), "w+");
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
