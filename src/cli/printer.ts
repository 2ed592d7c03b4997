// Decides which stream each kind of text goes to.
import { describeRejection } from "../base/errors.js";
import type { Progress } from "../base/progress.js";
import { printable } from "../model/names.js";
import type { Report } from "../reports.js";
import { ProgressBar } from "./progress-bar.js";
import type { Outcome } from "./subcommand.js";
import { type Channel, type Colour, paint, type Terminal } from "./terminal.js";
import { VERDICTS } from "./verdicts.js";

export class Printer {
  json = false;
  quiet = false;
  readonly warnings: string[] = [];
  private readonly terminal: Terminal;
  private readonly bar: ProgressBar;
  /** Takes the verdict and the answer, or the report. */
  private main: Channel;
  /** A bar would get mixed up with a result on the same terminal. */
  private hidesProgress = false;

  constructor(terminal: Terminal) {
    this.terminal = terminal;
    this.bar = new ProgressBar(terminal.err);
    this.main = terminal.out;
  }

  /** Leaves standard output to a result. */
  yieldStandardOutput(): void {
    this.main = this.terminal.err;
    this.hidesProgress = this.terminal.out.columns() !== undefined;
  }

  progress(progress: Progress): void {
    if (!this.quiet && !this.hidesProgress) this.bar.update(progress);
  }

  clearProgress(): void {
    this.bar.clear();
  }

  /** A line of the summary that cannot wait until the end. */
  note(line: string): void {
    if (this.quiet || this.json) return;
    this.bar.clear();
    this.terminal.err.write(lines([printable(line)]));
  }

  warn(message: string): void {
    this.warnings.push(message);
    this.message("warning", "yellow", message);
  }

  finish(outcome: Outcome, report: Report): void {
    const { verdict, answer = [], summary = [] } = outcome;
    const { main, terminal } = this;
    this.bar.clear();
    if (this.json) main.write(`${printableJson(report)}\n`);
    else {
      if (!this.quiet && summary.length > 0) terminal.err.write(lines(summary.map(printable)));
      const label = verdict && VERDICTS[verdict];
      const first = label ? [paint(terminal, main, label.colour, `s ${label.text}`)] : [];
      const rest = answer.flatMap(printableLines);
      if (label || rest.length > 0) main.write(lines([...first, ...rest]));
    }
    this.complain(outcome);
  }

  complain({ rejection, error }: Outcome): void {
    if (rejection) this.message("rejected", "red", describeRejection(rejection));
    if (rejection?.hint) this.message("hint", "yellow", rejection.hint);
    if (error) this.message("error", "red", error.message);
  }

  private message(label: string, colour: Colour, text: string): void {
    const { terminal } = this;
    // The report has the message too, and must be alone on its stream.
    if (this.json && this.main === terminal.err) return;
    this.bar.clear();
    const prefix = paint(terminal, terminal.err, colour, `${label}:`);
    // Later lines are indented, so that nothing quoted can pass for a verdict.
    terminal.err.write(`${prefix} ${printableLines(text).join("\n  ")}\n`);
  }
}

function lines(texts: readonly string[]): string {
  return `${texts.join("\n")}\n`;
}

/** Names come from files, and must not be able to steer a terminal, even by way of a pipe. */
function printableLines(text: string): string[] {
  return text.split("\n").map((line) => line.split("\t").map(printable).join("\t"));
}

/** `JSON.stringify` leaves some controls as they are. */
function printableJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
