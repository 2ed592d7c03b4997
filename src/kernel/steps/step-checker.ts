// The paper's Listing 1, but for the RUP test: checks each step's side condition and adds what the
// step stands for to the trace. A step that fails adds no nogood of its own.
import type { Rejection } from "../../base/errors.js";
import type { IntMap } from "../../base/int-map.js";
import { Describer } from "../../check/describe.js";
import type { Program } from "../../model/program.js";
import { STEP_HEADER } from "../../model/proof.js";
import { emptyCounts, kindOf, StepCode, type StepCounts } from "../../model/steps.js";
import { weightBody } from "../../model/weight-body.js";
import { Flag, Origin, type TraceWriter } from "../trace.js";
import {
  addRuleNogood,
  addSupportNogood,
  addWeightCompletion,
  addWholeCompletion,
} from "./completion.js";
import { Loops } from "./loops.js";
import { NearBodies } from "./near-bodies.js";
import { InvalidStep, ProofNumbers } from "./proof-numbers.js";
import { NO_RULE, RuleIndex } from "./rule-index.js";
import { type Semantics, Theory } from "./theory.js";
import { blockingBodies } from "./unfounded.js";
import { VariableKind } from "./variables.js";

/** Says whether to go on past a step that fails. */
export type InvalidStepHandler = (
  rejection: Rejection,
  code: number,
  numbers: Int32Array,
) => boolean;

export class StepChecker {
  readonly theory: Theory;
  readonly loops: Loops;
  readonly numbers: ProofNumbers;
  /** Whether the empty nogood has been claimed. Steps after it are ignored. */
  finished = false;
  absentDeletions = 0;
  /** The lines of lemmas that are to be kept only if they are used. */
  optionalLemmas: IntMap | undefined;
  readonly file: string;
  private readonly tally = new Float64Array(StepCode.LoopAgain + 1);
  /** The set of the latest `l` step, or why it has none. */
  private loopSet: number | InvalidStep = 0;
  private ruleIndex: RuleIndex | undefined;
  private nearBodies: NearBodies | undefined;
  private describer: Describer | undefined;

  constructor(program: Program, file: string, semantics: Semantics, trace: TraceWriter) {
    this.file = file;
    this.theory = new Theory(program, semantics, trace);
    this.loops = new Loops(this.theory);
    this.numbers = new ProofNumbers(this.theory);
    if (semantics.strict) return;
    if (semantics.dialect === "full") addWeightCompletion(this.theory);
    else {
      addWholeCompletion(this.theory);
      this.loops.addSelfLoops();
    }
  }

  get describe(): Describer {
    this.describer ??= new Describer(this.theory);
    return this.describer;
  }

  get lemmaCount(): number {
    return this.tally[StepCode.Add];
  }

  /** The steps seen so far, by kind. */
  counts(): StepCounts {
    const counts = emptyCounts();
    this.tally.forEach((count, code) => {
      counts[kindOf(code)] += count;
    });
    return counts;
  }

  /** Checks a page of steps. Returns whether to go on to the next. */
  checkPage(page: Int32Array, onInvalid: InvalidStepHandler): boolean {
    for (let at = 0; at < page.length && !this.finished; ) {
      const code = page[at];
      const start = at + STEP_HEADER;
      this.theory.line = page[at + 1];
      at = start + page[at + 2];
      this.tally[code]++;
      try {
        if (code === StepCode.Add) this.addLemma(page, start, at);
        else if (code === StepCode.Delete) this.delete(page, start, at);
        else if (code === StepCode.LoopAgain) this.loopNogood(page[start]);
        else this.checkStep(code, page.subarray(start, at));
      } catch (error) {
        if (!(error instanceof InvalidStep)) throw error;
        const step = this.describe.step(code, page.subarray(start, at));
        const rejection: Rejection = {
          code: "unspecified",
          file: this.file,
          line: this.theory.line,
          step,
          reason: error.message,
        };
        if (!onInvalid(rejection, code, page.subarray(start, at))) return false;
      }
    }
    return !this.finished;
  }

  private checkStep(code: number, numbers: Int32Array): void {
    const first = numbers[0];
    const rest = numbers.subarray(1);
    if (code === StepCode.Body) this.body(first, rest);
    else if (code === StepCode.Rule) this.rule(first, rest);
    else if (code === StepCode.Support) this.support(first, rest);
    else if (code === StepCode.Extend) this.extend(first, rest);
    else if (code === StepCode.Loop) this.loop(numbers);
    else if (code === StepCode.Weight) this.weight(first, rest[0], rest.subarray(1));
    else this.unfounded(rest.subarray(0, first), rest.subarray(first));
  }

  private addLemma(page: Int32Array, start: number, end: number): void {
    if (!this.numbers.translate(page, start, end)) {
      for (let i = start; i < end; i++) this.numbers.literal(page[i]);
      this.numbers.translate(page, start, end);
    }
    const optional = this.optionalLemmas?.get(this.theory.line);
    this.theory.add(optional ? Origin.Lemma | Flag.Implicit : Origin.Lemma, 0);
    this.finished = start === end;
  }

  private delete(page: Int32Array, start: number, end: number): void {
    const isKnown = this.numbers.translate(page, start, end);
    if (!isKnown || !this.theory.delete()) this.absentDeletions++;
    // A number that a deletion mentions is no longer fresh.
    if (!isKnown && !this.numbers.refuseUndefined)
      for (let i = start; i < end; i++) this.numbers.literal(page[i]);
  }

  private body(name: number, numbers: Int32Array): void {
    const body = this.conjunction(name, numbers);
    if (!this.isBody(body)) throw new InvalidStep("no rule of the program has this body");
    this.nameBody(name, body, StepCode.Body);
  }

  private nameBody(name: number, body: number, definer: StepCode): void {
    const { bodies, semantics } = this.theory;
    const known = bodies.existingLiteral(body);
    const literal = bodies.literal(body);
    // As in the paper, each step adds its own copy of the definition.
    if (known > 0 && semantics.dialect === "full" && !bodies.isWeighted(body)) {
      bodies.define(known, Origin.BodyDefinition);
    }
    this.numbers.define(name, literal, body, definer);
  }

  private extend(name: number, numbers: Int32Array): void {
    const { bodies, variables, semantics } = this.theory;
    const body = this.conjunction(name, numbers);
    if (!semantics.strict && this.isBody(body)) {
      this.nameBody(name, body, StepCode.Extend);
      return;
    }
    const variable = variables.create(VariableKind.Extension, body);
    bodies.define(variable, Origin.Extension);
    this.numbers.define(name, variable, 0, StepCode.Extend);
    if (semantics.dialect !== "wasp") return;
    this.nearBodies ??= new NearBodies(this.theory);
    this.nearBodies.link(
      variable,
      Array.from(numbers, (number) => this.numbers.literal(number)),
    );
  }

  private weight(name: number, bound: number, pairs: Int32Array): void {
    const { bodies, semantics } = this.theory;
    if (semantics.strict) throw new InvalidStep("the paper's format has no w step");
    const literals = pairs
      .filter((_, i) => i % 2 === 0)
      .map((number) => this.numbers.known(number));
    this.numbers.requireFresh(name);
    const weights = pairs.filter((_, i) => i % 2 === 1);
    const valid = weights.every((weight) => weight >= 0);
    const variable = valid ? bodies.findWeightVariable(weightBody(literals, weights, bound)) : 0;
    if (variable === 0) throw new InvalidStep("no rule of the program has this weight body");
    this.numbers.define(name, variable, bodies.table.intern([variable]), StepCode.Weight);
  }

  private rule(name: number, numbers: Int32Array): void {
    const body = this.numbers.body(name);
    const head = new Set(numbers.map((number) => this.numbers.atom(number)));
    const atoms = [...head];
    const listed = this.rules.ruleImplying(body, atoms);
    const rule = listed === NO_RULE ? this.rules.ruleImplyingBySubset(body, atoms) : listed;
    if (rule === NO_RULE) {
      const what = ["a constraint's body", "an induced body of a non-choice rule for the atom"];
      const role = what[head.size] ?? "the body of a rule with exactly this disjunctive head";
      throw new InvalidStep(`${this.describe.body(body)} is not ${role}`);
    }
    addRuleNogood(this.theory, listed === NO_RULE ? Flag.Subsets : 0, rule, body, atoms);
  }

  private support(number: number, names: Int32Array): void {
    const { theory } = this;
    const { program, bodies, semantics } = theory;
    const atom = this.numbers.atom(number);
    const listed = new Set(names.map((name) => this.numbers.body(name)));
    const induced = new Set<number>();
    let flags = 0;
    for (const rule of theory.rulesFor(atom)) {
      const asWritten =
        program.isWeight(rule) && semantics.strict ? 0 : bodies.inducedBody(rule, atom);
      const bySubsets = program.isWeight(rule) && !listed.has(asWritten);
      if (bySubsets) flags = Flag.Subsets;
      for (const body of bySubsets ? bodies.inducedSubsets(rule, atom) : [asWritten]) {
        induced.add(body);
        if (listed.has(body)) continue;
        const { describe } = this;
        throw new InvalidStep(
          `the body ${describe.body(body)} of ${describe.rule(rule)} is missing`,
        );
      }
    }
    for (const body of listed) {
      if (induced.has(body)) continue;
      throw new InvalidStep(`${this.describe.body(body)} is not an induced body of the atom`);
    }
    addSupportNogood(theory, flags, atom, [...listed]);
  }

  private loop(numbers: Int32Array): void {
    const { sets, semantics } = this.theory;
    try {
      const atoms = numbers.filter((number) => !this.numbers.isExtension(number));
      const set = sets.intern(atoms.map((number) => this.numbers.atom(number)));
      if (semantics.strict && this.loops.components(set).length > 1) {
        throw new InvalidStep("the atoms are not strongly connected, so they form no loop");
      }
      this.loopSet = set;
    } catch (error) {
      if (!(error instanceof InvalidStep)) throw error;
      this.loopSet = error;
    }
    this.loopNogood(numbers[0]);
  }

  private loopNogood(first: number): void {
    if (this.loopSet instanceof InvalidStep) throw this.loopSet;
    if (!this.numbers.isExtension(first))
      this.loops.addLoopNogood(this.numbers.atom(first), this.loopSet);
  }

  private unfounded(atoms: Int32Array, numbers: Int32Array): void {
    const { theory } = this;
    const set = theory.sets.intern(atoms.map((number) => this.numbers.atom(number)));
    const nogood = new Set(numbers.map((number) => this.numbers.literal(number)));
    const inSet = this.loops.membership(set);
    if (![...nogood].some(inSet)) throw new InvalidStep("no atom of the set is true in the nogood");
    const blocking: number[] = [];
    for (const rule of this.loops.rulesOf(set)) {
      const bodies = blockingBodies(theory, rule, inSet, nogood);
      if (!bodies) throw new InvalidStep(`the rule ${this.describe.rule(rule)} supports the set`);
      for (const body of bodies) blocking.push(body);
    }
    theory.addNogood(Origin.Unfounded, theory.claim(set, blocking), [...nogood]);
  }

  get rules(): RuleIndex {
    this.ruleIndex ??= new RuleIndex(this.theory);
    return this.ruleIndex;
  }

  private isBody(body: number): boolean {
    if (this.rules.isListed(body)) return true;
    const rule = this.rules.ruleWithBody(body);
    if (rule !== NO_RULE && this.theory.program.isWeight(rule)) this.loops.subsetsNamed = true;
    return rule !== NO_RULE;
  }

  private conjunction(name: number, numbers: Int32Array): number {
    const literals = numbers.map((number) => this.numbers.known(number));
    this.numbers.requireFresh(name);
    return this.theory.bodies.table.intern(literals);
  }
}
