// Runs the command line again in a child process. V8 answers a full heap with a dump and an abort,
// which only another process can turn into a message. And only a new process takes the flags that
// WebAssembly needs under `ulimit -v`.
import { type IOType, spawn } from "node:child_process";
import { once } from "node:events";
import { fstatSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { isatty } from "node:tty";
import { LimitError } from "../base/errors.js";
import { succeeds } from "../io/bytes/system-errors.js";
import { writeAll } from "../io/bytes/targets.js";
import { SUPERVISION, type Supervision, type Workload } from "./prepare.js";
import { dieOf, SIGNALS } from "./signals.js";

const DUMP = /\s*(<--- Last few GCs|FATAL ERROR|^#$|terminate called)/m;
const NO_MEMORY = /out of memory|\bOOM\b|allocation failed|bad_alloc|invalid (array length|size)/i;
const WASM_PAGE = 1 << 16;
/** With less address space, one thread is the default. */
const ROOM_FOR_THREADS = 64 * 2 ** 30;

/** Ends this process as the child ends, unless that ran out of memory. */
export async function supervise(work: Workload, addressSpace: number): Promise<never> {
  const threads = work.threads ?? (addressSpace < ROOM_FOR_THREADS ? 1 : undefined);
  const stdio = descriptors();
  const columns = isatty(2) ? process.stderr.columns || 80 : undefined;
  const supervision: Supervision = { err: stdio.push(2) - 1, columns, threads };
  const env: NodeJS.ProcessEnv = { ...process.env, [SUPERVISION]: JSON.stringify(supervision) };
  const flags = [...process.execArgv];
  if (addressSpace < Infinity) {
    flags.push(...frugalFlags(addressSpace, threads ?? 8));
    // The C library otherwise reserves 64 MB for each of Node's threads.
    env.MALLOC_ARENA_MAX ??= "1";
  }
  const child = spawn(process.execPath, [...flags, ...process.argv.slice(1)], { stdio, env });
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);

  let dump: string | undefined;
  child.stderr?.on("data", (chunk: Buffer) => {
    const at = dump === undefined ? chunk.toString("latin1").search(DUMP) : 0;
    writeAll(2, at < 0 ? chunk : chunk.subarray(0, at));
    if (at >= 0) dump = (dump ?? "") + chunk.subarray(at);
  });
  const [code, signal] = await once(child, "close");
  for (const each of SIGNALS) process.off(each, forward);
  if (signal) removeTemporaryFiles(work.outputs, child.pid);
  if (signal && NO_MEMORY.test(dump ?? "")) {
    const advice =
      /heap/i.test(dump ?? "") && addressSpace === Infinity
        ? "NODE_OPTIONS=--max-old-space-size=MEGABYTES gives Node a larger heap"
        : "--threads 1 needs the least";
    throw new LimitError(`out of memory; ${advice}`);
  }
  if (dump) writeAll(2, Buffer.from(dump));
  return signal ? dieOf(signal) : process.exit(code);
}

/** Standard error is a pipe to us. Any descriptor that an argument names, as `<(...)` does, stays. */
function descriptors(): (IOType | number)[] {
  const stdio: (IOType | number)[] = ["inherit", "inherit", "pipe"];
  for (const arg of process.argv) {
    const fd = Number(/\/(?:dev|proc\/self)\/fd\/(\d{1,4})$/.exec(arg)?.[1] ?? 0);
    if (fd < 3 || !succeeds(() => fstatSync(fd))) continue;
    while (stdio.length <= fd) stdio.push("ignore");
    stdio[fd] = fd;
  }
  return stdio;
}

/**
 * With its trap handler V8 reserves 10 GB for each WebAssembly memory, and without it still as much
 * as that may grow to. So each thread gets a share, which leaves half for everything else.
 */
function frugalFlags(addressSpace: number, threads: number): string[] {
  const pages = Math.min(WASM_PAGE, Math.floor(addressSpace / (2 * threads + 1) / WASM_PAGE));
  const noTraps = "--disable-wasm-trap-handler";
  return process.allowedNodeEnvironmentFlags.has(noTraps)
    ? [noTraps, `--wasm-max-mem-pages=${pages}`]
    : [];
}

/** A process that was killed leaves its staged files, which have its id in their names. */
function removeTemporaryFiles(outputs: readonly string[], pid: number | undefined): void {
  const isStaged = new RegExp(`^\\..*\\.${pid}-\\w+\\.tmp$`);
  for (let path of outputs) {
    succeeds(() => (path = realpathSync(path)));
    succeeds(() => {
      for (const name of readdirSync(dirname(path))) {
        if (isStaged.test(name)) rmSync(join(dirname(path), name));
      }
    });
  }
}
