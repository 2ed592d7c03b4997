import type { Option } from "commander";
import type { Rejection } from "../base/errors.js";
import type { CommandName, CommandResult, Report, Verdict } from "../reports.js";
import type { Job } from "../tasks/job.js";
import type { SignalGuard } from "./signals.js";

/** One command. `Flags` has its options and operands, by their names, and what every task takes. */
export interface Subcommand<Name extends CommandName = CommandName, Flags = object> {
  /** One line, for the list of commands. */
  readonly summary: string;
  /** What its own help adds to that. */
  readonly details?: string;
  /** `<program>`, which may be several files, and perhaps a last one such as `[proof]`. */
  readonly operands: Readonly<Record<string, string>>;
  /** Whether a folder may stand for all the operands. */
  readonly takesFolder?: boolean;
  options(): Option[];
  /** Whole command lines. */
  readonly examples: readonly string[];
  /** The options that name files to read, beside the operands, and those that name files to write. */
  readonly reads?: readonly string[];
  readonly writes?: readonly string[];
  /** Drops `output`, and sets `isDropped`, where it would go to a terminal unasked. */
  readonly sparesTerminal?: boolean;
  run(job: Job, flags: Flags, signals: SignalGuard): Promise<Outcome<Name>>;
}

/** How a command ended. */
export interface Outcome<Name extends CommandName = CommandName> {
  readonly verdict?: Verdict;
  /** By default the verdict's. */
  readonly exitCode?: number;
  /** For the JSON report. */
  readonly result: CommandResult<Name> | null;
  /** Lines that were asked for, which follow the verdict. */
  readonly answer?: readonly string[];
  /** Lines for standard error, which --quiet drops. */
  readonly summary?: readonly string[];
  /** What was written apart from the job's files, by role. */
  readonly outputs?: Readonly<Record<string, string>>;
  readonly rejection?: Rejection;
  readonly error?: NonNullable<Report["error"]>;
}
