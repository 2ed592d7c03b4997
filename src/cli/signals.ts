// A signal handler only runs between pieces of synchronous work, so holding one makes Ctrl-C slow.
// One is held only while there are temporary files to remove, or a search to stop.
import { abandonOutputs, onPendingOutputs } from "../io/bytes/outputs.js";

const SIGNAL_NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };
type Signal = keyof typeof SIGNAL_NUMBERS;
const SIGNALS = Object.keys(SIGNAL_NUMBERS) as Signal[];

/** The reason of an `AbortSignal` that a signal has aborted. */
export class Interruption extends Error {
  readonly exitCode: number;

  constructor(signal: Signal) {
    super(`interrupted by ${signal}`);
    this.exitCode = 128 + SIGNAL_NUMBERS[signal];
  }
}

export class SignalGuard {
  private readonly beforeDeath: () => void;
  private readonly unsubscribe: () => void;
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;
  private isSearching = false;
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
    this.hold(false);
  }

  private hold(wanted: boolean): void {
    if (wanted === this.isHeld) return;
    this.isHeld = wanted;
    for (const signal of SIGNALS) process[wanted ? "on" : "off"](signal, this.handle);
  }

  private readonly handle = (signal: Signal): void => {
    const { isSearching } = this;
    this.isSearching = false;
    abandonOutputs();
    this.hold(false);
    this.controller.abort(new Interruption(signal));
    if (isSearching) return;
    this.beforeDeath();
    // Dying of the signal itself tells a shell to stop its loop as well.
    process.kill(process.pid, signal);
  };
}
