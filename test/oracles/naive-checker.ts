// The proof format in its most literal and weakest reading, sharing nothing with the real checker.
// Every body is a variable of its own and every deletion counts, so a proof that passes here does
// not lean on a shortcut of ours.
import type { Dialect, Step } from "../../src/model/steps.js";
import type { PlainProgram } from "./answer-sets.js";
import {
  externalPart,
  isBodyWithAll,
  isLoop,
  negatedOutside,
  plainBodies,
  type SetRule,
  sumKey,
  sumOf,
  weightOf,
} from "./naive-bodies.js";
import { setKey } from "./naive-nogoods.js";
import { Theory } from "./naive-theory.js";

export interface NaiveOptions {
  readonly dialect: Dialect;
  /** The paper's format alone: nothing is implicit, whatever the dialect. */
  readonly strict?: boolean;
}

export interface NaiveResult {
  /** Every step holds, up to the first `a 0`. */
  readonly valid: boolean;
  /** Valid, and one step is the empty nogood. */
  readonly refuted: boolean;
  /** The line of the failing step, or its position if it has no line. */
  readonly line?: number;
  readonly reason?: string;
}

type NaiveProgram = PlainProgram & { readonly maxAtom: number };

export function naiveCheck(
  program: NaiveProgram,
  steps: Iterable<Step>,
  options: NaiveOptions,
): NaiveResult {
  const checker = new NaiveChecker(program, options);
  let position = 0;
  for (const { kind, numbers, line } of steps) {
    position++;
    try {
      checker[kind](numbers);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const reason = `${[kind, ...numbers, 0].join(" ")}: ${error.message}`;
      return { valid: false, refuted: false, line: line ?? position, reason };
    }
    if (kind === "a" && numbers.length === 0) return { valid: true, refuted: true };
  }
  return { valid: true, refuted: false };
}

class Fault extends Error {}

function demand(condition: unknown, reason: string): asserts condition {
  if (!condition) throw new Fault(reason);
}

const negate = (literal: number): number => -literal;

/** One method for each kind of step. */
class NaiveChecker {
  private readonly theory: Theory;
  private readonly maxAtom: number;
  private readonly strict: boolean;
  private readonly wasp: boolean;
  /** The variables that `b`, `e` and `w` steps have named. */
  private readonly named = new Set<number>();
  private readonly inequalities = new Map<number, { terms: [number, number][]; bound: number }>();
  /** Loops through weight rules whose nogoods over minimal subsets wait for one to be named. */
  private readonly waiting = new Map<string, { set: Set<number>; firsts: Set<number> }>();

  constructor(program: NaiveProgram, { dialect, strict = false }: NaiveOptions) {
    const theory = new Theory(program);
    this.theory = theory;
    this.maxAtom = program.maxAtom;
    this.strict = strict;
    this.wasp = dialect === "wasp" && !strict;
    if (strict) return;
    for (const rule of theory.rules) {
      if (rule.head.length === 0 && !rule.choice && (this.wasp || rule.sum)) {
        theory.addConstraint(rule);
      }
    }
    for (const atom of theory.atoms) {
      const rules = theory.rulesFor(atom);
      if (this.wasp || rules.some((rule) => rule.sum)) theory.addCompletion(atom);
      const set = new Set([atom]);
      if (this.wasp && rules.some((rule) => rule.body.includes(atom) && !externalPart(rule, set))) {
        theory.nogoods.add([atom, ...theory.externalBodies(set, "whole").map(negate)], "implicit");
      }
    }
  }

  b([number, ...rest]: readonly number[]): void {
    const literals = this.knownLiterals(rest);
    demand(this.theory.isBody(literals), "no rule has this body");
    this.nameBody(number, literals);
  }

  e([number, ...rest]: readonly number[]): void {
    const { theory } = this;
    const literals = this.knownLiterals(rest);
    if (!this.strict && (theory.isBody(literals) || theory.isShiftedSum(literals))) {
      this.nameBody(number, literals);
    } else theory.define(this.name(number, theory.nogoods.newVariable()), literals, "explicit");
  }

  w([number, bound, ...pairs]: readonly number[]): void {
    demand(!this.strict, "the paper has no such step");
    const literals = pairs.filter((_, index) => index % 2 === 0).map((l) => this.literal(l));
    const weights = pairs.filter((_, index) => index % 2 === 1);
    demand(Math.min(...weights) >= 0, "a weight is negative");
    const key = sumKey(sumOf(literals, weights, bound));
    const sum = this.theory.rules.find((rule) => rule.sum && sumKey(rule.sum) === key)?.sum;
    demand(sum, "no rule has this weight body");
    const variable = this.name(number, this.theory.sumVariable(sum));
    this.inequalities.set(variable, { terms: [...sum.terms], bound: sum.bound });
  }

  k([number, bound, ...pairs]: readonly number[]): void {
    demand(!this.strict, "the paper has no such step");
    const terms = this.positivePairs(pairs);
    this.inequalities.set(this.name(number, this.theory.nogoods.newVariable()), { terms, bound });
  }

  /** Adds up "left ≥ right" over literals, with no negative number, and cancels x + not x to 1. */
  p([size, ...rest]: readonly number[]): void {
    demand(!this.strict, "the paper has no such step");
    const premises = this.positivePairs(rest.slice(0, 2 * size));
    const nogood = [
      ...premises.map(([l]) => l),
      ...rest.slice(2 * size).map((l) => this.literal(l)),
    ];
    const left = new Map<number, bigint>();
    let right = 0n;
    for (const [premise, times] of premises) {
      const inequality = this.inequalities.get(Math.abs(premise));
      demand(inequality, "a premise is no inequality");
      // The sum misses the bound exactly if the false literals weigh more than the slack.
      let bound = BigInt(premise > 0 ? inequality.bound : 1 - inequality.bound);
      for (const [literal, weight] of inequality.terms) {
        const counted = premise > 0 ? literal : -literal;
        left.set(counted, (left.get(counted) ?? 0n) + BigInt(times) * BigInt(weight));
        if (premise < 0) bound += BigInt(weight);
      }
      right += BigInt(times) * bound;
    }
    let most = 0n;
    for (const variable of new Set([...left.keys()].map(Math.abs))) {
      const open = [variable, -variable].filter((literal) => !nogood.includes(-literal));
      const [first = 0n, second = 0n] = open.map((literal) => left.get(literal));
      most += first;
      if (second > first) most += second - first;
    }
    demand(most < right, "the sum can hold");
    this.theory.nogoods.add(nogood, "explicit");
  }

  private positivePairs(pairs: readonly number[]): [number, number][] {
    return pairs.flatMap((number, index): [number, number][] => {
      if (index % 2 === 1) return [];
      demand(pairs[index + 1] > 0, "a factor is not positive");
      return [[this.knownLiterals([number])[0], pairs[index + 1]]];
    });
  }

  c([number, ...rest]: readonly number[]): void {
    const variable = this.literal(number);
    const literals = this.theory.bodies.get(variable);
    demand(literals, `${number} is not a body`);
    const atoms = this.atomSet(rest);
    const makesItSo = (rule: SetRule): boolean =>
      !rule.choice &&
      (atoms.size === 1
        ? rule.head.some((h) => atoms.has(h))
        : setKey(rule.head) === setKey(atoms)) &&
      isBodyWithAll(rule, literals, negatedOutside(rule, atoms));
    demand(this.theory.rulesAround(literals).some(makesItSo), "no rule makes it so");
    this.theory.nogoods.add([variable, ...[...atoms].map(negate)], "explicit");
  }

  s([number, ...rest]: readonly number[]): void {
    const set = this.atomSet([number]);
    const listed = new Set(rest.map((body) => this.literal(body)));
    const induced = new Set<number>();
    for (const rule of this.theory.rulesInto(set)) {
      for (const body of plainBodies(rule)) {
        const variable = this.theory.findBody([...body, ...negatedOutside(rule, set)]);
        demand(variable && listed.has(variable), "an induced body is missing");
        induced.add(variable);
      }
    }
    demand(induced.size === listed.size, "something listed is not an induced body");
    this.theory.nogoods.add([...set, ...[...listed].map(negate)], "explicit");
  }

  a(numbers: readonly number[]): void {
    const literals = numbers.map((number) => this.literal(number));
    demand(this.theory.nogoods.isRup(literals), "not RUP");
    this.theory.nogoods.add(literals, "explicit");
  }

  d(numbers: readonly number[]): void {
    this.theory.nogoods.delete(numbers.map((number) => this.literal(number)));
  }

  l(numbers: readonly number[]): void {
    const { theory } = this;
    const isLeftOut = (number: number): boolean =>
      this.wasp && this.named.has(this.literal(number));
    const set = this.atomSet(numbers.filter((number) => !isLeftOut(number)));
    if (isLeftOut(numbers[0])) return;
    const [first] = set;
    demand(!this.strict || isLoop(set, (atom) => theory.rulesFor(atom)), "not a loop");
    this.addLoopNogood(first, set, this.strict ? "subsets" : "whole");
    if (this.strict || !theory.rulesInto(set).some((rule) => rule.sum)) return;
    const bodies = [...this.named].flatMap((variable) => {
      const literals = theory.bodies.get(variable);
      return literals ? [literals] : [];
    });
    if (bodies.some((literals) => theory.isExternalSubset(set, literals))) {
      this.addLoopNogood(first, set, "subsets");
    } else {
      const firsts = this.waiting.get(setKey(set))?.firsts ?? new Set<number>();
      this.waiting.set(setKey(set), { set, firsts: firsts.add(first) });
    }
  }

  u([size, ...rest]: readonly number[]): void {
    const { theory } = this;
    const set = this.atomSet(rest.slice(0, size));
    const literals = new Set(rest.slice(size).map((number) => this.literal(number)));
    const isTrue = (literal: number): boolean => literals.has(literal);
    demand([...set].some(isTrue), "no atom of the set is true");
    const isBlocked = (rule: SetRule): boolean => {
      const extras = negatedOutside(rule, set);
      const open = rule.body.filter((literal) => !isTrue(-literal) && !set.has(literal));
      if (rule.sum ? weightOf(rule.sum, open) < rule.sum.bound : open.length < rule.body.length) {
        return true;
      }
      if (extras.map(negate).some(isTrue)) return true;
      if (rule.sum && this.strict) return false;
      const body = rule.sum ? [theory.sumVariable(rule.sum)] : rule.body;
      if (rule.sum && isTrue(-body[0])) return true;
      return [...literals].some((literal) => {
        const named = theory.bodies.get(-literal);
        return (
          named?.every((l) => body.includes(l) || extras.includes(l)) &&
          body.every((l) => named.includes(l))
        );
      });
    };
    demand(theory.rulesInto(set).every(isBlocked), "a rule supports the set");
    theory.nogoods.add(literals, "explicit");
  }

  private addLoopNogood(first: number, set: Set<number>, weights: "whole" | "subsets"): void {
    const bodies = this.theory.externalBodies(set, weights);
    this.theory.nogoods.add([first, ...bodies.map(negate)], "explicit");
  }

  private nameBody(number: number, literals: readonly number[]): void {
    const { theory } = this;
    theory.define(this.name(number, theory.bodyVariable(literals)), literals, "explicit");
    for (const [key, { set, firsts }] of this.waiting) {
      if (!theory.isExternalSubset(set, literals)) continue;
      for (const first of firsts) this.addLoopNogood(first, set, "subsets");
      this.waiting.delete(key);
    }
  }

  /** A number that only the symbol table has passes for fresh here, unless it is the largest. */
  private name(number: number, variable: number): number {
    const fresh = number > 0 && number !== this.maxAtom && !this.theory.variables.has(number);
    demand(fresh, `${number} is not fresh`);
    this.theory.variables.set(number, variable);
    this.named.add(variable);
    return variable;
  }

  /**
   * A new number up to the largest atom is an atom without rules. Nothing is known about a larger
   * one, and having been used, it can never be defined.
   */
  private literal(literal: number): number {
    const { theory } = this;
    const number = Math.abs(literal);
    let variable = theory.variables.get(number);
    if (variable === undefined) {
      variable = theory.nogoods.newVariable();
      theory.variables.set(number, variable);
      if (number <= this.maxAtom) theory.atoms.add(variable);
      if (number <= this.maxAtom && this.wasp) theory.addCompletion(variable);
    }
    return Math.sign(literal) * variable;
  }

  private knownLiterals(numbers: readonly number[]): number[] {
    const literals = [...new Set(numbers.map((number) => this.literal(number)))];
    const isKnown = (variable: number): boolean =>
      this.theory.atoms.has(variable) || this.named.has(variable);
    demand(literals.map(Math.abs).every(isKnown), "a literal is not known");
    return literals;
  }

  private atomSet(numbers: readonly number[]): Set<number> {
    for (const number of numbers) {
      demand(this.theory.atoms.has(this.literal(number)), `${number} is not an atom`);
    }
    return new Set(numbers.map((number) => this.literal(number)));
  }
}
