// Runs whole processes and times them.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export const CORPUS = process.env.DRUPE_CORPUS ?? here("../../shared/corpus");
const WORK = process.env.DRUPE_BENCH_WORK ?? here("work");
export const DOCS = here("../docs");
mkdirSync(WORK, { recursive: true });

export type Command = readonly string[];

export const work = (name: string): string => join(WORK, name);

/** Makes a file once. A run that is cut short leaves nothing under the final name. */
export function cached(name: string, make: (path: string) => void): string {
  if (!existsSync(work(name))) {
    make(work("partial"));
    renameSync(work("partial"), work(name));
  }
  return work(name);
}

export function tool(...args: string[]): Command {
  return [process.execPath, here("../bin/drupe-tool.js"), ...args];
}

/** Whether the tools are on PATH. It says which are not. */
export function have(purpose: string, ...names: string[]): boolean {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const isThere = (name: string): boolean =>
    name === "corpus"
      ? existsSync(CORPUS)
      : folders.some((folder) => existsSync(join(folder, name)));
  const missing = names.filter((name) => !isThere(name));
  if (missing.length > 0) console.log(`Skipping ${purpose}: no ${missing.join(", no ")}.\n`);
  return missing.length === 0;
}

export interface Run {
  readonly seconds: number;
  /** Peak resident memory, or NaN without GNU time. */
  readonly megabytes: number;
  readonly output: string;
  readonly timedOut: boolean;
}

const GNU_TIME = existsSync("/usr/bin/time") && process.platform === "linux";
// Extra certificates slow every start of Node, which would flatter the start-up ratio.
const { NODE_EXTRA_CA_CERTS: _, ...ENVIRONMENT } = process.env;

/** Runs a command, and fails unless its output matches or it runs out of time. */
export function run(command: Command, expected: RegExp = /^/, limitSeconds?: number): Run {
  const limited = limitSeconds ? ["timeout", `${limitSeconds}`, ...command] : command;
  const [program, ...args] = GNU_TIME
    ? ["/usr/bin/time", "-f", "%M", "-o", work("rss"), ...limited]
    : limited;
  const start = performance.now();
  const result = spawnSync(program, args, {
    encoding: "utf8",
    env: ENVIRONMENT,
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  const output = result.stdout + result.stderr;
  const timedOut = result.status === 124;
  // Solvers answer with 10, 20 or 30, and drat-trim's code means nothing.
  const failed =
    result.error || result.status === null || (expected.source === "^" && result.status !== 0);
  if (!timedOut && (failed || !expected.test(output))) {
    throw new Error(`${command.join(" ")} failed:\n${output.slice(-2000)}`);
  }
  const kilobytes = GNU_TIME ? readFileSync(work("rss"), "utf8").trim().split("\n").at(-1) : "NaN";
  return { seconds, megabytes: Number(kilobytes) / 1024, output, timedOut };
}

/** A run that is stopped here is reported with this time, which then understates the true one. */
const LIMIT_SECONDS = 90;

/** A round this long is steady enough by itself. */
const LONG_ROUND_SECONDS = 20;

/** The median run of each command. They take turns, so that drift in the machine meets all alike. */
export function sideBySide<Name extends string>(
  commands: Record<Name, Command>,
  expected: RegExp | undefined,
  rounds: number,
): Record<Name, Run> {
  const names = Object.keys(commands) as Name[];
  const round = (): Run[] => names.map((name) => run(commands[name], expected, LIMIT_SECONDS));
  const runs = [round()];
  const isLong = runs[0].reduce((sum, { seconds }) => sum + seconds, 0) > LONG_ROUND_SECONDS;
  while (runs.length < rounds && !isLong) runs.push(round());
  const medians = names.map((name, index) => [name, median(runs.map((all) => all[index]))]);
  return Object.fromEntries(medians) as Record<Name, Run>;
}

export function median(runs: readonly Run[]): Run {
  return runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

/** Runs a command with its standard output going to a file. */
export function into(file: string, command: Command): Command {
  return ["sh", "-c", 'file="$1"; shift; exec "$@" > "$file"', "sh", file, ...command];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function printHeader(title: string, columns: readonly string[]): void {
  console.log(`\n### ${title}\n`);
  printRow(columns);
  printRow(columns.map((_, index) => (index === 0 ? "---" : "--:")));
}

export function printRow(cells: readonly (string | number)[]): void {
  const spell = (cell: string | number): string =>
    typeof cell === "string"
      ? cell
      : Number.isNaN(cell)
        ? "unknown"
        : cell.toFixed(Number.isInteger(cell) || cell >= 100 ? 0 : 2);
  console.log(`| ${cells.map(spell).join(" | ")} |`);
}
