// trim and check against drat-trim, which gets the untrimmed export of the same proof.
import { statSync } from "node:fs";
import type { Log } from "./logs.js";
import {
  geometricMean,
  have,
  printHeader,
  printRow,
  type Run,
  run,
  sideBySide,
  tool,
  work,
} from "./measure.js";

const VERIFIED = /s VERIFIED/;

type Name = "backward" | "trim1" | "trim2" | "forward" | "check1" | "check2";

export interface Timing {
  readonly log: Log;
  /** Whether most of its steps are loops. */
  readonly loopHeavy: boolean;
  readonly runs: Record<Name, Run>;
  /** The seconds that Node takes to start and do nothing. */
  readonly nodeStart: number;
}

const RATIOS: readonly [ours: Name, theirs: Name][] = [
  ["trim1", "backward"],
  ["trim2", "backward"],
  ["check1", "forward"],
  ["check2", "forward"],
];

function stepCounts(program: string, proof: string): Record<string, number> {
  return JSON.parse(run(tool("stats", program, proof, "--json", "--quiet")).output).result.proof
    .steps;
}

export function benchChecking(logs: readonly Log[], rounds: number): Timing[] {
  if (!have("the comparison with drat-trim", "drat-trim")) return [];
  printHeader("trim and check against drat-trim", [
    "Log",
    "Size (MB)",
    "`drat-trim -l` (s)",
    "trim, 1 thread (×)",
    "trim, 2 (×)",
    "`drat-trim -f` (s)",
    "check, 1 thread (×)",
    "check, 2 (×)",
    "Lemmas kept (×)",
    "Memory (MB)",
    "Memory (×)",
  ]);
  const timings = logs.map((log) => timeLog(log, rounds));
  const counted = timings.filter(({ runs }) => runs.backward.seconds >= 1);
  printHeader("Geometric means of the time ratios", [
    "Logs",
    "Count",
    "trim, 1 thread (×)",
    "trim, 2 (×)",
    "check, 1 thread (×)",
    "check, 2 (×)",
  ]);
  const short = timings.filter((timing) => !counted.includes(timing));
  for (const [label, group, addsStart] of [
    ["drat-trim needs a second or more", counted, false],
    ["Those without the loop-heavy ones", counted.filter(({ loopHeavy }) => !loopHeavy), false],
    ["drat-trim needs less", short, false],
    ["Those, with Node's start added to drat-trim", short, true],
  ] as const) {
    const ratio = ({ runs, nodeStart }: Timing, ours: Name, theirs: Name): number =>
      runs[ours].seconds / (runs[theirs].seconds + (addsStart ? nodeStart : 0));
    const means = RATIOS.map((names) => geometricMean(group.map((each) => ratio(each, ...names))));
    printRow([label, group.length, ...means]);
  }
  return timings;
}

function seconds(run: Run): number | string {
  return run.timedOut ? `over ${Math.floor(run.seconds)}` : run.seconds;
}

function timeLog(log: Log, rounds: number): Timing {
  const { program, proof } = log;
  const [cnf, drat, trimmed] = ["export.cnf", "export.drat", "trimmed"].map(work);
  run(tool("to-dimacs", program, proof, "-o", cnf, "--drat", drat), VERIFIED);
  const runs = sideBySide(
    {
      backward: ["drat-trim", cnf, drat, "-l", work("core.drat")],
      trim2: tool("trim", program, proof, "-o", trimmed, "--threads", "2"),
      trim1: tool("trim", program, proof, "-o", trimmed, "--threads", "1"),
      forward: ["drat-trim", cnf, drat, "-f"],
      check1: tool("check", program, proof, "--threads", "1"),
      check2: tool("check", program, proof, "--threads", "2"),
    },
    VERIFIED,
    rounds,
  );
  const theirCore = Number(/(\d+) of \d+ lemmas in core/.exec(runs.backward.output)?.[1]);
  const kept = stepCounts(program, trimmed).a;
  const steps = stepCounts(program, proof);
  const loopHeavy = steps.l + steps.u > steps.a;
  const [trim1, trim2, check1, check2] = RATIOS.map(
    ([ours, theirs]) => runs[ours].seconds / runs[theirs].seconds,
  );
  printRow([
    loopHeavy ? `${log.name} (loops)` : log.name,
    Math.round(statSync(proof).size / 1e6),
    seconds(runs.backward),
    trim1,
    trim2,
    seconds(runs.forward),
    check1,
    check2,
    kept / theirCore,
    Math.round(runs.trim1.megabytes),
    runs.trim1.megabytes / runs.backward.megabytes,
  ]);
  const { idle } = sideBySide({ idle: [process.execPath, "-e", "0"] }, undefined, rounds);
  return { log, loopHeavy, runs, nodeStart: idle.seconds };
}

/** What the richer outputs cost over a plain trim. */
export function benchWriters(logs: readonly Log[], rounds: number): void {
  printHeader("Conversion and export against trim", [
    "Log",
    "trim (s)",
    "`convert --to full --trim` (×)",
    "`to-dimacs --trim --lrat` (×)",
  ]);
  for (const { name, program, proof } of logs) {
    const { trim, convert, lrat } = sideBySide(
      {
        trim: tool("trim", program, proof, "-o", work("trimmed")),
        convert: tool("convert", program, proof, "--to", "full", "--trim", "-o", work("trimmed")),
        lrat: tool(
          "to-dimacs",
          program,
          proof,
          "--trim",
          "-o",
          work("export.cnf"),
          "--lrat",
          work("export.lrat"),
        ),
      },
      VERIFIED,
      rounds,
    );
    printRow([name, trim.seconds, convert.seconds / trim.seconds, lrat.seconds / trim.seconds]);
  }
}
