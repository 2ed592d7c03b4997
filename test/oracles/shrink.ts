// Lets fast-check shrink a failing program: a rule, a literal or a statement less at each step.
import fc from "fast-check";
import type { Rule } from "../../src/model/program.js";
import { answerSets } from "./answer-sets.js";
import type { ProgramSpec, RandomOptions } from "./random.js";

/** A seed, and the program that it stands for once one has been drawn. */
export interface Case {
  readonly seed: number;
  drawn?: { readonly spec: ProgramSpec; readonly options: RandomOptions };
}

export class Cases extends fc.Arbitrary<Case> {
  generate(random: fc.Random): fc.Value<Case> {
    return new fc.Value({ seed: random.nextInt(0, 2 ** 31 - 1) }, undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is Case {
    return false;
  }

  shrink({ seed, drawn }: Case): fc.Stream<fc.Value<Case>> {
    if (!drawn) return fc.Stream.nil();
    const { options } = drawn;
    return new fc.Stream(smaller(drawn.spec))
      .filter((spec) => keepsPromises(spec, options))
      .map((spec) => new fc.Value({ seed, drawn: { spec, options } }, undefined));
  }
}

function* smaller(spec: ProgramSpec): Generator<ProgramSpec> {
  const { rules, names = {} } = spec;
  for (const i of rules.keys()) yield { ...spec, rules: rules.toSpliced(i, 1) };
  for (const key of ["assumptions", "outputs", "minimize"] as const) {
    for (const i of spec[key]?.keys() ?? []) yield { ...spec, [key]: spec[key]?.toSpliced(i, 1) };
  }
  if (Object.keys(names).length > 0) yield { ...spec, names: {} };
  for (const [i, rule] of rules.entries()) {
    for (const shorter of shorterRules(rule)) yield { ...spec, rules: rules.with(i, shorter) };
  }
}

function* shorterRules(rule: Rule): Generator<Rule> {
  const { head, body, weights } = rule;
  for (const i of body.keys()) {
    yield { ...rule, body: body.toSpliced(i, 1), weights: weights?.toSpliced(i, 1) };
  }
  for (const i of head.length > 1 ? head.keys() : []) yield { ...rule, head: head.toSpliced(i, 1) };
}

function keepsPromises(spec: ProgramSpec, options: RandomOptions): boolean {
  const { rules, assumptions = [], minimize = [] } = spec;
  if (options.minimize === "always" && minimize.length === 0) return false;
  if (options.falseAtom === "always" && !assumptions.includes(-1)) return false;
  if (options.inconsistent !== 0 && options.inconsistent !== 1) return true;
  const isInconsistent = answerSets({ rules: () => rules, assumptions }).length === 0;
  return isInconsistent === (options.inconsistent === 1);
}
