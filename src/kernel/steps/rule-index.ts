// Answers the questions of `b` and `c` steps: is this a body of the program, and of which rule?
import { type Adjacency, adjacency, itemsOf, positionsByValue } from "../../base/graph.js";
import type { Ints } from "../../base/int-list.js";
import { minimalSubsets, restrictBody, totalWeight } from "../../model/weight-body.js";
import type { Theory } from "./theory.js";

export const NO_RULE = -1;

export class RuleIndex {
  private readonly theory: Theory;
  /** The rules by their body as written. */
  private readonly byBody: Adjacency;
  private literalIndex: Adjacency | undefined;

  constructor(theory: Theory) {
    this.theory = theory;
    const { program, bodies, semantics } = theory;
    const plain = new Int32Array(program.ruleCount);
    for (let rule = 0; rule < plain.length; rule++) {
      if (!(semantics.strict && program.isWeight(rule))) plain[rule] = bodies.plainBody(rule);
    }
    this.byBody = positionsByValue(plain, bodies.table.size + 1);
  }

  /** Weight and disjunctive rules, whose bodies are too many to list, by the literals those can hold. */
  private get byLiteral(): Adjacency {
    const { program } = this.theory;
    this.literalIndex ??= adjacency(2 * program.maxAtom + 2, (add) => {
      for (let rule = 0; rule < program.ruleCount; rule++) {
        if (!program.isWeight(rule) && !program.isDisjunctive(rule)) continue;
        if (program.isWeight(rule) && program.bound(rule) <= 0) add(0, rule);
        for (const literal of program.body(rule)) add(slotOf(literal), rule);
        for (const literal of this.negatable(rule)) add(slotOf(literal), rule);
      }
    });
    return this.literalIndex;
  }

  /** How many rules have the body as it is written. */
  countWithPlainBody(body: number): number {
    const { starts } = this.byBody;
    return body + 1 < starts.length ? starts[body + 1] - starts[body] : 0;
  }

  /** A rule that has the body in the paper's form, or with any atoms of its disjunction negated. */
  ruleWithBody(body: number): number {
    return this.search(body, (rule) => this.matches(body, rule, [], this.negatable(rule)));
  }

  /** A rule by which `body` implies the disjunction `head`: none, one or all of its head atoms. */
  ruleImplying(body: number, head: readonly number[]): number {
    const { program, bodies, byHead, semantics } = this.theory;
    const [first] = head;
    if (first > program.maxAtom) return NO_RULE;
    const count = this.countWithPlainBody(body);
    const isCrowded = head.length > 0 && count > byHead.starts[first + 1] - byHead.starts[first];
    const [{ starts, items }, key] = isCrowded ? [byHead, first] : [this.byBody, body];
    for (let at = starts[key]; count > 0 && at < starts[key + 1]; at++) {
      const rule = items[at];
      if (semantics.strict && program.isWeight(rule)) continue;
      if (bodies.plainBody(rule) === body && this.othersInHead(rule, head)?.length === 0)
        return rule;
    }
    return this.search(body, (rule) => {
      const negated = this.othersInHead(rule, head);
      return negated !== undefined && this.matches(body, rule, negated, negated);
    });
  }

  /** The rule's head atoms but for these distinct ones, negated; nothing if it cannot imply them. */
  private othersInHead(rule: number, head: readonly number[]): number[] | undefined {
    const { program } = this.theory;
    if (head.length === 0) return program.isConstraint(rule) ? [] : undefined;
    if (program.isChoice(rule)) return undefined;
    const start = program.headStart(rule);
    if (program.bodyStart(rule) === start + 1)
      return head.length === 1 && head[0] === program.data[start] ? [] : undefined;
    const atoms = new Set(program.head(rule));
    for (const atom of head) if (!atoms.delete(atom)) return undefined;
    return head.length > 1 && atoms.size > 0 ? undefined : Array.from(atoms, (atom) => -atom);
  }

  private negatable(rule: number): number[] {
    const { program } = this.theory;
    return program.isDisjunctive(rule) ? Array.from(program.head(rule), (atom) => -atom) : [];
  }

  /** The first rule that passes the test, among those that could hold every literal of the body. */
  private search(body: number, test: (rule: number) => boolean): number {
    const { program, bodies } = this.theory;
    let fewest: Int32Array | undefined;
    for (const literal of bodies.table.get(body)) {
      if (literal === bodies.weightVariableIn(body)) continue;
      if (Math.abs(literal) > program.maxAtom) return NO_RULE;
      const rules = itemsOf(this.byLiteral, slotOf(literal));
      if (!fewest || rules.length < fewest.length) fewest = rules;
    }
    return (fewest ?? itemsOf(this.byLiteral, 0)).find(test) ?? NO_RULE;
  }

  /** Whether the body is one of the rule's, plus all of `required` and any of `allowed`. */
  private matches(body: number, rule: number, required: number[], allowed: number[]): boolean {
    const { program, bodies } = this.theory;
    const members = new Set(bodies.table.get(body));
    if (!required.every((literal) => members.has(literal))) return false;
    const spare = new Set(allowed);
    const own = [...members].filter((literal) => !spare.has(literal));
    if (!program.isWeight(rule) || bodies.isWeighted(body)) {
      const base: Ints = bodies.table.get(bodies.plainBody(rule));
      const inBase = new Set(base);
      return own.every((l) => inBase.has(l)) && [...inBase].every((l) => members.has(l));
    }
    // Only a negated head atom that is also in the weight body leaves any choice.
    const weights = restrictBody(bodies.weightsOfRule(rule), (literal) => members.has(literal));
    const forced = restrictBody(weights, (literal) => !spare.has(literal));
    if (forced.literals.length < own.length) return false;
    const missing = weights.bound - totalWeight(forced);
    const optional = restrictBody(weights, (literal) => spare.has(literal));
    for (const extra of minimalSubsets({ ...optional, bound: missing })) {
      const added = totalWeight(restrictBody(optional, (literal) => extra.includes(literal)));
      if (added - (forced.weights.at(-1) ?? Infinity) < missing) return true;
    }
    return false;
  }
}

function slotOf(literal: number): number {
  return literal > 0 ? 2 * literal : 1 - 2 * literal;
}
