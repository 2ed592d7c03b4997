// Holds steps back until what has to precede them is known: in memory at first, and then in a
// temporary file that has no name, so that nothing is left behind however the process ends.
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LimitError } from "../base/errors.js";
import { IntList } from "../base/int-list.js";
import { STRIDE, type Work } from "../base/work.js";
import type { StepCode, StepSink } from "../model/steps.js";
import { sendStep } from "./engine.js";

export class Spool implements StepSink {
  /** Whole steps, each as its code, a count and that many numbers. */
  private readonly page = new IntList();
  private readonly pageLength: number;
  /** The lengths of the pages in the file. */
  private readonly lengths: number[] = [];
  private file: number | undefined;

  constructor(pageLength = 1 << 18) {
    this.pageLength = pageLength;
  }

  step(code: StepCode, numbers: ArrayLike<number>, count: number = numbers.length): void {
    const { page } = this;
    if (page.length > 0 && page.length + 2 + count > this.pageLength) this.spill();
    page.push(code);
    page.push(count);
    page.pushAll(numbers, 0, count);
  }

  *sendTo(sink: StepSink): Work {
    const { page, file } = this;
    if (file === undefined) return yield* send(page.view(), sink);
    this.spill();
    let position = 0;
    for (const length of this.lengths) {
      const steps = page.data.subarray(0, length);
      for (let done = 0; done < steps.byteLength; ) {
        done += readSync(file, steps, done, steps.byteLength - done, position + done);
      }
      position += steps.byteLength;
      yield* send(steps, sink);
    }
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }

  private spill(): void {
    try {
      this.file ??= openNameless();
      writeFileSync(this.file, this.page.view());
    } catch (error) {
      const cause = (error as Error).message;
      throw new LimitError(`the proof cannot wait in ${tmpdir()} (${cause}); set TMPDIR`);
    }
    this.lengths.push(this.page.length);
    this.page.clear();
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

function* send(steps: Int32Array, sink: StepSink): Work {
  for (let at = 0, sent = 0; at < steps.length; at += 2 + steps[at + 1]) {
    sendStep(steps, at, sink);
    if (++sent % STRIDE === 0) yield;
  }
}
