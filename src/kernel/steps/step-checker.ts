// The paper's Listing 1, but for the RUP test: checks each step's side condition and adds what the
// step stands for to the trace. A step that fails throws InvalidStep, and adds no nogood of its own.
import { distinct } from "../../base/distinct.js";
import type { Ints } from "../../base/int-list.js";
import { IntMap } from "../../base/int-map.js";
import type { Work } from "../../base/work.js";
import type { Program } from "../../model/program.js";
import type { StepCursor } from "../../model/proof.js";
import { isCounting, StepCode } from "../../model/steps.js";
import { weightBody } from "../../model/weight-body.js";
import { Flag, Origin, type TraceWriter } from "../trace.js";
import {
  addRuleNogood,
  addSupportNogood,
  addWeightCompletion,
  addWholeCompletion,
} from "./completion.js";
import { InvalidStep } from "./fault.js";
import { NO_RULE } from "./rule-index.js";
import { type Semantics, Theory, type TheoryView } from "./theory.js";
import { addUnfounded } from "./unfounded.js";
import { VariableKind } from "./variables.js";

/** Whatever is called, in whatever order, every nogood but a lemma holds in all answer sets. */
export class StepChecker {
  readonly view: TheoryView;
  private readonly theory: Theory;
  /** The body that each number of a `b`, `e` or `w` step names. */
  private readonly namedBodies = new IntMap();
  /** The set of the latest `l` step, or why it has none. */
  private loopSet: number | InvalidStep = 0;

  constructor(program: Program, semantics: Semantics, trace: TraceWriter) {
    this.view = this.theory = new Theory(program, semantics, trace);
  }

  /** Adds the completion that a dialect has from the start. */
  addCompletion(dialect: Semantics["dialect"]): Work {
    return (dialect === "full" ? addWeightCompletion : addWholeCompletion)(this.theory);
  }

  /** Adds a nogood that no step spells, and leaves it to the RUP test. */
  addLemma(literals: Ints, flags: number = Flag.Implicit): void {
    this.theory.addNogood(Origin.Lemma | flags, 0, literals);
  }

  addLoopNogood(atom: number, set: number, flags = 0): void {
    this.theory.loops.addLoopNogood(atom, set, flags);
  }

  addByHeads(set: number): void {
    this.theory.loops.addByHeads(set);
  }

  extension(literals: Ints): number {
    return this.theory.bodies.extension(literals);
  }

  /** `flags` go on a lemma. Returns false for the deletion of a nogood that is not there. */
  step(step: StepCursor, flags: number): boolean {
    const { code, page, start, end } = step;
    const { theory } = this;
    const first = page[start];
    theory.line = step.line;
    if (code === StepCode.Add || code === StepCode.Delete) {
      this.readNogood(page, start, end);
      if (code === StepCode.Delete) return theory.delete();
      theory.add(Origin.Lemma | flags, 0);
    } else if (code === StepCode.LoopAgain) this.loopNogood(first);
    else {
      const rest: number[] = [];
      for (let i = start + 1; i < end; i++) rest.push(page[i]);
      const isOurs = code === StepCode.Weight || isCounting(code);
      if (isOurs && theory.semantics.strict) throw new InvalidStep("not-strict", code);
      if (code === StepCode.Body || code === StepCode.Extend) this.conjunction(code, first, rest);
      else if (code === StepCode.Rule) this.rule(first, rest);
      else if (code === StepCode.Support) this.support(first, rest);
      else if (code === StepCode.Loop) this.loop(first, rest);
      else if (code === StepCode.Weight) this.weight(first, rest[0], rest.slice(1));
      else if (code === StepCode.Count) this.count(first, rest[0], rest.slice(1));
      else if (code === StepCode.Sum) this.sum(rest.slice(0, 2 * first), rest.slice(2 * first));
      else this.unfounded(rest.slice(0, first), rest.slice(first));
    }
    return true;
  }

  /** The literal of any number. One that is fresh becomes an atom without rules. */
  literal(number: number): number {
    const { variables, semantics } = this.theory;
    const known = variables.literalOf(number);
    if (known !== 0) return known;
    const atom = variables.adopt(Math.abs(number));
    if (semantics.dialect === "wasp") this.theory.addUnsupported(atom);
    return number < 0 ? -atom : atom;
  }

  private readNogood(page: Int32Array, start: number, end: number): void {
    const { nogood, variables } = this.theory;
    nogood.clear();
    nogood.reserve(end - start);
    const { data } = nogood;
    for (let i = start; i < end; i++) {
      data[i - start] = variables.literalOf(page[i]) || this.literal(page[i]);
    }
    nogood.length = end - start;
  }

  /** A `b` step, or an `e` step, which outside `strict` names a body too if it spells one. */
  private conjunction(code: StepCode, name: number, numbers: number[]): void {
    const { bodies, variables, semantics } = this.theory;
    const body = bodies.table.intern(numbers.map((number) => this.known(number)));
    variables.requireFresh(name);
    if ((code === StepCode.Body || !semantics.strict) && this.isBody(body)) {
      const known = bodies.existingLiteral(body);
      variables.define(name, bodies.literal(body), code);
      this.namedBodies.set(name, body);
      // As in the paper, each step adds its own copy of the definition.
      if (known > 0 && semantics.dialect === "full" && !bodies.isWeighted(body)) {
        bodies.define(known, Origin.BodyDefinition);
      }
    } else if (code === StepCode.Extend) {
      variables.define(name, variables.create(VariableKind.Extension, body), code);
      bodies.define(variables.count, Origin.Extension);
    } else throw new InvalidStep("no-such-body");
  }

  private isBody(body: number): boolean {
    const { rules, program, bodies, loops } = this.theory;
    if (rules.countWithPlainBody(body) > 0) return true;
    const rule = rules.ruleWithBody(body);
    if (rule !== NO_RULE && program.isWeight(rule) && !bodies.isWeighted(body))
      loops.subsetsNamed = true;
    return rule !== NO_RULE;
  }

  private weight(name: number, bound: number, pairs: number[]): void {
    const { bodies, variables } = this.theory;
    const [literals, weights] = this.terms(pairs);
    variables.requireFresh(name);
    const isValid = weights.every((weight) => weight >= 0);
    const variable = isValid ? bodies.findWeightVariable(weightBody(literals, weights, bound)) : 0;
    if (variable === 0) throw new InvalidStep("no-such-weight-body");
    variables.define(name, variable, StepCode.Weight);
    this.namedBodies.set(name, bodies.table.intern([variable]));
  }

  private count(name: number, bound: number, pairs: number[]): void {
    const { variables, counting } = this.theory;
    const [literals, weights] = this.positiveTerms(pairs);
    variables.requireFresh(name);
    variables.define(name, counting.define({ literals, weights, bound }), StepCode.Count);
  }

  private sum(pairs: number[], numbers: number[]): void {
    const others = numbers.map((number) => this.literal(number));
    this.theory.counting.addSum(...this.positiveTerms(pairs), others);
  }

  /** The literals and the weights of a list in which they alternate. */
  private terms(pairs: number[]): [number[], number[]] {
    const literals = pairs.filter((_, i) => i % 2 === 0).map((number) => this.known(number));
    return [literals, pairs.filter((_, i) => i % 2 === 1)];
  }

  private positiveTerms(pairs: number[]): [number[], number[]] {
    const terms = this.terms(pairs);
    for (const weight of terms[1]) if (weight <= 0) throw new InvalidStep("not-positive", weight);
    return terms;
  }

  private rule(name: number, numbers: number[]): void {
    const { rules, program, bodies } = this.theory;
    const body = this.body(name);
    const head = distinct(numbers.map((number) => this.atom(number)));
    const rule = rules.ruleImplying(body, head);
    if (rule === NO_RULE) throw new InvalidStep("no-such-rule", body, head.length);
    const bySubset = program.isWeight(rule) && !bodies.isWeighted(body);
    addRuleNogood(this.theory, bySubset ? Flag.Subsets : 0, rule, body, head);
  }

  private support(number: number, names: number[]): void {
    const { theory } = this;
    const { program, bodies, semantics } = theory;
    const atom = this.atom(number);
    const listed = new Set(names.map((name) => this.body(name)));
    const extra = new Set(listed);
    let flags = 0;
    for (const rule of theory.rulesFor(atom)) {
      const asWritten =
        program.isWeight(rule) && semantics.strict ? 0 : bodies.inducedBody(rule, atom);
      const bySubsets = program.isWeight(rule) && !listed.has(asWritten);
      if (bySubsets) flags = Flag.Subsets;
      for (const body of bySubsets ? bodies.inducedSubsets(rule, atom) : [asWritten]) {
        if (!listed.has(body)) throw new InvalidStep("missing-body", body, rule);
        extra.delete(body);
      }
    }
    for (const body of extra) throw new InvalidStep("extra-body", body);
    addSupportNogood(theory, flags, atom, [...listed]);
  }

  private loop(first: number, rest: number[]): void {
    const { sets, semantics, loops } = this.theory;
    try {
      const atoms = [first].concat(rest).filter((number) => !this.isExtension(number));
      this.loopSet = sets.intern(atoms.map((number) => this.atom(number)));
      if (semantics.strict && loops.components(this.loopSet).length > 1)
        throw new InvalidStep("not-a-loop");
    } catch (error) {
      if (!(error instanceof InvalidStep)) throw error;
      this.loopSet = error;
    }
    this.loopNogood(first);
  }

  private loopNogood(first: number): void {
    if (this.loopSet instanceof InvalidStep) throw this.loopSet;
    if (!this.isExtension(first)) this.addLoopNogood(this.atom(first), this.loopSet);
  }

  private unfounded(atoms: number[], numbers: number[]): void {
    const set = this.theory.sets.intern(atoms.map((number) => this.atom(number)));
    addUnfounded(this.theory, set, new Set(numbers.map((number) => this.literal(number))));
  }

  /** The literal of a number that the program or an earlier step has. A gap in the atoms counts. */
  private known(number: number): number {
    const { variables, source } = this.theory;
    if (variables.literalOf(number) === 0 && Math.abs(number) > source.maxAtom) {
      throw new InvalidStep("undefined-variable", Math.abs(number));
    }
    return this.literal(number);
  }

  private atom(number: number): number {
    const isAtom = number > 0 && this.theory.variables.definerOf(number) === undefined;
    if (!isAtom) throw new InvalidStep("not-an-atom", number);
    return this.literal(number);
  }

  private body(name: number): number {
    const body = name > 0 ? this.namedBodies.get(name) : 0;
    if (body === 0) throw new InvalidStep("not-a-body-variable", name);
    return body;
  }

  /** wasp lists the variables of its `e` steps among the atoms of a loop. */
  private isExtension(number: number): boolean {
    const { variables, semantics } = this.theory;
    return !semantics.strict && number > 0 && variables.definerOf(number) === StepCode.Extend;
  }
}
