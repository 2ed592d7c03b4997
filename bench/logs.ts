// The logs that the checker is timed on: the corpus's, and larger ones made here from fixed seeds.
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { Rng } from "../test/oracles/rng.js";
import { CORPUS, have, into, run, tool, work } from "./measure.js";

export interface Log {
  readonly name: string;
  readonly solver: "wasp" | "prove" | "cadical";
  readonly program: string;
  readonly proof: string;
}

/** Makes a file once. A run that is cut short leaves nothing under the final name. */
function cached(name: string, make: (path: string) => void): string {
  if (!existsSync(work(name))) {
    make(work("partial"));
    renameSync(work("partial"), work(name));
  }
  return work(name);
}

/** Unpacked, as drat-trim's input is. */
export function corpusLogs(): Log[] {
  if (!have("the corpus logs", "corpus")) return [];
  const folder = join(CORPUS, "bench");
  const unpacked = (name: string): string =>
    existsSync(join(folder, name))
      ? join(folder, name)
      : cached(name, (path) =>
          writeFileSync(path, gunzipSync(readFileSync(join(folder, `${name}.gz`)))),
        );
  return readdirSync(folder)
    .filter((file) => file.endsWith(".log.gz"))
    .map((file) => file.slice(0, -".log.gz".length))
    .map((stem) => ({
      name: stem.replace(".short", ""),
      solver: "wasp",
      program: unpacked(`${stem}.sm`),
      proof: unpacked(`${stem}.log`),
    }));
}

export type Instance = readonly [encoding: string, constants: Record<string, number>];

export function instanceName([encoding, constants]: Instance): string {
  return [encoding, ...Object.values(constants)].join("-");
}

export function ground(instance: Instance): string {
  const [encoding, constants] = instance;
  const flags = Object.entries(constants).flatMap(([name, value]) => ["-c", `${name}=${value}`]);
  const gringo = ["gringo", "-o", "smodels", ...flags, join(CORPUS, "encodings", `${encoding}.lp`)];
  return cached(`${instanceName(instance)}.sm`, (path) => run(into(path, gringo)));
}

const PROVED: readonly Instance[] = [
  ["pigeons", { n: 9 }],
  ["petersen", { n: 41 }],
  ["grid-tour", { n: 11, m: 11 }],
];

export function provedLogs(): Log[] {
  if (!have("the logs of prove", "corpus", "gringo")) return [];
  return PROVED.map((instance) => {
    const name = instanceName(instance);
    const program = ground(instance);
    const proof = cached(`${name}.drupe`, (path) =>
      run(tool("prove", program, "--seed", "1", "-o", path), /s UNSAT/),
    );
    return { name, solver: "prove", program, proof };
  });
}

function randomClauses(width: number, variables: number, count: number, seed: number): number[][] {
  const rng = new Rng(seed);
  const all = Array.from({ length: variables }, (_, index) => index + 1);
  return Array.from({ length: count }, () =>
    rng.sample(all, width).map((v) => v * rng.pick([1, -1])),
  );
}

/** Two chains that compute the parity of the same variables in different orders, and disagree. */
function parityClauses(variables: number, seed: number): number[][] {
  const inputs = Array.from({ length: variables }, (_, index) => index + 1);
  const clauses: number[][] = [];
  let next = variables;
  const chain = (order: number[]): number =>
    order.reduce((sum, input) => {
      const out = ++next;
      clauses.push(
        [-sum, -input, -out],
        [sum, input, -out],
        [sum, -input, out],
        [-sum, input, out],
      );
      return out;
    });
  const [first, second] = [chain(inputs), chain(new Rng(seed).sample(inputs))];
  return [...clauses, [first], [-second]];
}

const FORMULAS: Record<string, () => number[][]> = {
  "random-3sat-250": () => randomClauses(3, 250, 1100, 1),
  "random-3sat-300": () => randomClauses(3, 300, 1350, 2),
  "random-4sat-100": () => randomClauses(4, 100, 1050, 3),
  "parity-36": () => parityClauses(36, 4),
};

/** Each formula becomes a choice of atoms with one constraint a clause, and its DRAT a log. */
export function cadicalLogs(): Log[] {
  if (!have("the logs of cadical", "cadical")) return [];
  return Object.entries(FORMULAS).map(([name, formula]) => {
    const clauses = formula();
    const variables = Math.max(...clauses.flat());
    const program = cached(`${name}.aspif`, (path) => {
      const atoms = Array.from({ length: variables }, (_, index) => index + 1);
      const constraints = clauses.map((c) => `1 0 0 0 ${c.length} ${c.map((l) => -l).join(" ")}\n`);
      writeFileSync(
        path,
        `asp 1 0 0\n1 1 ${variables} ${atoms.join(" ")} 0 0\n${constraints.join("")}0\n`,
      );
    });
    const proof = cached(`${name}.log`, (path) => {
      const lines = clauses.map((clause) => `${clause.join(" ")} 0\n`);
      writeFileSync(work("formula.cnf"), `p cnf ${variables} ${clauses.length}\n${lines.join("")}`);
      run(["cadical", "-q", "--no-binary", work("formula.cnf"), work("formula.drat")], /s UNSAT/);
      const asStep = (line: string): string => {
        const nogood = line.replace(/-?[1-9]\d*/g, (literal) => `${-Number(literal)}`);
        return line.startsWith("d") ? nogood : `a ${nogood}`;
      };
      const drat = readFileSync(work("formula.drat"), "latin1").trimEnd().split("\n");
      writeFileSync(path, `${drat.map(asStep).join("\n")}\n`);
      rmSync(work("formula.drat"));
    });
    return { name, solver: "cadical", program, proof };
  });
}
