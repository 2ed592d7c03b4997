import type { Progress } from "../base/progress.js";
import type { Channel } from "./terminal.js";

/** Work that ends sooner than this shows no bar. */
const FIRST_DRAW_MS = 200;
const REDRAW_MS = 100;
const BAR_WIDTH = 20;

/** One line on a terminal. It is drawn from `update`, since timers do not fire during the work. */
export class ProgressBar {
  private readonly channel: Channel;
  private readonly now: () => number;
  private nextDraw: number;
  private drawn = 0;
  /** Where the current phase was first seen, which is what its rate is measured from. */
  private start = { phase: "", done: 0, time: 0 };
  private latest = 0;

  constructor(channel: Channel, now: () => number = Date.now) {
    this.channel = channel;
    this.now = now;
    this.nextDraw = now() + FIRST_DRAW_MS;
  }

  update(progress: Progress): void {
    const { phase, done } = progress;
    const time = this.now();
    if (phase !== this.start.phase || done < this.latest) this.start = { phase, done, time };
    this.latest = done;
    // The first updates of a phase come in a burst, whose rate means nothing.
    if (time < this.nextDraw || time < this.start.time + REDRAW_MS) return;
    const columns = this.channel.columns();
    this.nextDraw = columns === undefined ? Infinity : time + REDRAW_MS;
    if (columns === undefined) return;
    const rate = (1000 * (done - this.start.done)) / (time - this.start.time);
    const line = describe(progress, rate, columns - 1);
    // Padding needs no escape sequence, so it also works on a dumb terminal.
    this.channel.write(`\r${line.padEnd(Math.min(this.drawn, columns - 1))}`);
    this.drawn = line.length;
  }

  clear(): void {
    if (this.drawn > 0) this.channel.write(`\r${" ".repeat(this.drawn)}\r`);
    this.drawn = 0;
  }
}

function describe({ phase, unit, done, total }: Progress, rate: number, width: number): string {
  const speed = `${amount(rate, unit)}/s`;
  if (!total) return `${phase}  ${amount(done, unit)}  ${speed}`.slice(0, width);
  const share = Math.max(0, Math.min(1, done / total));
  const left = rate > 0 ? `  ${duration((total * (1 - share)) / rate)} left` : "";
  const figures = `${Math.floor(100 * share)}%  ${speed}${left}`;
  const bar = "#".repeat(Math.floor(BAR_WIDTH * share)).padEnd(BAR_WIDTH, "-");
  const line = `${phase} [${bar}] ${figures}`;
  return line.length <= width ? line : `${phase} ${figures}`.slice(0, width);
}

function amount(value: number, unit: Progress["unit"]): string {
  const power = Math.max(0, Math.min(3, Math.floor(Math.log10(value) / 3)));
  const digits = (value / 1000 ** power).toFixed(power === 0 ? 0 : 1);
  const prefix = ["", "k", "M", "G"][power];
  return unit === "bytes" ? `${digits} ${prefix}B` : `${digits}${prefix} ${unit}`;
}

function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole}s`;
  if (whole < 3600) return `${Math.floor(whole / 60)}m ${whole % 60}s`;
  return `${Math.floor(whole / 3600)}h ${Math.floor((whole % 3600) / 60)}m`;
}
