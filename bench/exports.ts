// check-export against the export that it audits, and the way through CaDiCaL against prove.
import { corpusLogs } from "./logs.js";
import { have, printHeader, printRow, run, sideBySide, tool, work } from "./measure.js";
import * as real from "./real.js";

const TIGHT = ["HanoiTower", "Sokoban", "Visit-all"];
const [cnf, map, lrat, drat, proof] = ["cnf", "map", "lrat", "drat", "drupe"].map((ending) =>
  work(`export.${ending}`),
);

function grounded(name: string): string {
  return real.grounded(real.realPrograms().find((each) => each.name === name) as real.RealProgram);
}

export function benchExports(rounds: number): void {
  if (!have("exports", "corpus", "gringo")) return;
  printHeader("check-export", ["Export", "to-dimacs (s)", "check-export (s)", "Time (×)"]);
  const audit = (name: string, inputs: string[], flags: string[]): void => {
    const { exporting, auditing } = sideBySide(
      {
        exporting: tool("to-dimacs", ...inputs, "-o", cnf, "--map", map, ...flags),
        auditing: tool("check-export", inputs[0], cnf, "--map", map, ...flags),
      },
      undefined,
      rounds,
    );
    printRow([name, exporting.seconds, auditing.seconds, auditing.seconds / exporting.seconds]);
  };
  for (const name of TIGHT) audit(name, [grounded(name)], []);
  for (const log of corpusLogs())
    audit(`${log.name}, with LRAT`, [log.program, log.proof], ["--lrat", lrat]);

  if (!have("proofs from a SAT solver", "cadical")) return;
  const version = run(["cadical", "--version"]).output.trim();
  printHeader(`A checked proof by way of CaDiCaL ${version}`, [
    "Program",
    "to-dimacs (s)",
    "CaDiCaL (s)",
    "convert --from drat (s)",
    "All three (s)",
    "prove and check (s)",
  ]);
  for (const name of TIGHT) {
    const program = grounded(name);
    const times = sideBySide(
      {
        exporting: tool("to-dimacs", program, "-o", cnf, "--map", map),
        solving: ["cadical", "-q", cnf, drat],
        converting: tool(
          "convert",
          program,
          drat,
          "--from",
          "drat",
          "--cnf",
          cnf,
          "--map",
          map,
          "--trim",
          "-o",
          proof,
        ),
        proving: tool("prove", program, "-o", proof),
        checking: tool("check", program, proof),
      },
      /^CNF|s UNSATISFIABLE|s VERIFIED/m,
      rounds,
    );
    const [a, b, c, proving, checking] = Object.values(times).map(({ seconds }) => seconds);
    printRow([name, a, b, c, a + b + c, proving + checking]);
  }
}
