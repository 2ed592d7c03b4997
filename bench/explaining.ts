// explain on a sudoku, on competition programs, and on chains of two lengths.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { shrinkStatements } from "../src/explain/source/clash.js";
import { Copier } from "../src/explain/source/copier.js";
import type { Copy } from "../src/explain/source/copy.js";
import { readStatements } from "../src/explain/source/statements.js";
import { findSuspects } from "../src/explain/source/suspects.js";
import { CORPUS, have, printHeader, printRow, run, sideBySide, tool, work } from "./measure.js";

const SUDOKU = `d(1..9).
1 { cell(R,C,V) : d(V) } 1 :- d(R), d(C).
cell(R,C,V) :- given(R,C,V).
:- cell(R,C1,V), cell(R,C2,V), C1 < C2.
:- cell(R1,C,V), cell(R2,C,V), R1 < R2.
box(R,C,(R-1)/3*3+(C-1)/3) :- d(R), d(C).
:- d(V), B=0..8, 2 { cell(R,C,V) : box(R,C,B) }.
`;
const GIVENS = "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79";
const WRONG = { "twice in a row": "1,9,5", "against the solution": "9,1,1" };
const REAL = [
  "HanoiTower",
  "KnightTourWithHoles",
  "Labyrinth",
  "RandomNonTight",
  "Sokoban",
  "Visit-all",
];
const UNSATISFIABLE = /s UNSATISFIABLE/;

function written(name: string, lines: readonly string[]): string {
  writeFileSync(work(name), lines.join("\n"));
  return work(name);
}

export async function benchExplaining(rounds: number): Promise<void> {
  benchChains(rounds);
  if (have("explain on a sudoku", "gringo")) benchSudoku(rounds);
  if (have("explain on competition programs", "gringo", "corpus")) await benchReal();
}

/** Every constraint of the chain is needed. */
function benchChains(rounds: number): void {
  const chain = (length: number) => {
    const links = Array.from({ length }, (_, i) => `{a${i + 1}}. :- a${i}, not a${i + 1}.`);
    const program = written(`chain-${length}.lp`, ["{a0}. :- not a0.", ...links, `:- a${length}.`]);
    return tool("explain", program, "--ground", "--minimal");
  };
  const { short, long } = sideBySide({ short: chain(300), long: chain(3000) }, /no proper/, rounds);
  printHeader("explain --minimal on a chain", ["300 constraints (s)", "3,000 (s)", "Time (×)"]);
  printRow([short.seconds, long.seconds, long.seconds / short.seconds]);
}

function benchSudoku(rounds: number): void {
  printHeader("explain on a 9x9 sudoku", ["Wrong given", "explain (s)", "With --fix (s)"]);
  const givens = [...GIVENS].flatMap((digit, at) =>
    digit === "." ? [] : [`given(${Math.floor(at / 9) + 1},${(at % 9) + 1},${digit}).`],
  );
  for (const [name, wrong] of Object.entries(WRONG)) {
    const files = [
      written("sudoku.lp", [SUDOKU]),
      written("givens.lp", [...givens, `given(${wrong}).`]),
    ];
    const commands = { plain: tool("explain", ...files), fix: tool("explain", ...files, "--fix") };
    const { plain, fix } = sideBySide(commands, /^(?!.*may not be minimal).*together/s, rounds);
    printRow([name, plain.seconds, fix.seconds]);
  }
}

/**
 * The time until the statements of a clash are known: the verdict by the command, and then their
 * shrinking in this process. That is stopped at ten times the time of prove.
 */
async function benchReal(): Promise<void> {
  const columns = [
    "Program",
    "prove (s)",
    "Statements (s)",
    "Time (×)",
    "Statements kept",
    "Minimal",
  ];
  printHeader("explain on competition programs", columns);
  for (const name of REAL) {
    const files = ["encoding.lp", "instance.lp"].map((file) => join(CORPUS, "real", name, file));
    const prove = run(tool("prove", ...files, "-o", work("explained.drupe")), UNSATISFIABLE);
    const verdict = run(tool("explain", ...files, "--ground"), UNSATISFIABLE);
    const start = performance.now() - 1000 * verdict.seconds;
    const source = await readStatements(files.map((file) => ({ file, bytes: readFileSync(file) })));
    const plan = { statements: findSuspects(source).statements, instances: false, facts: [] };
    const copy = (await new Copier(source, {}).ground(plan, Infinity)) as Copy;
    const deadline = start + 10_000 * prove.seconds;
    const { demands, minimal } = await shrinkStatements(copy, { deadline });
    const seconds = (performance.now() - start) / 1000;
    const kept = `${demands.length} of ${plan.statements.length}`;
    printRow([
      name,
      prove.seconds,
      seconds,
      seconds / prove.seconds,
      kept,
      minimal ? "yes" : "not shown",
    ]);
  }
}
