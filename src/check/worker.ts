// The entry point of a worker thread; see team.ts.
import { parentPort, workerData } from "node:worker_threads";
import { LimitError } from "../base/errors.js";
import { atOnce } from "../base/work.js";
import { BackwardCheck, type Marks } from "./backward.js";
import { ForwardCheck } from "./forward.js";
import type { WorkerMessage, WorkerSetup } from "./team.js";

const { task, engine, pagesDone } = workerData as WorkerSetup;
const check =
  task.direction === "forward" ? new ForwardCheck(task, engine) : new BackwardCheck(task, engine);

parentPort?.on("message", (message: WorkerMessage) => {
  try {
    if ("page" in message) {
      atOnce(check.feed(message.page, message.variables));
      Atomics.add(pagesDone, 0, 1);
      return;
    }
    const result =
      check instanceof ForwardCheck ? check.failures : atOnce(check.finish(message.marks as Marks));
    parentPort?.postMessage({ result });
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    parentPort?.postMessage({ limit: error.message });
    parentPort?.close();
  }
});
