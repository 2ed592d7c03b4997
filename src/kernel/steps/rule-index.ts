// Answers the questions of `b` and `c` steps: is this a body of the program, and of which rule?
import { type Adjacency, adjacency, itemsOf } from "../../base/graph.js";
import { IntList, type Ints } from "../../base/int-list.js";
import { IntMap } from "../../base/int-map.js";
import { SetTable } from "../../base/set-table.js";
import { minimalSubsets, restrictBody } from "../../model/weight-body.js";
import type { Theory } from "./theory.js";

export const NO_RULE = -1;

export class RuleIndex {
  private readonly theory: Theory;
  /** Plain and induced bodies. */
  private readonly listed = new IntMap();
  /** What `c` steps may say, each as the set of the body's number and the negated head atoms. */
  private readonly claims = new SetTable();
  private readonly ruleOfClaim = new IntList();
  /** Weight and disjunctive rules, whose bodies are too many to list, by the literals those can hold. */
  private readonly candidates: Adjacency;

  constructor(theory: Theory) {
    this.theory = theory;
    const { program, bodies } = theory;
    this.ruleOfClaim.push(NO_RULE);
    for (let rule = 0; rule < program.ruleCount; rule++) this.list(rule);
    this.candidates = adjacency(2 * program.maxAtom + 2, (add) => {
      for (let rule = 0; rule < program.ruleCount; rule++) {
        if (!program.isWeight(rule) && !bodies.isDisjunctive(rule)) continue;
        if (program.isWeight(rule) && program.bound(rule) <= 0) add(0, rule);
        for (const literal of program.body(rule)) add(slotOf(literal), rule);
        if (bodies.isDisjunctive(rule))
          for (const atom of program.head(rule)) add(slotOf(-atom), rule);
      }
    });
  }

  /** Whether the body is a rule's as written, or induced by one. */
  isListed(body: number): boolean {
    return this.listed.get(body) !== 0;
  }

  /** A rule that has the body in the paper's form, or with any atoms of its disjunction negated. */
  ruleWithBody(body: number): number {
    return this.search(body, (rule) => this.matches(body, rule, [], this.negatable(rule)));
  }

  /** A rule that makes `body` imply the disjunction `head`, with its body as written. */
  ruleImplying(body: number, head: Ints): number {
    return this.ruleOfClaim.data[this.claims.find(claimKey(body, head))];
  }

  /** A weight rule that does so with one of its subset-minimal bodies. */
  ruleImplyingBySubset(body: number, head: Ints): number {
    const { program } = this.theory;
    const claimed = new Set(head);
    return this.search(body, (rule) => {
      if (!program.isWeight(rule) || program.isChoice(rule)) return false;
      if (claimed.size === 0)
        return this.theory.isConstraint(rule) && this.matches(body, rule, [], []);
      const atoms = new Set(program.head(rule));
      if (![...claimed].every((atom) => atoms.has(atom))) return false;
      if (claimed.size > 1 && claimed.size < atoms.size) return false;
      const others = [...atoms].filter((atom) => !claimed.has(atom)).map((atom) => -atom);
      return this.matches(body, rule, others, others);
    });
  }

  private list(rule: number): void {
    const { program, bodies, semantics } = this.theory;
    if (program.isWeight(rule) && semantics.strict) return;
    const plain = bodies.plainBody(rule);
    this.listed.set(plain, 1);
    if (program.isChoice(rule)) return;
    const head = program.head(rule);
    this.listClaim(rule, plain, head);
    if (this.theory.isConstraint(rule)) this.listClaim(rule, plain, []);
    if (!bodies.isDisjunctive(rule)) return;
    for (const atom of head) {
      const induced = bodies.inducedBody(rule, atom);
      this.listed.set(induced, 1);
      this.listClaim(rule, induced, [atom]);
    }
  }

  private listClaim(rule: number, body: number, head: Ints): void {
    if (this.claims.intern(claimKey(body, head)) === this.ruleOfClaim.length) {
      this.ruleOfClaim.push(rule);
    }
  }

  private negatable(rule: number): number[] {
    const { program, bodies } = this.theory;
    return bodies.isDisjunctive(rule) ? Array.from(program.head(rule), (atom) => -atom) : [];
  }

  /** The first rule that passes the test, among those that could hold every literal of the body. */
  private search(body: number, test: (rule: number) => boolean): number {
    const { program, bodies } = this.theory;
    let fewest: Int32Array | undefined;
    for (const literal of bodies.table.get(body)) {
      if (literal === bodies.weightVariableIn(body)) continue;
      if (Math.abs(literal) > program.maxAtom) return NO_RULE;
      const rules = itemsOf(this.candidates, slotOf(literal));
      if (!fewest || rules.length < fewest.length) fewest = rules;
    }
    return (fewest ?? itemsOf(this.candidates, 0)).find(test) ?? NO_RULE;
  }

  /** Whether the body is one of the rule's, plus all of `required` and any of `allowed`. */
  private matches(body: number, rule: number, required: number[], allowed: number[]): boolean {
    const { program, bodies, semantics } = this.theory;
    const members = new Set(bodies.table.get(body));
    if (!required.every((literal) => members.has(literal))) return false;
    const spare = new Set(allowed);
    const own = [...members].filter((literal) => !spare.has(literal));
    const isBasedOn = (base: Ints): boolean => {
      const inBase = new Set(base);
      return own.every((l) => inBase.has(l)) && [...inBase].every((l) => members.has(l));
    };
    if (!program.isWeight(rule)) return isBasedOn(program.body(rule));
    if (!semantics.strict && isBasedOn(bodies.table.get(bodies.plainBody(rule)))) return true;
    // Only a negated head atom that is also in the weight body leaves any choice.
    const weights = restrictBody(bodies.weightsOfRule(rule), (literal) => members.has(literal));
    const forced = restrictBody(weights, (literal) => !spare.has(literal));
    if (forced.literals.length < own.length) return false;
    const sum = forced.weights.reduce((total, weight) => total + weight, 0);
    const lightest = forced.weights.at(-1) ?? Number.POSITIVE_INFINITY;
    const optional = restrictBody(weights, (literal) => spare.has(literal));
    for (const extra of minimalSubsets({ ...optional, bound: weights.bound - sum })) {
      const added = extra.reduce(
        (total, l) => total + optional.weights[optional.literals.indexOf(l)],
        0,
      );
      if (sum + added - lightest < weights.bound) return true;
    }
    return false;
  }
}

function slotOf(literal: number): number {
  return literal > 0 ? 2 * literal : 1 - 2 * literal;
}

function claimKey(body: number, head: Ints): number[] {
  const key = [body];
  for (const atom of head) key.push(-atom);
  return key;
}
