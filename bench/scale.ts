// Inputs of two sizes, ten times apart, to show that time and memory grow no faster than they do.
import { closeSync, openSync, rmSync, statSync, writeSync } from "node:fs";
import { Rng } from "../test/oracles/rng.js";
import { type Command, printHeader, printRow, run, tool, work } from "./measure.js";

function writeLines(path: string, lines: Iterable<string>): string {
  const file = openSync(path, "w");
  let block = "";
  for (const line of lines) {
    block += `${line}\n`;
    if (block.length < 1 << 20) continue;
    writeSync(file, block);
    block = "";
  }
  writeSync(file, block);
  closeSync(file);
  return path;
}

const SMODELS_TAIL = "0\n0\nB+\n0\nB-\n1\n0\n1";

/** Choices, and four rules of two literals for each further atom, one rule in eight a constraint. */
function* manyRules(count: number): Generator<string> {
  const rng = new Rng(1);
  for (let atom = 2; atom < 1002; atom++) yield `3 1 ${atom} 0 0`;
  for (let rule = 0; rule < count - 1000; rule++) {
    const head = 1002 + (rule >> 2);
    yield `1 ${rule % 8 === 0 ? 1 : head} 2 1 ${rng.int(2, 1001)} ${rng.int(head - 1000, head - 1)}`;
  }
  yield SMODELS_TAIL;
}

/** One positive cycle, of which one atom must be true. */
function* longLoop(length: number): Generator<string> {
  for (let i = 0; i < length; i++) yield `1 ${2 + i} 1 0 ${2 + ((i + 1) % length)}`;
  yield `1 1 1 1 2\n${SMODELS_TAIL}`;
}

const FREE = 5000;

/** Free atoms, and all four constraints over two more. */
function* freeAtoms(): Generator<string> {
  for (let atom = 2; atom < 4 + FREE; atom++) yield `3 1 ${atom} 0 0`;
  yield `1 1 2 0 2 3\n1 1 2 1 2 3\n1 1 2 1 3 2\n1 1 2 2 2 3\n${SMODELS_TAIL}`;
}

/** Lemmas that are easy to check, 20,000 of them live at a time. It measures size, not search. */
function* longProof(bytes: number): Generator<string> {
  const rng = new Rng(2);
  const live: string[] = [];
  for (let written = 0, slot = 0; written < bytes; slot = (slot + 1) % 20_000) {
    const literals = `2 ${rng.some(20, 60, () => rng.int(4, 3 + FREE) * (slot % 2 ? 1 : -1)).join(" ")} 0`;
    if (live[slot]) yield `d ${live[slot]}`;
    yield `a ${literals}`;
    live[slot] = literals;
    written += 2 * literals.length + 6;
  }
  yield "a 2 0\na 0";
}

/** A disjunction whose atoms are all forbidden. */
function* wideHead(width: number): Generator<string> {
  const atoms = Array.from({ length: width }, (_, index) => 2 + index);
  yield `8 ${width} ${atoms.join(" ")} 0 0`;
  for (const atom of atoms) yield `1 1 1 0 ${atom}`;
  yield SMODELS_TAIL;
}

/** The first of many atoms makes each other one false, by a weight reason, and one of those must hold. */
function* wideBody(width: number): Generator<string> {
  const others = Array.from({ length: width - 1 }, (_, index) => 3 + index).join(" ");
  yield `3 ${width} 2 ${others} 0 0\n2 1 ${width} 0 2 2 ${others}`;
  yield `1 1 1 1 2\n1 1 ${width - 1} ${width - 1} ${others}\n${SMODELS_TAIL}`;
}

export function benchScale(): void {
  printHeader("Scale", [
    "Command and input",
    "A tenth (s)",
    "Full size (s)",
    "Time (×)",
    "A tenth (MB)",
    "Full size (MB)",
    "Memory (×)",
  ]);
  const [program, proof, out] = ["large.sm", "large.proof", "large.out"].map(work);
  const compare = (prepare: (share: number) => string, commands: Record<string, Command>): void => {
    let input = "";
    const [small, large] = [0.1, 1].map((share) => {
      input = prepare(share);
      return Object.values(commands).map((command) =>
        run(command, command.includes("prove") ? /s UNSAT/ : undefined),
      );
    });
    Object.keys(commands).forEach((name, i) => {
      const [a, b] = [small[i], large[i]];
      printRow([
        `${name}, ${input}`,
        a.seconds,
        b.seconds,
        b.seconds / a.seconds,
        Math.round(a.megabytes),
        Math.round(b.megabytes),
        b.megabytes / a.megabytes,
      ]);
    });
  };
  compare(
    (share) => {
      writeLines(program, manyRules(1e7 * share));
      return "10 million rules";
    },
    {
      stats: tool("stats", program),
      normalize: tool("normalize", program, "-o", out),
      "to-dimacs": tool("to-dimacs", program, "-o", out),
    },
  );
  compare(
    (share) => {
      writeLines(program, longLoop(1e6 * share));
      return "a loop of a million atoms";
    },
    {
      prove: tool("prove", program, "-o", proof),
      "check --strict": tool("check", program, proof, "--strict"),
      trim: tool("trim", program, proof, "-o", out),
    },
  );
  compare(
    (share) => {
      writeLines(program, wideHead(1e6 * share));
      writeLines(proof, ["a 0"]);
      return "a disjunction of a million atoms";
    },
    { check: tool("check", program, proof) },
  );
  compare(
    (share) => {
      writeLines(program, wideBody(1e6 * share));
      writeLines(proof, ["a 0"]);
      return "a weight body of a million literals";
    },
    { "check --backward": tool("check", program, proof, "--backward") },
  );
  compare(
    (share) => {
      writeLines(program, freeAtoms());
      writeLines(proof, longProof(2.2e9 * share));
      return `a proof of ${(statSync(proof).size / 1e9).toFixed(1)} GB`;
    },
    {
      stats: tool("stats", program, proof),
      check: tool("check", program, proof),
      trim: tool("trim", program, proof, "-o", out),
    },
  );
  for (const file of [program, proof, out]) rmSync(file);
}
