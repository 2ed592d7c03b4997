// Fits the process to the command. It can do so only by flags, which is why the library does not.
import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";

export interface Workload {
  readonly operands: readonly string[];
  readonly outputs: readonly string[];
  readonly threads?: number;
}

/** What a child process is told by its supervisor. */
export interface Supervision {
  /** The descriptor of the real standard error, and its width if it is a terminal. */
  readonly err: number;
  readonly columns?: number;
  readonly threads?: number;
}

export const SUPERVISION = "DRUPE_SUPERVISION";

/** A smaller input is checked before the optimizing compiler starts. */
const WARM_BYTES = 60_000;
/** A ground program below this size stays far from the default heap limit, and so does a proof of ten times that. */
const SAFE_BYTES = 64_000_000;

/** Runs the command in a child process if it needs one, and then does not return. */
export async function prepare(work: Workload, supervision?: Supervision): Promise<void> {
  const bytes = work.operands.reduce((sum, path) => sum + sizeOf(path), 0);
  if (supervision) endWithParent();
  else {
    const addressSpace = softLimit("address space");
    const hasOwnHeap = /old.space|heap.size/.test(
      `${process.execArgv} ${process.env.NODE_OPTIONS}`,
    );
    const isLimited = hasOwnHeap || addressSpace < Infinity || softLimit("cpu time") < Infinity;
    const isLarge = sizeOf(work.operands[0]) > SAFE_BYTES || bytes > 10 * SAFE_BYTES;
    if (isLimited || isLarge || mayGrow(work.operands[0])) {
      await (await import("./supervisor.js")).supervise(work, addressSpace);
    }
  }
  if (bytes < WARM_BYTES || work.operands.length === 1) return;
  // With V8's default budget, compiling the checker's typed-array code takes longer than checking a
  // proof of a few megabytes, and long runs measure the same either way.
  (await import("node:v8")).setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
}

/** A pipe may hold anything. What is wrong with a path is for its reader to say. */
function sizeOf(path: string): number {
  try {
    const stats = path === "-" ? undefined : statSync(path);
    return stats?.isFile() ? stats.size : Infinity;
  } catch {
    return 0;
  }
}

/** Whether the size of this regular file says little, as that of an archive or a source file does. */
function mayGrow(path: string): boolean {
  try {
    const [fd, start] = [openSync(path, "r"), Buffer.alloc(4)];
    readSync(fd, start, 0, start.length, 0);
    closeSync(fd);
    return !/^(asp |\d+ \d)/.test(start.toString("latin1"));
  } catch {
    return false;
  }
}

/** As `ulimit` sets it, in bytes or seconds. Only Linux tells. */
function softLimit(resource: string): number {
  try {
    const limits = readFileSync("/proc/self/limits", "utf8");
    return Number(new RegExp(`^Max ${resource} +(\\d+)`, "m").exec(limits)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** A supervisor that is killed outright cannot pass the signal on. */
function endWithParent(): void {
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && process.kill(process.pid, "SIGTERM"), 200).unref();
}
