// certify: on long lists of answers, and without a claim against prove.
import { rmSync, writeFileSync } from "node:fs";
import {
  geometricMean,
  have,
  into,
  printHeader,
  printRow,
  run,
  sideBySide,
  tool,
  work,
} from "./measure.js";
import { grounded, minimizes, realPrograms } from "./real.js";

/** Each has 10^n answer sets. */
const DIGITS = "{ digit(I, 0..9) } = 1 :- I = 1..n.";
const LISTS = {
  "all different": DIGITS,
  "ten lines, with hidden atoms": `${DIGITS} #show. #show D : digit(1, D).`,
};

export function benchCertifying(rounds: number): void {
  if (!have("certify", "gringo", "clasp")) return;
  printHeader("certify on 100,000 answers", [
    "Command and answers",
    "A tenth (s)",
    "Full size (s)",
    "A tenth (MB)",
    "Full size (MB)",
  ]);
  const [source, program, said, folder] = ["list.lp", "list.aspif", "list.txt", "evidence"].map(
    work,
  );
  const commands = {
    certify: tool("certify", program, "--claim", said),
    "certify -o": tool("certify", program, "--claim", said, "-o", folder),
    "check FOLDER": tool("check", folder),
  };
  for (const [list, text] of Object.entries(LISTS)) {
    writeFileSync(source, text);
    const [small, large] = [4, 5].map((n) => {
      run(into(program, ["gringo", source, "-c", `n=${n}`]));
      run(into(said, ["clasp", program, "0"]), /.*/);
      return Object.values(commands).map((command) => run(command, /s VERIFIED/));
    });
    Object.keys(commands).forEach((name, i) => {
      const memory = [small[i], large[i]].map(({ megabytes }) => Math.round(megabytes));
      printRow([`${name}, ${list}`, small[i].seconds, large[i].seconds, ...memory]);
    });
  }
  rmSync(folder, { recursive: true });
  if (have("certify against prove", "corpus")) againstProve(rounds);
}

function againstProve(rounds: number): void {
  printHeader("certify against prove", ["Program", "prove (s)", "certify (s)", "Time (×)"]);
  const ratios = { refutations: [] as number[], optima: [] as number[] };
  for (const real of realPrograms()) {
    const program = grounded(real);
    const optimizes = minimizes(program);
    const { prove, certify } = sideBySide(
      {
        prove: tool("prove", program, "-o", work("proved"), ...(optimizes ? ["--optimize"] : [])),
        certify: tool("certify", program),
      },
      /^s (UNSAT|OPTIMUM)/m,
      rounds,
    );
    ratios[optimizes ? "optima" : "refutations"].push(certify.seconds / prove.seconds);
    printRow([real.name, prove.seconds, certify.seconds, certify.seconds / prove.seconds]);
  }
  for (const [kind, values] of Object.entries(ratios)) {
    printRow([`Geometric mean of the ${kind}`, "", "", geometricMean(values)]);
  }
}
