// What the naive checker knows of a program: its variables, completion and loop nogoods.
import type { PlainProgram } from "./answer-sets.js";
import {
  externalPart,
  isBodyWithAll,
  isBodyWithSome,
  negatedOutside,
  plainBodies,
  type SetRule,
  setRule,
  sumKey,
} from "./naive-bodies.js";
import { Nogoods, pushTo, type Sum, setKey } from "./naive-nogoods.js";

/** Atoms, bodies and sums all get variables of `nogoods`; rules are kept in those terms. */
export class Theory {
  readonly nogoods = new Nogoods();
  readonly rules: SetRule[];
  /** The variable for each number of the program or the proof. */
  readonly variables = new Map<number, number>();
  readonly atoms = new Set<number>();
  /** The literals of each body variable. */
  readonly bodies = new Map<number, readonly number[]>();
  private readonly bodyVariables = new Map<string, number>();
  private readonly implicitBodies = new Set<number>();
  private readonly sumVariables = new Map<string, number>();
  private readonly byHead = new Map<number, SetRule[]>();
  private readonly byAtom = new Map<number, SetRule[]>();

  constructor(program: PlainProgram) {
    const rename = (literal: number): number => {
      const atom = this.variables.get(Math.abs(literal)) ?? this.nogoods.newVariable();
      this.variables.set(Math.abs(literal), atom);
      this.atoms.add(atom);
      return Math.sign(literal) * atom;
    };
    this.rules = [...program.rules()].map((rule) => setRule(rule, rename));
    for (const literal of program.assumptions) this.nogoods.add([-rename(literal)], "implicit");
    for (const rule of this.rules) {
      for (const atom of rule.head) pushTo(this.byHead, atom, rule);
      for (const l of [...rule.head, ...rule.body]) pushTo(this.byAtom, Math.abs(l), rule);
    }
  }

  rulesFor(atom: number): SetRule[] {
    return this.byHead.get(atom) ?? [];
  }

  rulesInto(set: ReadonlySet<number>): SetRule[] {
    return [...new Set([...set].flatMap((atom) => this.rulesFor(atom)))];
  }

  /** A superset of the rules that could have these literals as a body. */
  rulesAround(literals: readonly number[]): SetRule[] {
    return literals.length === 0 ? this.rules : (this.byAtom.get(Math.abs(literals[0])) ?? []);
  }

  /** Whether a `b` step may name the literals. */
  isBody(literals: readonly number[]): boolean {
    return this.rulesAround(literals).some((rule) => {
      if (rule.choice && rule.head.length === 0) return false;
      const extras = rule.head.length > 1 ? negatedOutside(rule, new Set()) : [];
      return isBodyWithSome(rule, literals, extras);
    });
  }

  /** Whether the literals are a disjunctive rule's weight body and some negated head atoms. */
  isShiftedSum(literals: readonly number[]): boolean {
    const negated = literals.filter((literal) => literal < 0);
    if (negated.length === 0 || negated.length !== literals.length - 1) return false;
    return this.rulesFor(-negated[0]).some(
      ({ head, choice, sum }) =>
        sum &&
        !choice &&
        negated.every((literal) => head.includes(-literal)) &&
        literals.includes(this.sumVariable(sum)),
    );
  }

  define(variable: number, literals: readonly number[], origin: "explicit" | "implicit"): void {
    this.nogoods.add([-variable, ...literals], origin);
    for (const literal of literals) this.nogoods.add([variable, -literal], origin);
  }

  /** The one variable for this set of literals, still to be defined. */
  bodyVariable(literals: readonly number[]): number {
    const variable = this.findBody(literals) ?? this.nogoods.newVariable();
    this.bodyVariables.set(setKey(literals), variable);
    this.bodies.set(variable, [...new Set(literals)]);
    return variable;
  }

  findBody(literals: readonly number[]): number | undefined {
    return this.bodyVariables.get(setKey(literals));
  }

  sumVariable(sum: Sum): number {
    let variable = this.sumVariables.get(sumKey(sum));
    if (variable === undefined) {
      variable = this.nogoods.newVariable();
      this.sumVariables.set(sumKey(sum), variable);
      this.nogoods.defineSum(variable, sum);
    }
    return variable;
  }

  private internalBody(literals: readonly number[]): number {
    const variable = this.bodyVariable(literals);
    if (!this.implicitBodies.has(variable)) this.define(variable, literals, "implicit");
    this.implicitBodies.add(variable);
    return variable;
  }

  /** The variable for the rule's body with `extras`, a weight body being one variable. */
  private wholeBody({ body, sum }: SetRule, extras: readonly number[]): number {
    if (!sum) return this.internalBody([...body, ...extras]);
    const variable = this.sumVariable(sum);
    return extras.length === 0 ? variable : this.internalBody([variable, ...extras]);
  }

  addConstraint(rule: SetRule): void {
    this.nogoods.add([this.wholeBody(rule, [])], "implicit");
  }

  addCompletion(atom: number): void {
    const support = [atom];
    for (const rule of this.rulesFor(atom)) {
      const body = this.wholeBody(rule, negatedOutside(rule, new Set([atom])));
      if (!rule.choice) this.nogoods.add([body, -atom], "implicit");
      support.push(-body);
    }
    this.nogoods.add(support, "implicit");
  }

  /** The variables of the set's external bodies, with weight rules whole or as minimal subsets. */
  externalBodies(set: ReadonlySet<number>, weights: "whole" | "subsets"): number[] {
    return this.rulesInto(set).flatMap((rule) => {
      const part = externalPart(rule, set);
      const extras = negatedOutside(rule, set);
      if (!part) return [];
      if (weights === "whole") return [this.wholeBody(part, extras)];
      return [...plainBodies(part)].map((body) => this.internalBody([...body, ...extras]));
    });
  }

  /** Whether the literals are a subset-minimal external body of a weight rule for the set. */
  isExternalSubset(set: ReadonlySet<number>, literals: readonly number[]): boolean {
    return this.rulesAround(literals).some((rule) => {
      if (!rule.sum || !rule.head.some((atom) => set.has(atom))) return false;
      const part = externalPart(rule, set);
      return part && isBodyWithAll(part, literals, negatedOutside(rule, set));
    });
  }
}
