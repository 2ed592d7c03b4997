// prove, which logs, against clasp, which does not, and against proof-logging wasp.
import { statSync } from "node:fs";
import { ground, type Instance, instanceName } from "./logs.js";
import { geometricMean, have, printHeader, printRow, run, tool, work } from "./measure.js";

/** One of each encoding, sized so that clasp needs 0.5 to 10 s where some size does. */
const INSTANCES: readonly Instance[] = [
  ["dominate", { n: 7, k: 18 }],
  ["grid-tour", { n: 11, m: 13 }],
  ["hanoi", { n: 6 }],
  ["knapsack", { n: 22, w: 1000 }],
  ["parity-qbf", { n: 15 }],
  ["percolate", { n: 7 }],
  ["petersen", { n: 47 }],
  ["pigeons", { n: 9 }],
  ["pigeons-card", { n: 9 }],
  ["queens-colour", { n: 8 }],
  ["schur", { k: 4, n: 45 }],
  ["waerden", { k: 11, n: 114 }],
];

export function benchProving(): void {
  if (!have("prove against clasp", "corpus", "gringo", "clasp")) return;
  const withWasp = have("prove against wasp", "wasp");
  const proof = work("proved");
  printHeader("prove against clasp and wasp", [
    "Instance",
    "clasp (s)",
    "prove (s)",
    "Ratio",
    "Proof (MB)",
    "wasp, given prove's time",
  ]);
  const ratios = INSTANCES.map((instance) => {
    const program = ground(instance);
    const clasp = run(["clasp", "-q", program], /UNSATISFIABLE/);
    const prove = run(tool("prove", program, "-o", proof), /s UNSATISFIABLE/);
    const ratio = prove.seconds / clasp.seconds;
    const megabytes = Math.round(statSync(proof).size / 1e6);
    printRow([
      instanceName(instance),
      clasp.seconds,
      prove.seconds,
      ratio,
      megabytes,
      withWasp ? waspOutcome(program, prove.seconds) : "not run",
    ]);
    return ratio;
  });
  printRow(["Geometric mean", "", "", geometricMean(ratios), "", ""]);
  printHeader("The proof for petersen-29", ["Dialect", "MB"]);
  for (const dialect of ["full", "wasp"]) {
    run(tool("normalize", ground(["petersen", { n: 29 }]), "-o", work("short.sm")));
    run(tool("prove", work("short.sm"), "--to", dialect, "-o", proof), /s UNSATISFIABLE/);
    printRow([dialect, statSync(proof).size / 1e6]);
  }
}

function waspOutcome(program: string, limit: number): string {
  const script = 'exec wasp --disable-simplifications --proof-log="$2" < "$1"';
  const { timedOut, output, seconds } = run(
    ["sh", "-c", script, "sh", program, work("proved")],
    /.*/,
    limit,
  );
  if (timedOut) return "does not finish";
  return output.includes("INCOHERENT") ? `${seconds.toFixed(2)} s` : "wrong answer";
}
