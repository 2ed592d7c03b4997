// Confirms that every answer set of a program extends to a model of a CNF, so that the program has
// none if the CNF is unsatisfiable. This folder shares no code with the rest of drupe-tool.
//
// variables.ts gives each variable a value in each answer set. origins.ts and circuit.ts show that
// each clause holds under those values. lrat.ts shows that the clauses cannot all hold.
import { Circuit } from "./circuit.js";
import { integerOf, readExport } from "./export.js";
import { demand, type Input, Refusal } from "./input.js";
import { Lrat } from "./lrat.js";
import { Origins } from "./origins.js";
import { ProgramReader } from "./read-program.js";
import { Kind, Variables } from "./variables.js";

export interface Audit {
  /** How many of each were found good. */
  variables: number;
  clauses: number;
  lemmas: number;
  /** The first thing that does not hold, if there is one. */
  fault?: { input: Input; line: number | null; subject: string | null; reason: string };
}

export async function audit(ground: Input, cnf: Input, map: Input, proof?: Input): Promise<Audit> {
  const result: Audit = { variables: 0, clauses: 0, lemmas: 0 };
  const program = await new ProgramReader(ground).read();
  const variables = new Variables(program.maxAtom);
  const origins = new Origins(program, variables);
  const lrat = proof && new Lrat();
  let circuit: Circuit | undefined;
  // Where a refusal is to be reported.
  let input = cnf;
  let subject: (() => string) | undefined;
  const endCircuit = (): void => {
    const { variable } = circuit as Circuit;
    subject = () => `the circuit of variable ${variable}, which ends in clause ${result.clauses}`;
    demand(circuit?.computesSum(circuit.finish()), "it does not compute the variable's sum");
    circuit = undefined;
  };
  try {
    await readExport(cnf, map, {
      variable(entry) {
        [input, subject] = [map, () => `variable ${entry.variable}`];
        variables.declare(entry);
        [input, subject] = [cnf, undefined];
        result.variables++;
      },
      clause(literals, entry) {
        const isGate = entry.origin === "weight-circuit";
        if (circuit && !(isGate && entry.variable === circuit.variable)) endCircuit();
        subject = () =>
          JSON.stringify(entry, (key, value) => (key === "atoms" ? undefined : value));
        const isDeclared = literals.every((l) => variables.kindOf(l) !== Kind.Unknown);
        demand(isDeclared, "the map lacks one of its variables");
        if (isGate) {
          circuit ??= new Circuit(integerOf(entry.variable, 1), variables);
          circuit.add(literals);
        } else origins.judge(literals, entry);
        lrat?.add(literals);
        subject = undefined;
        result.clauses++;
      },
    });
    if (circuit) endCircuit();
    [input, subject] = [proof ?? cnf, undefined];
    if (proof) await lrat?.follow(proof);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const line = lrat?.isBinary ? null : input.line;
    result.fault = { input, line, subject: subject?.() ?? null, reason: error.message };
  }
  return { ...result, lemmas: lrat?.lemmas ?? 0 };
}
