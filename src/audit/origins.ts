// Whether a clause follows from the program in the way that its origin says. Each test supposes an
// answer set that violates the clause, and so has all the literals of its `nogood`.
import { type Entry, integerOf, integersOf } from "./export.js";
import { demand } from "./input.js";
import type { Program } from "./program.js";
import { cannotAllHold, everyWay, implies, restricted, type Sum, weightOf } from "./sums.js";
import { contains } from "./tables.js";
import { Kind, type Variables } from "./variables.js";
import { WideRule } from "./wide-rule.js";

type Literals = ReadonlySet<number>;

export class Origins {
  private readonly program: Program;
  private readonly variables: Variables;
  /** The latest set that some literals left without support. Its loop formulas differ in one atom. */
  private latest: { set: Literals; literals: number[] } = { set: new Set(), literals: [] };
  private readonly wideRules = new Map<number, WideRule>();

  constructor(program: Program, variables: Variables) {
    this.program = program;
    this.variables = variables;
  }

  judge(clause: readonly number[], entry: Entry): void {
    const { program, variables } = this;
    const { origin } = entry;
    const nogood = new Set<number>();
    for (const literal of clause) nogood.add(-literal);
    if (origin === "assumption") {
      const isAssumed = clause.some((l) => program.assumed.has(l));
      demand(isAssumed, "the program assumes none of its literals");
    } else if (origin === "rule") {
      const rule = integerOf(entry.rule, 1, program.ruleCount);
      demand(this.breaksRule(nogood, rule), "it does not follow from that rule");
    } else if (origin === "support" || origin === "loop" || origin === "unfounded") {
      this.judgeUnfounded(nogood, integersOf(origin === "support" ? [entry.atom] : entry.atoms, 1));
    } else if (origin === "body") {
      const variable = integerOf(entry.variable, 1);
      demand(variables.kindOf(variable) === Kind.Conjunction, "that variable is no conjunction");
      const members = variables.members.get(variable);
      const lacksMember = nogood.has(variable) && clause.some((l) => contains(members, l));
      const hasAll = (): boolean => nogood.has(-variable) && members.every((l) => nogood.has(l));
      const isNever = (): boolean => nogood.has(variable) && isContradictory(members);
      demand(lacksMember || hasAll() || isNever(), "it does not follow from that definition");
    } else if (origin === "weight-reason") {
      const variable = integerOf(entry.variable, 1);
      const sum = variables.sumOf(variable);
      const misses = nogood.has(variable) && sum.total - weightOf(sum, nogood, -1) < sum.bound;
      const reaches = nogood.has(-variable) && weightOf(sum, nogood) >= sum.bound;
      demand(misses || reaches, "it does not follow from that sum");
    } else {
      demand(origin === "sum", "its origin is unknown");
      const multipliers = integersOf(entry.multipliers, 1);
      const premises = integersOf(entry.premises).map((literal, i) => {
        demand(nogood.has(literal), `it does not depend on its premise ${literal}`);
        const sum = variables.sumOf(Math.abs(literal));
        return { sum, holds: literal > 0, multiplier: integerOf(multipliers[i]) };
      });
      demand(cannotAllHold(premises, nogood), "the sum of its premises can hold");
    }
  }

  /** An answer set is a model: no rule but a choice has a true body and no true head atom. */
  private breaksRule(nogood: Literals, rule: number): boolean {
    const { program, variables } = this;
    const sum = program.sums.get(rule);
    const breaks = (known: Literals): boolean => {
      const isFalse = (atom: number): boolean => known.has(-atom) || program.assumed.has(-atom);
      if (program.isChoice(rule) || !program.heads.get(rule).every(isFalse)) return false;
      if (!sum) return program.bodies.get(rule).every((literal) => known.has(literal));
      const givesBody = (l: number): boolean =>
        variables.sums.has(l) && implies(variables.sumOf(l), sum);
      return weightOf(sum, known) >= sum.bound || [...known].some(givesBody);
    };
    if (breaks(nogood)) return true;
    const wide = !program.isChoice(rule) && nogood.size === 2 && this.wideRule(rule);
    const [first, second] = nogood;
    if (wide && (wide.isBodyFor(-first, second) || wide.isBodyFor(-second, first))) return true;
    const known = new Set(nogood);
    for (const literal of nogood) for (const part of this.partsOf(literal)) known.add(part);
    return breaks(known);
  }

  private wideRule(rule: number): WideRule | undefined {
    const { program, variables, wideRules } = this;
    const head = program.wideHeads.get(rule);
    if (head && !wideRules.has(rule)) {
      const body = program.sums.get(rule) ?? new Set(program.bodies.get(rule));
      wideRules.set(rule, new WideRule(program.isChoice(rule) ? [] : head, body, variables));
    }
    return wideRules.get(rule);
  }

  /** Literals that all hold exactly when this one does. */
  private partsOf(literal: number): number[] {
    const body = literal > 0 ? this.program.onlyBody(literal) : undefined;
    return body ? [...body] : this.variables.spelledOut([literal]);
  }

  /** An answer set is minimal: it has no atom of a set that no rule supports from outside. */
  private judgeUnfounded(nogood: Set<number>, numbers: number[]): void {
    const atoms = numbers.map((atom) => this.variables.ofAtom(atom));
    const isTrue = (atom: number): boolean =>
      nogood.has(atom) && this.variables.kindOf(atom) === Kind.Atom;
    const trueAtom = atoms.find(isTrue);
    demand(trueAtom, "it does not negate an atom of its origin");
    const { latest } = this;
    if (latest.set.has(trueAtom) && latest.literals.every((literal) => nogood.has(literal))) return;
    const set = new Set(atoms);
    if (set.size > 1) {
      const literals = [...nogood].filter((literal) => literal !== trueAtom);
      if (!this.supportingRule(new Set(literals), set)) {
        this.latest = { set, literals };
        return;
      }
    }
    const rule = this.supportingRule(nogood, set);
    if (rule) demand(false, `it overlooks the support of rule ${rule}`);
  }

  /**
   * A rule that may support the set from outside in spite of the nogood. To do so, its body must hold
   * without the atoms of the set, and unless it is a choice its head atoms outside must be false.
   */
  private supportingRule(nogood: Literals, set: Literals): number | undefined {
    const { program, variables } = this;
    let falsehoods: Falsehoods | undefined;
    const isAvailable = (literal: number): boolean => !set.has(literal) && !nogood.has(-literal);
    const maySupport = (rule: number): boolean => {
      const wide = set.size === 1 && this.wideRule(rule);
      if (wide && [...nogood].some((l) => wide.isBodyFor([...set][0], -l))) return false;
      const [body, whole] = [program.bodies.get(rule), program.sums.get(rule)];
      const isShort = body.length <= nogood.size + set.size;
      const suspects = isShort
        ? body
        : [...set, ...[...nogood].map((l) => -l)].filter((l) => contains(body, l));
      const sum = whole && restricted(whole, isAvailable);
      if (!suspects.every(isAvailable) || (sum && sum.total < sum.bound)) return false;
      const outside = program.isChoice(rule)
        ? []
        : program.heads.get(rule).filter((atom) => !set.has(atom));
      if (outside.some((atom) => nogood.has(atom))) return false;
      falsehoods ??= new Falsehoods(
        [...nogood].map((literal) => this.partsOf(-literal)),
        variables,
      );
      const isBlocked = (literals: Iterable<number>, holding?: Sum): boolean => {
        const needed = new Set(literals);
        for (const atom of outside) needed.add(-atom);
        const keys = [...needed, ...(holding && whole ? whole.weights.keys() : [])];
        return falsehoods?.anyFollowsFrom(needed, holding, keys) === true;
      };
      return !isBlocked(body, sum) && !isContradictory(body) && !(sum && everyWay(sum, isBlocked));
    };
    return [...new Set([...set].flatMap((atom) => program.rulesFor(atom)))].find(maySupport);
  }
}

function isContradictory(literals: Int32Array): boolean {
  return literals.some((literal) => contains(literals, -literal));
}

/** Conjunctions that are known to be false, each filed under one of the literals in it, or else under 0. */
class Falsehoods {
  private readonly files = new Map<number, number[][]>();
  private readonly sums: ReadonlyMap<number, Sum>;

  constructor(conjunctions: readonly number[][], { sums }: Variables) {
    this.sums = sums;
    const load = (key: number): number => this.files.get(key)?.length ?? 0;
    for (const literals of conjunctions) {
      let key = 0;
      for (const literal of literals) {
        for (const each of sums.get(literal)?.weights.keys() ?? [literal])
          if (key === 0 || load(each) < load(key)) key = each;
      }
      if (!this.files.get(key)?.push(literals)) this.files.set(key, [literals]);
    }
  }

  /** Whether one of those filed under the keys follows from the literals and the sum. */
  anyFollowsFrom(literals: Literals, sum: Sum | undefined, keys: number[]): boolean {
    const follows = (literal: number): boolean => {
      const other = this.sums.get(literal);
      return other ? sum !== undefined && implies(sum, other) : literals.has(literal);
    };
    return [...keys, 0].some((key) => this.files.get(key)?.some((parts) => parts.every(follows)));
  }
}
