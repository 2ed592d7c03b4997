import type { Ints } from "../../base/int-list.js";
import { IntMap } from "../../base/int-map.js";
import { SetTable } from "../../base/set-table.js";
import type { Program } from "../../model/program.js";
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

/** Whether spelling out each induced body of the rule would cost too much: n of n literals. */
export function isWide(program: Program, rule: number): boolean {
  return program.isDisjunctive(rule) && program.bodyStart(rule) - program.headStart(rule) > 32;
}

/**
 * The bodies of a program: sets of literals, each with a number and, once a nogood needs it, a
 * literal that holds exactly when they all do. Under the propagator a weight body is a variable, so
 * it is a set of one literal, or of more with negated head atoms.
 */
export class Bodies {
  readonly table = new SetTable();
  private readonly theory: Theory;
  private readonly literals = new IntMap();
  private readonly extensions = new IntMap();
  /** For the body of an implicit constraint that is not yet over its variable, the claim plus one. */
  private readonly forbidden = new IntMap();
  private readonly weightBodies: WeightBody[] = [];
  private readonly weightVariables = new Map<string, number>();
  /** The variable of each weight rule's body, or under `strict` one more than its body's index. */
  private readonly weightOfRule = new IntMap();
  private readonly plainBodies: Int32Array;
  /** For each wide rule, the compact induced body of each head atom. */
  private readonly compactBodies = new Map<number, Map<number, number>>();

  constructor(theory: Theory) {
    this.theory = theory;
    const { program } = theory;
    this.plainBodies = new Int32Array(program.ruleCount);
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
    this.plainBodies[rule] ||= program.isWeight(rule)
      ? this.table.intern([this.weightOfRule.get(rule)])
      : this.table.intern(program.data, program.bodyStart(rule), program.bodyEnd(rule));
    return this.plainBodies[rule];
  }

  /** IB(r, a): the body, with the other atoms of a disjunctive head negated. */
  inducedBody(rule: number, atom: number): number {
    const plain = this.plainBody(rule);
    if (!this.theory.program.isDisjunctive(rule)) return plain;
    return this.withHeadNegated(this.table.get(plain), rule, (other) => other !== atom);
  }

  /**
   * IB(r, a), but for a wide rule as two variables: "the body holds and no earlier head atom does",
   * and "no later one does". These chains propagate as the literals would, in linear space.
   */
  compactInducedBody(rule: number, atom: number): number {
    const { program } = this.theory;
    if (!isWide(program, rule)) return this.inducedBody(rule, atom);
    if (!this.compactBodies.has(rule)) {
      const chain = (atoms: number[], first: Ints): number[] => {
        const links = [this.newVariable(this.table.intern(first), Flag.Implicit)];
        for (let i = 1; i < atoms.length; i++) {
          links.push(
            this.newVariable(this.table.intern([links[i - 1], -atoms[i - 1]]), Flag.Implicit),
          );
        }
        return links;
      };
      const head = [...new Set(program.head(rule))];
      const before = chain(head, this.table.get(this.plainBody(rule)));
      const after = chain(head.toReversed(), []).reverse();
      this.compactBodies.set(
        rule,
        new Map(head.map((a, i) => [a, this.table.intern([before[i], after[i]])])),
      );
    }
    return this.compactBodies.get(rule)?.get(atom) as number;
  }

  /** The body with any chain variables spelled out. No other body of a rule holds a Body variable. */
  flat(body: number): number {
    const { variables } = this.theory;
    const isLink = (l: number): boolean => l > 0 && variables.kind(l) === VariableKind.Body;
    if (this.compactBodies.size === 0 || !this.table.get(body).some(isLink)) return body;
    const all = new Set(this.table.get(body));
    for (const l of all)
      if (isLink(l)) for (const m of this.table.get(variables.ref(l))) all.add(m);
    return this.table.intern([...all].filter((l) => !isLink(l)));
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
    if (!program.isDisjunctive(rule)) return this.plainBody(rule);
    return this.withHeadNegated(program.body(rule), rule, outside);
  }

  /** The external bodies of a weight rule in the paper's form. */
  *externalSubsets(rule: number, inSet: (literal: number) => boolean): Generator<number> {
    const outside = (literal: number): boolean => !inSet(literal);
    for (const subset of minimalSubsets(restrictBody(this.weightsOfRule(rule), outside))) {
      yield this.withHeadNegated(subset, rule, outside);
    }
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
    const { members, starts } = this.table;
    const only = this.table.sizeOf(body) === 1 ? members.data[starts.data[body]] : 0;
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

  /** A variable for the conjunction that no step has defined, the same one each time. */
  extension(literals: Ints): number {
    const set = this.table.intern(literals);
    if (this.extensions.get(set) === 0) {
      this.extensions.set(set, this.theory.variables.create(VariableKind.Extension, set));
      this.define(this.extensions.get(set), Origin.Extension | Flag.Implicit);
    }
    return this.extensions.get(set);
  }

  /** Adds the nogoods that tie a Body or Extension variable to its literals. */
  define(variable: number, kind: number): void {
    const { theory } = this;
    const { members, starts } = this.table;
    const body = theory.variables.ref(variable);
    const start = starts.data[body];
    const end = starts.data[body + 1];
    for (let at = start; at < end; at++)
      theory.addPair(kind, variable, variable, -members.data[at]);
    theory.nogood.clear();
    theory.nogood.push(-variable);
    theory.nogood.pushAll(members.data, start, end);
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
    const { program } = this.theory;
    const members: number[] = [];
    for (let i = 0; i < literals.length; i++) members.push(literals[i]);
    if (program.isDisjunctive(rule)) {
      for (let i = program.headStart(rule); i < program.bodyStart(rule); i++) {
        if (negate(program.data[i])) members.push(-program.data[i]);
      }
    }
    return this.table.intern(members);
  }

  private weightVariable(body: WeightBody, kind: VariableKind): number {
    const key = weightBodyKey(body);
    const known = this.weightVariables.get(key);
    if (known !== undefined) return known;
    const { theory } = this;
    const variable = theory.variables.create(kind, this.weightBodies.push(body) - 1);
    this.weightVariables.set(key, variable);
    const data = [variable, body.bound];
    for (let i = 0; i < body.literals.length; i++) data.push(body.literals[i], body.weights[i]);
    theory.trace.add(Origin.WeightBody, theory.line, variable, { data, length: data.length });
    return variable;
  }
}
