// Aggregates and conditional literals as rules for helper atoms, with gringo's meaning. Each helper
// follows from the program's own atoms, so the answer sets stay one for one.
import { InputError, LimitError } from "../../../base/errors.js";
import { adjacency, stronglyConnectedComponents } from "../../../base/graph.js";
import { MAX_WEIGHT } from "../../../base/limits.js";
import { type Program, RuleFlag } from "../../../model/program.js";
import type { ProgramBuilder } from "../../../model/program-builder.js";
import type { Scanner } from "../../bytes/scanner.js";
import type { Aggregate, Guard } from "./aggregates.js";
import type { Atoms } from "./atoms.js";

/** For each tuple, a literal that says that it counts, and its weight. */
type Terms = readonly (readonly [literal: number, weight: number])[];

export class Helpers {
  private readonly scanner: Scanner;
  private readonly atoms: Atoms;
  /** A statement may be read twice, so its rules wait for its end, and it gets the same helpers. */
  private rules: Parameters<ProgramBuilder["addPlain"]>[] = [];
  private committed = 0;
  private count = 0;
  /** Helpers whose rules are right only if none of `atoms` depends on them in turn. */
  private readonly nonConvex = new Map<number, { atoms: number[]; line: number }>();

  constructor(scanner: Scanner, atoms: Atoms) {
    this.scanner = scanner;
    this.atoms = atoms;
  }

  startStatement(): void {
    if (this.rules.length > 0) this.rules = [];
    this.count = this.committed;
  }

  endStatement(builder: ProgramBuilder): void {
    for (const rule of this.rules) builder.addPlain(...rule);
    this.committed = this.count;
  }

  /** A literal that holds when the aggregate does. */
  aggregate(aggregate: Aggregate): number {
    const terms = this.termsOf(aggregate);
    const parts = aggregate.guards.flatMap((guard) => this.guard(aggregate.kind, terms, guard));
    if (isConvex(aggregate)) return this.any([parts]);
    const conditions = aggregate.elements.flatMap(({ literal = 0, condition }) => [
      literal,
      ...condition,
    ]);
    return this.withoutRecursion(this.define([parts]), conditions);
  }

  /** The literals, weights and bound of the aggregate, if it is just a weight body. */
  weightBody(aggregate: Aggregate): number[] | undefined {
    const { kind, guards, elements } = aggregate;
    if (aggregate.isWeightBody) {
      const literals = elements.map(({ literal }) => literal as number);
      if (new Set(elements.map(({ tuple }) => tuple)).size < elements.length) {
        const { file, line } = this.scanner;
        this.scanner.doubt ??= `${file}:${line}: a literal that is repeated in this weight body counts twice, as for lpconvert; if it is meant for clingo, where it counts once, leave out the repeat`;
      }
      return [...literals, ...elements.map(({ weight }) => weight), guards[0].bound];
    }
    const isLowerBound = kind === "sum" && guards.length === 1 && guards[0].operator === ">=";
    if (!isLowerBound || elements.some(({ weight }) => weight < 0)) return undefined;
    return this.atLeast(this.termsOf(aggregate), guards[0].bound);
  }

  /** A literal for `literal : condition`, which is an implication. */
  conditional(literal: number, condition: readonly number[]): number {
    const helper = this.define([[literal], ...condition.map((part) => [this.atoms.not(part)])]);
    return literal > 0 ? this.withoutRecursion(helper, condition) : helper;
  }

  /** An aggregate in a head is a choice of its atoms, and a constraint that it holds. */
  choose(aggregate: Aggregate, body: readonly number[], flags: number): void {
    const free: number[] = [];
    const conditioned: [number, readonly number[]][] = [];
    for (const { literal = 0, condition } of aggregate.elements) {
      if (literal > 0 && condition.length > 0) conditioned.push([literal, condition]);
      else if (literal > 0) free.push(literal);
    }
    if (conditioned.length === 0 && aggregate.guards.length === 0) {
      this.rules.push([free, body, flags | RuleFlag.Choice]);
      return;
    }
    const shared = body.length > 1 || flags ? [this.define([body], flags)] : body;
    if (free.length > 0) this.rules.push([free, shared, RuleFlag.Choice]);
    for (const [atom, condition] of conditioned) {
      this.rules.push([[atom], [...shared, ...condition], RuleFlag.Choice]);
    }
    const terms = aggregate.guards.length > 0 ? this.termsOf(aggregate) : [];
    for (const part of aggregate.guards.flatMap((g) => this.guard(aggregate.kind, terms, g))) {
      this.rules.push([[], [...shared, -part]]);
    }
  }

  /** Recursion through what is not convex takes disjunctive rules, which are left to gringo. */
  refuseRecursion(program: Program): void {
    if (this.nonConvex.size === 0) return;
    const { data, ruleCount } = program;
    const firstRule = this.atoms.count + 1;
    const graph = adjacency(firstRule + ruleCount, (add) => {
      for (let rule = 0; rule < ruleCount; rule++) {
        for (let at = program.headStart(rule), end = program.bodyEnd(rule); at < end; at++) {
          if (at < program.bodyStart(rule)) add(data[at], firstRule + rule);
          else if (data[at] > 0) add(firstRule + rule, data[at]);
        }
      }
      for (const [helper, { atoms }] of this.nonConvex) for (const atom of atoms) add(helper, atom);
    });
    const component = stronglyConnectedComponents(graph);
    for (const [helper, { atoms, line }] of this.nonConvex) {
      const atom = atoms.find((atom) => component[atom] === component[helper]);
      if (atom === undefined) continue;
      throw new InputError(
        { file: program.file, line },
        `${this.atoms.spell(atom)} depends on itself through a condition, a "!=" or weights of ` +
          "both signs, which is not supported in text; give the program as aspif",
      );
    }
  }

  private withoutRecursion(helper: number, literals: readonly number[]): number {
    const atoms = literals.filter((literal) => literal > 0);
    this.nonConvex.set(helper, { atoms, line: this.scanner.startLine });
    return helper;
  }

  private define(bodies: readonly (readonly number[])[], flags = 0): number {
    const helper = this.atoms.helper(`part ${this.count++}`);
    for (const body of bodies) this.rules.push([[helper], body, flags]);
    return helper;
  }

  private any(bodies: readonly (readonly number[])[]): number {
    return bodies.length === 1 && bodies[0].length === 1 ? bodies[0][0] : this.define(bodies);
  }

  private termsOf({ elements }: Aggregate): Terms {
    const tuples = new Map<string | number, { weight: number; bodies: (readonly number[])[] }>();
    for (const { tuple, weight, literal, condition } of elements) {
      const entry = tuples.get(tuple) ?? { weight, bodies: [] };
      entry.bodies.push(literal ? [literal, ...condition] : condition);
      tuples.set(tuple, entry);
    }
    return Array.from(tuples.values(), ({ weight, bodies }) => [this.any(bodies), weight]);
  }

  /** Literals that all hold when the guard does. */
  private guard(kind: Aggregate["kind"], terms: Terms, { operator, bound }: Guard): number[] {
    // Whether `sign` times the value reaches `sign` times the limit.
    const reaches = (sign: number, limit: number): number => {
      const signed: Terms = terms.map(([literal, weight]) => [literal, sign * weight]);
      const grows = kind === "sum" ? signed.some(([, w]) => w > 0) : (kind === "max") === sign > 0;
      return grows
        ? passes(signed, sign * limit)
        : this.atoms.not(
            passes(
              signed.map(([l, w]) => [l, -w]),
              1 - sign * limit,
            ),
          );
    };
    const passes = (signed: Terms, limit: number): number =>
      kind === "sum"
        ? this.define([this.atLeast(signed, limit)], RuleFlag.Weight)
        : this.define(signed.filter(([, weight]) => weight >= limit).map(([literal]) => [literal]));
    if (operator === "=") return [reaches(1, bound), reaches(-1, bound)];
    if (operator === "!=") return [this.any([[reaches(1, bound + 1)], [reaches(-1, bound - 1)]])];
    const sign = operator[0] === ">" ? 1 : -1;
    return [reaches(sign, operator.length === 1 ? bound + sign : bound)];
  }

  /** A weight body. A negative weight goes on the complement of its literal, and raises the bound. */
  private atLeast(terms: Terms, limit: number): number[] {
    const bound = terms.reduce((sum, [, weight]) => sum - Math.min(weight, 0), limit);
    if (Math.abs(bound) > MAX_WEIGHT) {
      const { file, startLine: line } = this.scanner;
      throw new LimitError(`this aggregate needs a bound past ${MAX_WEIGHT}`, { file, line });
    }
    const literals = terms.map(([l, weight]) => (weight < 0 ? this.atoms.not(l) : l));
    return [...literals, ...terms.map(([, weight]) => Math.abs(weight)), bound];
  }
}

/** Whether it holds for every set between two for which it holds. */
function isConvex({ kind, elements, guards }: Aggregate): boolean {
  const has = (sign: number): boolean => elements.some(({ weight }) => sign * weight > 0);
  return (
    guards.every(({ operator }) => operator !== "!=") && !(kind === "sum" && has(1) && has(-1))
  );
}
