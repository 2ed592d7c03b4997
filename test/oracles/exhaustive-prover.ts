// Proofs by case analysis over all atoms. They are long, but they use the parts of the format that
// solvers leave alone: subset-minimal bodies, sets that are no loops, `e` and `w` variables in lemmas.
import type { Program, Rule } from "../../src/model/program.js";
import { ProofBuilder } from "../../src/model/proof.js";
import { type Dialect, type Step, type StepKind, validatedCode } from "../../src/model/steps.js";
import { isModel, isUnfounded } from "./answer-sets.js";
import { Rng } from "./rng.js";

export type Style = "wasp" | "full" | "subsets" | "strict";
export const STYLES: readonly Style[] = ["wasp", "full", "subsets", "strict"];

export function proofOf(steps: readonly Step[], dialect: Dialect) {
  const builder = new ProofBuilder();
  steps.forEach((step, index) => {
    builder.step(validatedCode(step, index + 1), step.numbers);
  });
  return builder.build(dialect, "proof");
}

const distinct = (numbers: readonly number[]) => [...new Set(numbers)].sort((a, b) => a - b);

function subsetsOf<T>(items: readonly T[]): T[][] {
  return Array.from({ length: 2 ** items.length }, (_, bits) =>
    items.filter((_, i) => (bits >> i) & 1),
  );
}

/** A choice over no atoms induces no body, so the format leaves open whether a step may name it. */
const isIdle = (rule: Rule) => rule.choice && rule.head.length === 0;

function minimalBodies(rule: Rule): number[][] {
  if (rule.bound === undefined) return [distinct(rule.body)];
  const reaches = (set: number[]) =>
    rule.body.reduce((sum, l, i) => sum + (set.includes(l) ? (rule.weights?.[i] ?? 1) : 0), 0) >=
    (rule.bound ?? 0);
  return subsetsOf(distinct(rule.body)).filter(
    (set) => reaches(set) && set.every((l) => !reaches(set.filter((other) => other !== l))),
  );
}

/** A refutation if the program is inconsistent, and otherwise a valid derivation. */
export function exhaustiveProof(program: Program, style: Style, seed: number) {
  const rng = new Rng(seed);
  const rules = [...program.rules()];
  const mentioned = [
    ...rules.flatMap((rule) => [...rule.head, ...rule.body]),
    ...program.assumptions,
  ];
  const atoms = distinct(mentioned.map(Math.abs));
  const steps: Step[] = [];
  const add = (kind: StepKind, ...numbers: number[]) => steps.push({ kind, numbers });
  const names = new Map<string, number>();
  let next = program.maxAtom + 1 + rng.int(0, 2);
  const nameOf = (body: readonly number[]) => {
    const key = distinct(body).join();
    if (!names.has(key)) {
      names.set(key, next);
      add(style === "wasp" ? "e" : "b", next++, ...distinct(body));
    }
    return names.get(key) as number;
  };
  const negatedOthers = (rule: Rule, atom: number) =>
    rule.choice ? [] : rule.head.filter((other) => other !== atom).map((other) => -other);
  const isImplicit = (rule: Rule) => style === "full" && rule.bound !== undefined;

  const branching: number[] = [];
  if (style !== "wasp") {
    for (const rule of rules.filter((r) => r.head.length === 0 && !r.choice && !isImplicit(r))) {
      for (const body of minimalBodies(rule)) add("c", nameOf(body));
    }
    for (const atom of atoms) {
      const own = rules.filter((rule) => rule.head.includes(atom));
      if (own.some(isImplicit)) continue;
      const supports = own.flatMap((rule) =>
        minimalBodies(rule).map((body) => {
          const name = nameOf([...body, ...negatedOthers(rule, atom)]);
          if (!rule.choice) add("c", name, atom);
          if (!rule.choice && rng.chance(0.3) && rule.head.length > 1)
            add("c", nameOf(body), ...rule.head);
          return name;
        }),
      );
      add("s", atom, ...distinct(supports));
    }
    branching.push(...names.values());
  }
  for (const rule of rules) {
    if (rule.bound === undefined && style === "wasp" && rule.head.length > 0) {
      branching.push(nameOf([...rule.body, ...negatedOthers(rule, rng.pick(rule.head))]));
    } else if (rule.bound !== undefined && style !== "strict" && !isIdle(rule) && rng.chance(0.5)) {
      branching.push(next);
      add("w", next++, rule.bound, ...rule.body.flatMap((l, i) => [l, rule.weights?.[i] ?? 1]));
    }
  }
  if (atoms.length > 0) {
    const known = [...atoms, ...branching];
    add("e", next, ...rng.some(0, 3, () => rng.pick(known) * rng.pick([1, -1])));
    branching.push(next++);
  }

  const refuteLeaf = (nogood: number[]) => {
    const trueAtoms = atoms.filter((atom) => nogood.includes(atom));
    if (!isModel(program, trueAtoms)) return true;
    const sets = subsetsOf(atoms).filter(
      (set) =>
        set.some((atom) => trueAtoms.includes(atom)) &&
        isUnfounded(program, trueAtoms, set) &&
        set.every((atom) => trueAtoms.includes(atom)),
    );
    if (sets.length === 0) return false;
    const set = rng.sample(rng.pick(sets));
    if (style === "strict" || rng.chance(0.3)) add("u", set.length, ...set, ...nogood);
    else add("l", ...set);
    return true;
  };
  const order = [...rng.sample(branching, 2), ...rng.sample(atoms)];
  const refute = (nogood: number[]): boolean => {
    const variable = order[nogood.length];
    const cases = variable === undefined ? [] : [variable, -variable].map((l) => [...nogood, l]);
    const refuted = cases.length === 0 ? refuteLeaf(nogood) : cases.map(refute).every(Boolean);
    if (!refuted) return false;
    add("a", ...rng.sample(nogood));
    if (nogood.length > 0) for (const done of cases) if (rng.chance(0.7)) add("d", ...done);
    return true;
  };
  refute([]);
  const dialect: Dialect = style === "wasp" ? "wasp" : "full";
  return { steps, dialect, proof: proofOf(steps, dialect) };
}

/** The steps with one to three random edits, most of which keep the shape of a step. */
export function mutated(steps: readonly Step[], seed: number): Step[] {
  const rng = new Rng(seed);
  const result = [...steps];
  const largest = steps.flatMap(({ numbers }) => numbers).reduce((max, n) => Math.max(max, n), 2);
  for (let edits = rng.int(1, 3); edits > 0 && result.length > 1; edits--) {
    const at = rng.int(0, result.length - 2);
    const { kind } = result[at];
    const numbers = [...result[at].numbers];
    const index = rng.int(kind === "u" ? 1 : 0, Math.max(0, numbers.length - 1));
    const other = rng.pick(rng.pick(steps).numbers) || largest;
    const edit = rng.int(0, 6);
    if (edit === 0) result.splice(at, 1);
    else if (edit === 1) result.splice(at, 0, rng.pick(steps));
    else if (edit === 2)
      result.splice(at + 1, 0, { kind: "d", numbers: numbers.filter((n) => n !== 0) });
    else if (kind !== "w" && numbers.length > 0) {
      if (edit === 3) numbers[index] = -numbers[index];
      else if (edit === 4) numbers[index] = other;
      else if (edit === 5) numbers.push(other);
      else if (numbers.length > (kind === "u" ? numbers[0] + 1 : 1)) numbers.splice(index, 1);
      result[at] = { kind, numbers };
    }
  }
  return result;
}
