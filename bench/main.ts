// npm run bench -- [SUITE...] [--rounds N] [--plot]. It prints the tables of docs/performance.md.
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { benchNormalize, benchReading, benchStartUp } from "./basics.js";
import { benchCertifying } from "./certifying.js";
import { benchChecking, benchWriters } from "./checking.js";
import { benchExplaining } from "./explaining.js";
import { benchExports } from "./exports.js";
import { corpusLogs, type Log, realLogs } from "./logs.js";
import { DOCS, work } from "./measure.js";
import { plot } from "./plot.js";
import { benchProving } from "./proving.js";
import { benchScale } from "./scale.js";

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "3" }, plot: { type: "boolean" } },
  allowPositionals: true,
});
const rounds = Number(values.rounds);

function checking(logs: readonly Log[]): void {
  const timings = benchChecking(logs, rounds);
  const path = values.plot ? join(DOCS, "performance.svg") : work("performance.svg");
  if (timings.length > 0) writeFileSync(path, plot(timings));
}

const SUITES: Record<string, () => void | Promise<void>> = {
  checking: () => checking(realLogs()),
  corpus: () => checking(corpusLogs()),
  writers: () => benchWriters(corpusLogs(), rounds),
  basics: () => {
    benchStartUp();
    benchReading(corpusLogs(), rounds);
    benchNormalize(rounds);
  },
  prove: () => benchProving(rounds),
  explain: () => benchExplaining(rounds),
  certify: () => benchCertifying(rounds),
  exports: () => benchExports(rounds),
  scale: benchScale,
};

const chosen =
  positionals.length > 0 ? positionals : Object.keys(SUITES).filter((name) => name !== "corpus");
if (!(rounds >= 1) || chosen.some((name) => !(name in SUITES))) {
  console.error(
    `usage: npm run bench -- [${Object.keys(SUITES).join("|")}...] [--rounds N] [--plot]`,
  );
  process.exit(2);
}
console.log(`${cpus().length} cores of ${cpus()[0]?.model.trim()}, Node ${process.version}`);
for (const name of chosen) await SUITES[name]();
