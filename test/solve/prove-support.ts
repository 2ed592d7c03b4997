import type { Program, Rule } from "../../src/model/program.js";
import { ProofBuilder } from "../../src/model/proof.js";
import type { Dialect } from "../../src/model/steps.js";
import { type SolveOptions, solve } from "../../src/solve/prove.js";
import { buildProgram } from "../oracles/build.js";
import { Rng } from "../oracles/rng.js";

export async function prove(
  program: Program,
  dialect: Dialect = "full",
  options: SolveOptions = {},
) {
  const sink = new ProofBuilder();
  const result = await solve(program, { ...options, sink, dialect });
  return { ...result, proof: sink.build(dialect, "proof") };
}

export const range = (count: number, first = 1): number[] =>
  Array.from({ length: count }, (_, i) => first + i);

export function pigeons(holes: number): Rule[] {
  const cell = (pigeon: number, hole: number): number => 1 + pigeon * holes + hole;
  const birds = range(holes + 1, 0);
  return [
    { head: range(holes * (holes + 1)), choice: true, body: [] },
    ...birds.map((p) => ({ head: [], body: range(holes, 0).map((h) => -cell(p, h)) })),
    ...range(holes, 0).flatMap((h) =>
      birds.flatMap((p) => range(p, 0).map((q) => ({ head: [], body: [cell(p, h), cell(q, h)] }))),
    ),
  ];
}

/** Too large for brute force, and so with conflicts on many levels. Aliases make literals merge. */
export function tangledProgram(seed: number, scale = 1): Program {
  const rng = new Rng(seed);
  const guessed = range(scale * rng.int(8, 16));
  const derived = range(scale * rng.int(6, 16), guessed.length + 1);
  const aliases = range(scale * rng.int(0, 6), guessed.length + derived.length + 1);
  const atoms = [...guessed, ...derived, ...aliases];
  const literal = (): number => rng.pick(atoms) * (rng.chance(0.5) ? 1 : -1);
  const premise = (): number => (rng.chance(0.4) ? rng.pick(derived) : literal());
  const sum = (make: () => number) => {
    const body = rng.some(3, 6, make);
    const weights = body.map(() => rng.int(1, 3));
    return { body, weights, bound: rng.int(2, body.length + 2) };
  };
  const disjunctive = rng.pick([0, 0.1, 0.3]);
  const weighted = rng.pick([0, 0.15, 0.4]);
  const rules: Rule[] = [{ head: guessed, choice: true, body: [] }];
  for (const atom of aliases) {
    const source = rng.pick([...guessed, ...derived]);
    rules.push({ head: [atom], body: [rng.chance(0.7) ? source : -source] });
  }
  for (const atom of derived.flatMap((head) => rng.some(1, 4, () => head))) {
    rules.push({
      head: rng.chance(disjunctive) ? [atom, ...rng.sample(derived, rng.int(1, 2))] : [atom],
      choice: rng.chance(0.25),
      ...(rng.chance(weighted) ? sum(premise) : { body: rng.some(1, 3, premise) }),
    });
  }
  const constraints = rng.some(atoms.length, 3 * atoms.length, () => ({
    head: [],
    body: rng.some(3, 4, literal),
  }));
  return buildProgram([...rules, ...constraints]);
}

/** Gates over guessed atoms, near the threshold: many lemmas, and many variables to eliminate. */
export function circuitRules(seed: number, inputs: number): Rule[] {
  const rng = new Rng(seed);
  const rules: Rule[] = [{ head: range(inputs), choice: true, body: [] }];
  let last = inputs;
  const below = (atom: number): number => rng.int(1, atom) * (rng.chance(0.5) ? 1 : -1);
  const gate = (): number => {
    const top = rng.chance(0.8) ? inputs : last;
    const head = [++last];
    rules.push(...rng.some(1, 2, () => ({ head, body: rng.some(1, 2, () => below(top)) })));
    return rng.chance(0.5) ? last : -last;
  };
  const literal = (): number => (rng.chance(0.3) ? gate() : below(rng.chance(0.9) ? inputs : last));
  const bodies = rng.some(4 * inputs, 5 * inputs, () => rng.some(3, 3, literal));
  return [...rules, ...bodies.map((body) => ({ head: [], body }))];
}
