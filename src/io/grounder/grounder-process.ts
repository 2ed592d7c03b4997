import { type ChildProcessByStdio, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter } from "node:path";
import type { Readable } from "node:stream";
import { forget, remember } from "../bytes/leftovers.js";
import { describeSystemError } from "../bytes/system-errors.js";
import type { Grounder } from "./find-grounder.js";

const MAX_MESSAGE_BYTES = 1 << 20;

/** A running grounder. */
export class GrounderProcess {
  readonly output: Readable;
  /** Settles when it has ended: with what went wrong, such as "exited with code 1", if anything. */
  readonly ended: Promise<string | undefined>;
  private readonly child: ChildProcessByStdio<null, Readable, Readable>;
  private readonly said: Buffer[] = [];
  private saidBytes = 0;

  constructor(grounder: Grounder, operands: readonly string[], includeFolders: readonly string[]) {
    const CLINGOPATH = [...includeFolders, process.env.CLINGOPATH].filter(Boolean).join(delimiter);
    const child = spawn(grounder.path, [...grounder.flags, ...operands], {
      stdio: ["ignore", "pipe", "pipe"],
      env: CLINGOPATH ? { ...process.env, CLINGOPATH } : process.env,
    });
    remember(this);
    this.child = child;
    this.output = child.stdout;
    child.stderr.on("data", (chunk: Buffer) => {
      this.said.push(chunk);
      this.saidBytes += chunk.length;
      // The first messages say the most, and the last whether it failed.
      while (this.saidBytes > MAX_MESSAGE_BYTES && this.said.length > 2) {
        this.saidBytes -= this.said.splice(1, 1)[0].length;
      }
    });
    this.ended = new Promise((resolve) => {
      child.on("error", (error) => resolve(`could not be run: ${describeSystemError(error)}`));
      child.on("close", (code, signal) => {
        if (signal) resolve(`was killed by ${signal}`);
        else resolve(code === 0 ? undefined : `exited with code ${code}`);
      });
    });
  }

  /** What it has written to standard error. */
  get messages(): Buffer {
    return Buffer.concat(this.said);
  }

  discard(): void {
    const { child } = this;
    if (child.pid && child.exitCode === null && child.signalCode === null) killTree(child.pid);
    child.stdout.destroy();
    child.stderr.destroy();
    forget(this);
  }
}

/**
 * A grounder may be a script that starts the real one. It gets no process group of its own, since
 * it must also die with ours. Where /proc does not list children, only the process itself is ended.
 */
function killTree(pid: number): void {
  let children: string[] = [];
  try {
    children = readFileSync(`/proc/${pid}/task/${pid}/children`, "latin1").match(/\d+/g) ?? [];
  } catch {}
  try {
    process.kill(pid, "SIGKILL");
  } catch {}
  for (const child of children) killTree(Number(child));
}
