import { checkExport, type DimacsOptions, toDimacs } from "../../src/index.js";
import { programToString } from "../../src/io/programs/write-program.js";
import type { Program } from "../../src/model/program.js";
import type { Proof } from "../../src/model/proof.js";
import { buildProgram } from "../oracles/build.js";
import { Rng } from "../oracles/rng.js";

export const ENCODINGS = ["auto", "subsets", "bdd", "network"] as const;
export const range = (count: number, from = 1) => Array.from({ length: count }, (_, i) => from + i);

export async function exported(program: Program, proof?: Proof, options: DimacsOptions = {}) {
  const dimacs = await toDimacs(program, proof, options);
  const lrat = options.lrat ? dimacs.toString("lrat") : undefined;
  return { cnf: dimacs.toString("cnf"), lrat, map: dimacs.toString("map") };
}

/** The audit reads the program from its own text, and so never falls back on the main reader. */
export function audited(
  program: Program | string,
  files: { cnf: string; map: string; lrat?: string },
) {
  const text =
    typeof program === "string" ? program : programToString(program, { format: "aspif" });
  const { cnf, map, lrat } = files;
  const onWarning = (message: string): never => {
    throw new Error(message);
  };
  return checkExport(
    { text },
    { text: cnf },
    { map: { text: map }, lrat: lrat === undefined ? undefined : { text: lrat }, onWarning },
  );
}

/** Free atoms, and one more that is a random weight body over them. */
export function oneWeightRule(seed: number, least: number, most: number) {
  const rng = new Rng(seed);
  const atoms = range(rng.int(least, most));
  const body = [...atoms, ...rng.sample(atoms, rng.int(0, 2))].map((a) => a * rng.pick([1, 1, -1]));
  const [unit, spread] = [rng.pick([1, 1, 3]), rng.pick([1, 1, 3, 20])];
  const weights = body.map(() => unit * rng.int(1, spread));
  const bound = rng.int(0, weights.reduce((sum, weight) => sum + weight) + 1);
  return buildProgram([
    { head: atoms, choice: true, body: [] },
    { head: [atoms.length + 1], body, weights, bound },
  ]);
}

/** Steps that count over extension variables and over each other. Propagation needs none of them. */
export function countingSteps(program: Program) {
  const [x, y] = [1, Math.min(2, program.maxAtom)];
  const [both, either, two, one] = range(4, 1e6);
  const steps = [
    ["e", both, x, -y, x],
    ["e", either, -both, -x],
    ["k", two, 2, both, 1, either, 1, y, 1],
    ["k", one, 1, two, 2, both, 1],
    ["p", 1, two, 3, -both, -either],
    ["p", 1, -one, 1, two],
    ["p", 1, two, 1, both, -both, -either],
    ["a", two, -x, -either],
    ["d", -one, two],
  ] as const;
  return y === 0 ? [] : steps.map(([kind, ...numbers]) => ({ kind, numbers }));
}
