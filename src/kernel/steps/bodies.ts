import { LimitError } from "../../base/errors.js";
import { IntList, type Ints } from "../../base/int-list.js";
import { IntMap } from "../../base/int-map.js";
import { SetTable } from "../../base/set-table.js";
import {
  minimalSubsets,
  restrictBody,
  totalWeight,
  type WeightBody,
  weightBodyKey,
  weightBodyOf,
} from "../../model/weight-body.js";
import { Flag, Origin } from "../trace.js";
import type { Theory } from "./theory.js";
import { VariableKind } from "./variables.js";

/** A disjunction of n atoms induces n bodies of n literals, so wide heads have to stop somewhere. */
const MAX_BODY_LITERALS = 2 ** 29;
const LONG_BODY = 32;

/**
 * The bodies of a program: sets of literals, each with a number and, once a nogood needs it, a
 * literal that holds exactly when they all do. Under the propagator a weight body is a variable, so
 * it is a set of one literal, or of more with negated head atoms.
 */
export class Bodies {
  readonly table = new SetTable();
  private readonly theory: Theory;
  private readonly literals = new IntMap();
  /** For the body of an implicit constraint that is not yet over its variable, the claim plus one. */
  private readonly forbidden = new IntMap();
  private readonly weightBodies: WeightBody[] = [];
  private readonly weightVariables = new Map<string, number>();
  /** The variable of each weight rule's body, or under `strict` one more than its body's index. */
  private readonly weightOfRule = new IntMap();
  /** By rule, so that a long body is not sorted again for each head atom. */
  private readonly longBodies = new IntMap();
  private readonly scratch = new IntList();

  constructor(theory: Theory) {
    this.theory = theory;
    const { program } = theory;
    for (let rule = 0; rule < program.ruleCount; rule++) {
      if (!program.isWeight(rule)) continue;
      const body = weightBodyOf(program, rule);
      const handle = theory.semantics.strict
        ? this.weightBodies.push(body)
        : this.weightVariable(body, VariableKind.Weight);
      this.weightOfRule.set(rule, handle);
    }
  }

  /** The weight body of a weight rule. */
  weightsOfRule(rule: number): WeightBody {
    const handle = this.weightOfRule.get(rule);
    return this.theory.semantics.strict ? this.weightBodies[handle - 1] : this.weightsOf(handle);
  }

  /** The weight body that a variable stands for. */
  weightsOf(variable: number): WeightBody {
    return this.weightBodies[this.theory.variables.ref(variable)];
  }

  /** The first rule whose weight body the variable stands for, or -1. */
  ruleOfWeights(variable: number): number {
    return this.theory.program.flags.findIndex(
      (_, rule) => this.weightOfRule.get(rule) === variable,
    );
  }

  /** The variable of a weight body of the program, or 0 if it is not one. */
  findWeightVariable(body: WeightBody): number {
    const variable = this.weightVariables.get(weightBodyKey(body)) ?? 0;
    return this.theory.variables.kind(variable) === VariableKind.Weight ? variable : 0;
  }

  /** The rule's body as written. */
  plainBody(rule: number): number {
    const { program } = this.theory;
    if (program.isWeight(rule)) return this.table.intern([this.weightOfRule.get(rule)]);
    const start = program.bodyStart(rule);
    const end = program.bodyEnd(rule);
    if (end - start < LONG_BODY) return this.table.intern(program.data, start, end);
    const body = this.longBodies.get(rule) || this.table.intern(program.data, start, end);
    this.longBodies.set(rule, body);
    return body;
  }

  /** IB(r, a): the body, with the other atoms of a disjunctive head negated. */
  inducedBody(rule: number, atom: number): number {
    const plain = this.plainBody(rule);
    if (!this.isDisjunctive(rule)) return plain;
    return this.withHeadNegated(this.table.get(plain), rule, (other) => other !== atom);
  }

  /** IB(r, a) of a weight rule in the paper's form: one body for each subset-minimal set. */
  *inducedSubsets(rule: number, atom: number): Generator<number> {
    for (const subset of minimalSubsets(this.weightsOfRule(rule))) {
      yield this.withHeadNegated(subset, rule, (other) => other !== atom);
    }
  }

  /**
   * The body by which the rule can derive an atom of a set without the set's help, or 0 if there is
   * none. Only head atoms outside the set are negated: negating the others too, as the paper does,
   * is unsound on head cycles.
   */
  externalBody(rule: number, inSet: (literal: number) => boolean): number {
    const { program } = this.theory;
    const outside = (atom: number): boolean => !inSet(atom);
    if (program.isWeight(rule)) {
      const rest = restrictBody(this.weightsOfRule(rule), outside);
      if (totalWeight(rest) < rest.bound) return 0;
      const variable = this.weightVariable(rest, VariableKind.PartialWeight);
      return this.withHeadNegated([variable], rule, outside);
    }
    for (let i = program.bodyStart(rule), end = program.bodyEnd(rule); i < end; i++) {
      if (inSet(program.data[i])) return 0;
    }
    if (!this.isDisjunctive(rule)) return this.plainBody(rule);
    return this.withHeadNegated(program.body(rule), rule, outside);
  }

  /** The external bodies of a weight rule in the paper's form. */
  *externalSubsets(rule: number, inSet: (literal: number) => boolean): Generator<number> {
    const outside = (literal: number): boolean => !inSet(literal);
    for (const subset of minimalSubsets(restrictBody(this.weightsOfRule(rule), outside))) {
      yield this.withHeadNegated(subset, rule, outside);
    }
  }

  isDisjunctive(rule: number): boolean {
    const { program } = this.theory;
    return !program.isChoice(rule) && program.bodyStart(rule) - program.headStart(rule) > 1;
  }

  /** The body's literal, or 0 if it has none yet. */
  existingLiteral(body: number): number {
    return this.literals.get(body);
  }

  /** The atom that stands for the body because that is the atom's one rule, or 0. */
  standInOf(body: number): number {
    const literal = this.literals.get(body);
    return this.table.sizeOf(body) > 1 && literal <= this.theory.program.maxAtom ? literal : 0;
  }

  /** The body's literal. In the wasp dialect a body of one literal is that literal, as in wasp. */
  literal(body: number, flags = 0): number {
    if (this.literals.get(body) !== 0) return this.literals.get(body);
    const only = this.table.sizeOf(body) === 1 ? this.table.get(body)[0] : 0;
    const stands =
      only !== 0 && (this.theory.semantics.dialect === "wasp" || this.isWeighted(body));
    this.setLiteral(body, stands ? only : this.newVariable(body, flags));
    return this.literals.get(body);
  }

  /** Lets a literal that is known to be equivalent to the body stand for it. */
  setLiteral(body: number, literal: number): void {
    this.literals.set(body, literal);
    const claim = this.forbidden.get(body);
    if (claim !== 0) this.forbid(body, claim - 1);
  }

  /** Notes an implicit constraint, so that the body's literal is false whenever it gets one. */
  forbid(body: number, claim: number): void {
    const literal = this.literals.get(body);
    if (literal === 0) this.forbidden.set(body, claim + 1);
    else this.theory.addNogood(Origin.Rule | Flag.Implicit, claim, [literal]);
  }

  /** A new variable for the body, with the nogoods that define it. */
  newVariable(body: number, flags: number): number {
    const variable = this.theory.variables.create(VariableKind.Body, body);
    this.define(variable, Origin.BodyDefinition | flags);
    return variable;
  }

  /** Adds the nogoods that tie a Body or Extension variable to its literals. */
  define(variable: number, kind: number): void {
    const { theory } = this;
    const { nogood } = theory;
    const members = this.table.get(theory.variables.ref(variable));
    for (const literal of members) {
      nogood.clear();
      nogood.push(variable);
      nogood.push(-literal);
      theory.add(kind, variable);
    }
    nogood.clear();
    nogood.push(-variable);
    nogood.pushAll(members);
    theory.add(kind, variable);
  }

  /** The weight variable in a body, or 0. Members ascend, and it is above every atom of a rule. */
  weightVariableIn(body: number): number {
    const last = this.table.members.data[this.table.starts.data[body + 1] - 1];
    if (this.table.sizeOf(body) === 0 || last < 0) return 0;
    const kind = this.theory.variables.kind(last);
    return kind === VariableKind.Weight || kind === VariableKind.PartialWeight ? last : 0;
  }

  isWeighted(body: number): boolean {
    return this.weightVariableIn(body) !== 0;
  }

  private withHeadNegated(literals: Ints, rule: number, negate: (atom: number) => boolean): number {
    const { scratch, theory } = this;
    scratch.clear();
    scratch.pushAll(literals);
    if (this.isDisjunctive(rule)) {
      for (const atom of theory.program.head(rule)) if (negate(atom)) scratch.push(-atom);
    }
    if (this.table.members.length > MAX_BODY_LITERALS) {
      throw new LimitError(`the induced bodies have more than ${MAX_BODY_LITERALS} literals`);
    }
    return this.table.intern(scratch.data, 0, scratch.length);
  }

  private weightVariable(body: WeightBody, kind: VariableKind): number {
    const key = weightBodyKey(body);
    const known = this.weightVariables.get(key);
    if (known !== undefined) return known;
    const { theory } = this;
    const variable = theory.variables.create(kind, this.weightBodies.push(body) - 1);
    this.weightVariables.set(key, variable);
    const numbers = [variable, body.bound];
    body.literals.forEach((literal, i) => {
      numbers.push(literal, body.weights[i]);
    });
    theory.trace.add(Origin.WeightBody, theory.line, variable, numbers, numbers.length);
    return variable;
  }
}
