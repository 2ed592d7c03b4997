// prove, which writes its proof, beside clasp, which writes none.
import { statSync, writeFileSync } from "node:fs";
import { Rng } from "../test/oracles/rng.js";
import { ground, type Instance, instanceName } from "./logs.js";
import {
  geometricMean,
  have,
  median,
  printHeader,
  printRow,
  type Run,
  run,
  tool,
  work,
} from "./measure.js";
import { grounded, minimizes, programsIn, type RealProgram, realPrograms } from "./real.js";

const LIMIT_SECONDS = 40;
const [PROOF, MODEL] = ["proved", "proved.model"].map(work);
const SOLVED = /UNSATISFIABLE|OPTIMUM FOUND/;

function clasp(program: string, flags: string[] = [], limit = LIMIT_SECONDS): Run {
  return run(["clasp", "-q", ...flags, program], SOLVED, limit);
}

/** Proves, and checks the proof unless that took too long. */
function proveAndCheck(program: string, flags: string[]): { prove: Run; check: Run | undefined } {
  const command = tool("prove", program, "-q", "-o", PROOF, "--model", MODEL, ...flags);
  const prove = run(command, SOLVED, LIMIT_SECONDS);
  const checking = prove.output.includes("OPTIMUM FOUND")
    ? tool("check-model", program, MODEL, "--optimal", PROOF)
    : tool("check", program, PROOF);
  return { prove, check: prove.timedOut ? undefined : run(checking, /s VERIFIED/, LIMIT_SECONDS) };
}

function seconds(each: Run | undefined): string | number {
  return each?.timedOut ? `over ${each.seconds.toFixed(1)}` : (each?.seconds ?? "no proof");
}

/** Prints the rows, and then the mean and the worst of each column of ratios. */
function printTable<Item>(
  title: string,
  columns: readonly string[],
  items: readonly Item[],
  rowOf: (item: Item) => (string | number)[],
): void {
  printHeader(title, columns);
  const rows = items.map((item) => {
    const row = rowOf(item);
    printRow(row);
    return row;
  });
  const summary = (name: string, of: (ratios: number[]) => number): void => {
    const ratios = (column: number): number[] => rows.map((row) => Number(row[column]));
    printRow(
      columns.map((label, i) => (i === 0 ? name : label.endsWith("(×)") ? of(ratios(i)) : "")),
    );
  };
  summary("Geometric mean", geometricMean);
  summary("Worst", (ratios) => Math.max(...ratios));
}

function benchReal(title: string, reals: readonly RealProgram[], rounds: number): void {
  const idle = run([process.execPath, "-e", ""]).megabytes;
  const programs = reals.map((real) => {
    const program = grounded(real);
    return { name: real.name, program, flags: minimizes(program) ? ["--optimize"] : [] };
  });
  for (const optimizes of [false, true]) {
    printTable(
      `${optimizes ? "prove --optimize" : "prove"} on ${title}`,
      [
        "Program",
        "clasp (s)",
        "prove (s)",
        "Time (×)",
        "clasp (MB)",
        "prove beyond an idle Node (MB)",
        "Memory (×)",
        "Proof (MB)",
        "Check (s)",
        "Check to clasp (×)",
      ],
      programs.filter(({ flags }) => flags.length > 0 === optimizes),
      ({ name, program, flags }) => {
        const runs = Array.from({ length: rounds }, () => ({
          peer: clasp(program),
          ...proveAndCheck(program, flags),
        }));
        const peer = median(runs.map((each) => each.peer));
        const prove = median(runs.map((each) => each.prove));
        const check = median(runs.flatMap((each) => each.check ?? [])) as Run | undefined;
        return [
          name,
          seconds(peer),
          seconds(prove),
          prove.seconds / peer.seconds,
          Math.round(peer.megabytes),
          Math.round(prove.megabytes - idle),
          (prove.megabytes - idle) / peer.megabytes,
          check ? statSync(PROOF).size / 1e6 : "no proof",
          seconds(check),
          (check?.seconds ?? Number.NaN) / peer.seconds,
        ];
      },
    );
  }
}

/** With the seconds that clasp is given. The last has 30 pigeons. */
const COUNTING: readonly [Instance, number][] = [
  [["dominate", { n: 7, k: 18 }], LIMIT_SECONDS],
  [["percolate", { n: 7 }], LIMIT_SECONDS],
  [["pigeons-card", { n: 29 }], 10],
];

function benchCounting(): void {
  printHeader("prove --counting", [
    "Instance",
    "clasp (s)",
    "prove (s)",
    "check (s)",
    "Both to clasp (×)",
  ]);
  for (const [instance, limit] of COUNTING) {
    const program = ground(instance);
    const peer = clasp(program, [], limit);
    const { prove, check } = proveAndCheck(program, ["--counting"]);
    const ratio = (prove.seconds + (check?.seconds ?? Number.NaN)) / peer.seconds;
    const shown = peer.timedOut ? `under ${ratio.toFixed(2)}` : ratio;
    printRow([instanceName(instance), seconds(peer), seconds(prove), seconds(check), shown]);
  }
}

/** The folder that DRUPE_CORES names has programs on which cores beat clasp's default. */
function benchCores(): void {
  const programs = programsIn(process.env.DRUPE_CORES ?? "");
  if (programs.length === 0) {
    console.log("\nSkipping --strategy cores: DRUPE_CORES names no folder of programs.");
    return;
  }
  printTable(
    "prove --optimize --strategy cores",
    [
      "Program",
      "clasp by default (s)",
      "clasp with usc (s)",
      "prove (s)",
      "To usc (×)",
      "Check (s)",
    ],
    programs,
    (real) => {
      const program = grounded(real);
      const usc = clasp(program, ["--opt-strategy=usc"]);
      const plain = clasp(program, [], 1.5 * usc.seconds);
      const { prove, check } = proveAndCheck(program, ["--optimize", "--strategy", "cores"]);
      const times = [plain, usc, prove].map(seconds);
      return [real.name, ...times, prove.seconds / usc.seconds, seconds(check)];
    },
  );
}

/** Each gap is an atom that no values of three others allow. The log only says that it is false. */
function repairGaps(count: number): Run {
  const atoms = Array.from({ length: count }, (_, i) => 1 + 4 * i);
  const rules = atoms.flatMap((atom) => {
    const others = [atom + 1, atom + 2, atom + 3];
    const signed = (signs: number): number[] => others.map((x, i) => ((signs >> i) & 1 ? -x : x));
    const constraints = Array.from({ length: 8 }, (_, signs) => [atom, ...signed(signs)].join(" "));
    return [`1 1 4 ${atom} ${others.join(" ")} 0 0`, ...constraints.map((c) => `1 0 0 0 4 ${c}`)];
  });
  const someIsTrue = `1 0 0 0 ${count} ${atoms.map((atom) => -atom).join(" ")}`;
  const lemmas = new Rng(1).sample(atoms, count).map((atom) => `a ${atom} 0\n`);
  const [program, log] = ["gaps.aspif", "gaps.log"].map(work);
  writeFileSync(program, ["asp 1 0 0", ...rules, someIsTrue, "0\n"].join("\n"));
  writeFileSync(log, `${lemmas.join("")}a 0\n`);
  return run(tool("convert", program, log, "--repair", "-q", "-o", PROOF), /s REPAIRED/);
}

function benchRepair(): void {
  printHeader("convert --repair", ["Gaps", "1,000 (s)", "10,000 (s)", "Time (×)"]);
  const [few, many] = [1000, 10_000].map((count) => repairGaps(count).seconds);
  printRow(["Small and independent", few, many, many / few]);
}

export function benchProving(rounds: number): void {
  if (have("prove against clasp", "corpus", "gringo", "clasp")) {
    console.log(`\n${run(["clasp", "--version"]).output.split("\n")[0]}`);
    benchReal("real programs", realPrograms(true), rounds);
    const heldOut = programsIn(process.env.DRUPE_HELD_OUT ?? "");
    if (heldOut.length > 0) benchReal("held-out programs", heldOut, rounds);
    else console.log("\nSkipping held-out programs: DRUPE_HELD_OUT names no folder of them.");
    benchCounting();
    benchCores();
  }
  benchRepair();
}
