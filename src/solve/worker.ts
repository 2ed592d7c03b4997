// The entry point of the solver's thread; see thread.ts.
import { parentPort, workerData } from "node:worker_threads";
import { LimitError } from "../base/errors.js";
import { Directives } from "../model/directives.js";
import { Program } from "../model/program.js";
import { ProofBuilder } from "../model/proof.js";
import type { StepSink } from "../model/steps.js";
import { solve } from "./prove.js";
import type { Report, Request } from "./thread.js";

/** How many numbers may wait for the reader before the search does. */
const BACKLOG = 1 << 24;
const NUMBERS_IN_A_REPORT = 1 << 16;

const unread = workerData as Int32Array;
const report = (message: Report): void => parentPort?.postMessage(message);

parentPort?.on("message", async ({ parts, options }: Request) => {
  const builder = new ProofBuilder();
  let numbers = 0;
  const flush = (): void => {
    for (const page of builder.takePages()) {
      Atomics.add(unread, 0, page.length);
      report({ page });
    }
    numbers = 0;
    while (Atomics.load(unread, 0) > BACKLOG) Atomics.wait(unread, 0, Atomics.load(unread, 0), 5);
  };
  const sink: StepSink = {
    step(code, step, count = step.length) {
      builder.step(code, step, count);
      numbers += count;
      if (numbers > NUMBERS_IN_A_REPORT) flush();
    },
  };
  try {
    const program = new Program({ ...parts, directives: new Directives() });
    const result = await solve(program, {
      ...options,
      sink,
      onProgress(progress) {
        flush();
        report({ progress });
      },
    });
    if (result.status === "inconsistent") flush();
    report({ result });
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    report({ limit: error.message });
  }
});
