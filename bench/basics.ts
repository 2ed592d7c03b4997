// Start-up, reading, and normalize.
import { statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ground, type Log } from "./logs.js";
import {
  CORPUS,
  cached,
  have,
  into,
  printHeader,
  printRow,
  run,
  sideBySide,
  tool,
  work,
} from "./measure.js";

const sample = (name: string): string =>
  fileURLToPath(new URL(`../samples/${name}`, import.meta.url));

export function benchStartUp(): void {
  const { node, check } = sideBySide(
    {
      node: [process.execPath, "-e", "0"],
      check: tool("check", sample("paper.sm"), sample("paper.drupe")),
    },
    undefined,
    41,
  );
  printHeader("Start-up", ["`node -e 0` (ms)", "`check` on the paper's example (ms)", "Time (×)"]);
  printRow([
    Math.round(1000 * node.seconds),
    Math.round(1000 * check.seconds),
    check.seconds / node.seconds,
  ]);
}

/** `stats` reads every step and does nothing else with it. Start-up is part of the time. */
export function benchReading(logs: readonly Log[], rounds: number): void {
  printHeader("Reading a proof", ["Log", "Size (MB)", "Speed (MB/s)"]);
  for (const { name, program, proof } of logs.filter((log) => statSync(log.proof).size > 100e6)) {
    const megabytes = statSync(proof).size / 1e6;
    const { stats } = sideBySide({ stats: tool("stats", program, proof) }, undefined, rounds);
    printRow([name, Math.round(megabytes), Math.round(megabytes / stats.seconds)]);
  }
}

export function benchNormalize(rounds: number): void {
  if (!have("normalize against lpconvert", "corpus", "gringo", "lpconvert")) return;
  const source = join(CORPUS, "encodings", "pigeons.lp");
  const programs = {
    smodels: ground(["pigeons", { n: 126 }]),
    aspif: cached("pigeons-126.aspif", (path) =>
      run(into(path, ["gringo", "-c", "n=126", source])),
    ),
  };
  printHeader("normalize on a million rules", [
    "Format",
    "lpconvert (s)",
    "normalize (s)",
    "Time (×)",
    "Memory (MB)",
  ]);
  for (const [format, program] of Object.entries(programs)) {
    const { lpconvert, normalize } = sideBySide(
      {
        lpconvert: into(work("converted"), ["lpconvert", program]),
        normalize: tool("normalize", program, "-o", work("normalized")),
      },
      undefined,
      rounds,
    );
    const { seconds, megabytes } = normalize;
    printRow([
      format,
      lpconvert.seconds,
      seconds,
      seconds / lpconvert.seconds,
      Math.round(megabytes),
    ]);
  }
}
