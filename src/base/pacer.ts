const MILLISECONDS_BETWEEN_BREAKS = 30;

/** Lets long synchronous work give way to the event loop, where signals and timers arrive. */
export class Pacer {
  private lastBreak = performance.now();

  get breakIsDue(): boolean {
    return performance.now() - this.lastBreak >= MILLISECONDS_BETWEEN_BREAKS;
  }

  async takeBreak(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    this.lastBreak = performance.now();
  }
}
