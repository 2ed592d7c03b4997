// With head cycles, whether an assignment has an unfounded set is NP-complete, so a second engine
// decides it. Its program is tight, and guesses a set with a true atom that no rule supports from
// outside. The assignment, which may be partial, enters only as assumptions, so one engine with all
// that it has learned serves every call.
import { IntList, type Ints } from "../base/int-list.js";
import { STRIDE, type Work } from "../base/work.js";
import { hasHeadCycle } from "../model/dependency-graph.js";
import { type Program, RuleFlag } from "../model/program.js";
import { ProgramBuilder } from "../model/program-builder.js";
import { Engine, encode, Outcome } from "./engine.js";

export class MinimalityTest {
  /** The engine's literals of which `findUnfoundedSet` must know whether they are true. */
  readonly questions: Int32Array;
  private readonly engine = new Engine();
  /** For each question, the test's own literal. */
  private readonly inputs: Int32Array;
  private readonly assumptions: Int32Array;
  /** The atoms that a set may have, and for each the literal that it does. */
  private readonly atoms: Int32Array;
  private readonly members: Int32Array;

  /**
   * Gives undefined if there is no head cycle. The program must be dense. By atom, `settled` is 1 or
   * -1 if that is its value in every assignment to come.
   */
  static *create(
    program: Program,
    components: Int32Array,
    settled: Ints = [],
  ): Work<MinimalityTest | undefined> {
    const tested = headCycleComponents(program, components);
    if (tested.size === 0) return undefined;
    const guess = new SetGuess(
      program,
      components.map((id) => (tested.has(id) ? id : 0)),
      settled,
    );
    for (let rule = 0; rule < program.ruleCount; rule++) {
      guess.addRule(rule);
      if (rule % STRIDE === 0) yield;
    }
    const test = new MinimalityTest(guess);
    yield* test.engine.load({ program: guess.builder.build(), numberOf: (atom) => atom });
    yield* test.engine.prepare();
    // Trying atoms in the set meets each conflict at once. Leaving them out meets it last.
    test.engine.given(guess.witnesses.map(encode)).prefer();
    test.engine.given(test.members).prefer();
    return test;
  }

  private constructor(guess: SetGuess) {
    this.questions = guess.questions.view();
    this.inputs = guess.inputs.view().map(encode);
    this.assumptions = this.inputs.slice();
    this.atoms = guess.atoms.view();
    this.members = this.atoms.map((atom) => encode(guess.inSet[atom]));
  }

  /**
   * `truths` is positive for the questions that are true. The result has a true atom and no false
   * one, and its part in each component is unfounded.
   */
  *findUnfoundedSet(truths: Ints): Work<number[] | undefined> {
    const { engine, inputs, assumptions, atoms } = this;
    for (let i = 0; i < inputs.length; i++) assumptions[i] = inputs[i] + (truths[i] > 0 ? 0 : 1);
    engine.given(assumptions).setAssumptions();
    let outcome: number = Outcome.Paused;
    while (outcome === Outcome.Paused) {
      yield;
      outcome = engine.run(Infinity);
    }
    if (outcome === Outcome.Refuted) return undefined;
    const values = engine.read(engine.given(this.members).valueList());
    const set: number[] = [];
    for (let i = 0; i < atoms.length; i++) if (values[i] > 0) set.push(atoms[i]);
    return set;
  }
}

/** The components that hold two atoms of one disjunction. */
export function headCycleComponents(program: Program, components: Int32Array): Set<number> {
  const found = new Set<number>();
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (!hasHeadCycle(program, rule, components)) continue;
    const seen = new Set<number>();
    for (const atom of new Set(program.head(rule))) {
      if (seen.has(components[atom])) found.add(components[atom]);
      if (components[atom] !== 0) seen.add(components[atom]);
    }
  }
  return found;
}

/** Builds the test's program. Each table gives, for an atom, the test's literal that says so of it. */
class SetGuess {
  readonly builder = new ProgramBuilder("aspif", "the minimality test");
  readonly questions = new IntList();
  readonly inputs = new IntList();
  readonly atoms = new IntList();
  /** For each of `atoms`: in the set, and true. */
  readonly witnesses: number[] = [];
  readonly inSet: Int32Array;
  /** Outside the set, and not false. */
  private readonly usable: Int32Array;
  /** Outside the set, and true. */
  private readonly kept: Int32Array;
  /** By literal of the engine. */
  private readonly known: Int32Array;
  /** By component: one more than the latest rule that was added for it. */
  private readonly latestRules: Int32Array;
  private readonly program: Program;
  private readonly components: Int32Array;
  private readonly settled: Ints;
  private readonly truth = this.define([]);

  constructor(program: Program, components: Int32Array, settled: Ints) {
    this.settled = settled;
    this.program = program;
    this.components = components;
    this.inSet = new Int32Array(components.length);
    this.usable = new Int32Array(components.length);
    this.kept = new Int32Array(components.length);
    this.latestRules = new Int32Array(components.length);
    this.known = new Int32Array(2 * components.length);
    components.forEach((component, atom) => {
      if (component === 0) return;
      this.atoms.push(atom);
      this.inSet[atom] = this.define([], RuleFlag.Choice);
      this.forbid([this.inSet[atom], this.isTrue(-atom)]);
      this.witnesses.push(this.both(this.inSet[atom], this.isTrue(atom)));
    });
    this.forbid(this.witnesses.map((literal) => -literal));
  }

  /** Forbids that the rule supports the set, in each component that it has a head atom in. */
  addRule(rule: number): void {
    const { program, components } = this;
    const start = program.headStart(rule);
    const end = program.bodyStart(rule);
    for (let i = start; i < end; i++) {
      const component = components[program.data[i]];
      if (component === 0 || this.latestRules[component] === rule + 1) continue;
      this.latestRules[component] = rule + 1;
      this.addSupport(rule, component);
    }
  }

  private addSupport(rule: number, component: number): void {
    const { program, components, inSet, kept } = this;
    const supports = this.bodyWithoutSet(rule, component);
    const outside: number[] = [];
    for (let i = program.headStart(rule); i < program.bodyStart(rule); i++) {
      const atom = program.data[i];
      const isInComponent = components[atom] === component;
      if (isInComponent) outside.push(-inSet[atom]);
      if (!program.isDisjunctive(rule)) continue;
      if (isInComponent) kept[atom] ||= this.both(-inSet[atom], this.isTrue(atom));
      supports.push(isInComponent ? -kept[atom] : -this.isTrue(atom));
    }
    supports.push(outside.length > 1 ? -this.define(outside) : -outside[0]);
    this.forbid(supports);
  }

  /** Literals that all hold if the body can do without false literals and the set. */
  private bodyWithoutSet(rule: number, component: number): number[] {
    const { program, usable } = this;
    const literals: number[] = [];
    for (let i = program.bodyStart(rule), end = program.bodyEnd(rule); i < end; i++) {
      const literal = program.data[i];
      const isInComponent = literal > 0 && this.components[literal] === component;
      const isPossible = -this.isTrue(-literal);
      if (isInComponent) usable[literal] ||= this.both(-this.inSet[literal], isPossible);
      literals.push(isInComponent ? usable[literal] : isPossible);
    }
    if (!program.isWeight(rule)) return literals;
    const sum = [...literals, ...program.weights(rule), program.bound(rule)];
    return [this.define(sum, RuleFlag.Weight)];
  }

  private isTrue(literal: number): number {
    const value = this.settled[Math.abs(literal)];
    if (value) return value * Math.sign(literal) * this.truth;
    const question = encode(literal);
    if (this.known[question] === 0) {
      this.known[question] = this.define([], RuleFlag.Choice);
      this.questions.push(question);
      this.inputs.push(this.known[question]);
    }
    return this.known[question];
  }

  /** Where a saturated encoding has settled most atoms, this leaves one variable for each. */
  private both(literal: number, value: number): number {
    if (Math.abs(value) === this.truth) return value > 0 ? literal : value;
    return this.define([literal, value]);
  }

  private forbid(literals: number[]): void {
    if (!literals.includes(-this.truth)) this.builder.addPlain([], literals);
  }

  private define(body: readonly number[], flags = 0): number {
    const atom = this.builder.freshAtom();
    this.builder.addPlain([atom], body, flags);
    return atom;
  }
}
