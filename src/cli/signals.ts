// A signal handler only runs between pieces of synchronous work, so holding one makes Ctrl-C slow.
// One is held only while there are temporary files to remove, or a search to stop.
import { constants } from "node:os";
import { abandonOutputs, onPendingOutputs } from "../io/bytes/outputs.js";

type Signal = NodeJS.Signals;

/** Those that end a process by default, and that people or schedulers send. */
export const SIGNALS = (
  ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGXCPU", "SIGALRM", "SIGVTALRM", "SIGUSR2"] as const
).filter((signal) => signal in constants.signals);

/** A signal to the process group comes once more by way of the supervisor. */
const ECHO_MS = 500;

/** Dying of the signal itself tells a shell to stop its loop as well. Two would dump core. */
export function dieOf(signal: Signal): never {
  if (signal !== "SIGQUIT" && signal !== "SIGXCPU") process.kill(process.pid, signal);
  process.exit(128 + constants.signals[signal]);
}

/** The reason of an `AbortSignal` that a signal has aborted. */
export class Interruption extends Error {
  readonly exitCode: number;

  constructor(signal: Signal) {
    super(`interrupted by ${signal}`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

export class SignalGuard {
  private readonly beforeDeath: () => void;
  private readonly unsubscribe: () => void;
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;
  private isSearching = false;
  private firstSignal: number | undefined;
  private isHeld = false;

  constructor(beforeDeath: () => void) {
    this.beforeDeath = beforeDeath;
    this.unsubscribe = onPendingOutputs((pending) => this.hold(pending || this.isSearching));
  }

  /** From now on the first signal only aborts `signal`, and a second one ends the process. */
  stopSearch(): void {
    this.isSearching = true;
    this.hold(true);
  }

  release(): void {
    this.unsubscribe();
    if (this.firstSignal === undefined) this.hold(false);
  }

  private hold(wanted: boolean): void {
    if (wanted === this.isHeld) return;
    this.isHeld = wanted;
    for (const signal of SIGNALS) process[wanted ? "on" : "off"](signal, this.handle);
  }

  private readonly handle = (signal: Signal): void => {
    this.firstSignal ??= Date.now();
    abandonOutputs();
    this.controller.abort(new Interruption(signal));
    if (this.isSearching && Date.now() - this.firstSignal < ECHO_MS) return;
    this.hold(false);
    this.beforeDeath();
    dieOf(signal);
  };
}
