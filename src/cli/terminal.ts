// All that the command line needs of the process, so that tests can stand in for it.
import { fstatSync, statSync } from "node:fs";
import { outputFailure } from "../io/bytes/destinations.js";
import type { Destination } from "../io/bytes/outputs.js";
import type { Source } from "../io/bytes/source.js";
import { writeAll } from "../io/bytes/targets.js";
import { prepare, SUPERVISION, type Supervision, type Workload } from "./prepare.js";

export interface Channel {
  /** Returns once the text is out, since the process ends without waiting. */
  write(text: string): void;
  /** The width of the terminal, or undefined if it is not one. */
  columns(): number | undefined;
}

export interface Terminal {
  readonly out: Channel;
  readonly err: Channel;
  /** What "-" stands for as an input, and as an output. */
  readonly stdin: Source;
  readonly stdout: Destination;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Present where the process is the command's own. */
  readonly prepare?: (work: Workload) => Promise<void>;
  /** In place of the default for `--threads`. */
  readonly threads?: number;
}

export function processTerminal(): Terminal {
  const supervision: Supervision | undefined =
    JSON.parse(process.env[SUPERVISION] ?? "null") ?? undefined;
  // A grounder's script may run this command too.
  delete process.env[SUPERVISION];
  return {
    out: channel(1),
    err: supervision
      ? { ...channel(supervision.err), columns: () => supervision.columns }
      : channel(2),
    stdin: "-",
    stdout: "-",
    env: process.env,
    prepare: (work) => prepare(work, supervision),
    threads: supervision?.threads,
  };
}

function channel(fd: number): Channel {
  const name = fd === 1 ? "stdout" : "stderr";
  return {
    write(text) {
      try {
        writeAll(fd, Buffer.from(text));
      } catch (cause) {
        // There is nowhere to report a failure of standard error.
        if (fd === 1) throw outputFailure(`<${name}>`, cause);
      }
    },
    columns: () =>
      mayBeTerminal(fd) && process[name].isTTY ? process[name].columns || 80 : undefined,
  };
}

/** Touching `process.stdout` loads Node's streams, and makes a pipe non-blocking. */
function mayBeTerminal(fd: number): boolean {
  if (process.platform === "win32") return true;
  const stats = fstatSync(fd);
  const nullDevice = statSync("/dev/null", { throwIfNoEntry: false });
  return stats.isCharacterDevice() && stats.rdev !== nullDevice?.rdev;
}

const COLOURS = { red: 31, green: 32, yellow: 33 };
export type Colour = keyof typeof COLOURS;

export function paint({ env }: Terminal, channel: Channel, colour: Colour, text: string): string {
  const isPlain = env.NO_COLOR || env.TERM === "dumb" || channel.columns() === undefined;
  return isPlain ? text : `\x1b[${COLOURS[colour]}m${text}\x1b[0m`;
}
