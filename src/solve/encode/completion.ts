import { adjacency } from "../../base/graph.js";
import { IntList } from "../../base/int-list.js";
import { totalWeight, type WeightBody } from "../../model/weight-body.js";
import { encode } from "../search/literals.js";
import type { Bodies } from "./bodies.js";

/** Which step brings a completion nogood into a full proof. */
export const Origin = {
  /** None: an assumption, or a part of what the weight propagator has from the start. */
  Implicit: 0,
  /** `b`. The clause starts with the body. */
  Definition: 1,
  /** `c`. The clause is the body, and then the head atom if there is one. */
  Rule: 2,
  /** `s`. The clause is the atom, and then its bodies. */
  Support: 3,
} as const;

/** The weights of the true literals must reach the degree. The heaviest literal comes first. */
export interface Inequality {
  readonly literals: readonly number[];
  readonly weights: readonly number[];
  readonly degree: number;
}

/** Clark's completion as a checker has it, with a variable for every body, less some idle clauses. */
export class Completion {
  readonly bodies: Bodies;
  /** Clause c is `literals` from `starts[c]` to `starts[c + 1]`. Short kinds come first. */
  readonly starts = new IntList();
  readonly literals = new IntList();
  readonly origins = new IntList();
  readonly inequalities: Inequality[] = [];
  /**
   * Variables that no lemma may mention, so the search never decides or learns them. They are the
   * bodies with weights, and the plain ones that short-body form leaves without an atom. Thus a
   * proof needs no `w` step, and that of a short-body program no `e` step.
   */
  readonly hidden: Uint8Array;
  /** Atoms assumed false and bodies of constraints, which are most of a typical large program. */
  private readonly ruledOut: Uint8Array;

  constructor(bodies: Bodies) {
    this.bodies = bodies;
    this.hidden = new Uint8Array(bodies.variables).fill(1, bodies.program.maxAtom + 1);
    this.ruledOut = new Uint8Array(bodies.variables);
    this.starts.push(0);
    for (const literal of bodies.program.assumptions) {
      if (literal < 0) this.ruledOut[-literal] = 1;
      this.literals.push(encode(literal));
      this.endClause(Origin.Implicit);
    }
    for (const body of bodies.constraints.view()) {
      this.ruledOut[body] = 1;
      this.literals.push(2 * body + 1);
      this.endClause(bodies.isPlain(body) ? Origin.Rule : Origin.Implicit);
    }
    this.addAtoms();
    for (let body = bodies.program.maxAtom + 1; body < bodies.variables; body++) {
      const sum = bodies.sums.get(body);
      if (sum) this.defineSum(body, sum);
      else this.defineConjunction(body);
    }
  }

  get clauses(): number {
    return this.origins.length;
  }

  private addAtoms(): void {
    const { bodies, literals } = this;
    const { program, inducedBodies } = bodies;
    // An entry is twice the induced body, plus one if its rule is a choice.
    const { starts, items } = adjacency(program.maxAtom + 1, (add) => {
      for (let rule = 0; rule < program.ruleCount; rule++) {
        const choice = program.isChoice(rule) ? 1 : 0;
        for (let i = program.headStart(rule); i < program.bodyStart(rule); i++) {
          add(program.data[i], 2 * inducedBodies[i] + choice);
        }
      }
    });
    const lastAtom = new Int32Array(bodies.variables);
    for (let atom = 1; atom <= program.maxAtom; atom++) {
      let plain = true;
      for (let i = starts[atom]; i < starts[atom + 1]; i++) plain &&= bodies.isPlain(items[i] >> 1);
      for (let i = starts[atom]; i < starts[atom + 1]; i++) {
        if (items[i] & 1) continue;
        this.ruledOut[items[i] >> 1] |= this.ruledOut[atom];
        this.addBinary(items[i] ^ 1, 2 * atom, plain ? Origin.Rule : Origin.Implicit);
      }
      literals.push(2 * atom + 1);
      const first = literals.length;
      for (let i = starts[atom]; i < starts[atom + 1]; i++) {
        const body = items[i] >> 1;
        if (lastAtom[body] !== atom) literals.push(2 * body);
        lastAtom[body] = atom;
      }
      for (let i = first; i < literals.length && literals.length - first > 1; i++) {
        const body = literals.data[i] >> 1;
        if (bodies.isPlain(body) && bodies.size(body) > 1) this.hidden[body] = 0;
      }
      this.endClause(plain ? Origin.Support : Origin.Implicit);
    }
  }

  private defineConjunction(body: number): void {
    const { literals } = this.bodies;
    const origin = this.bodies.isPlain(body) ? Origin.Definition : Origin.Implicit;
    const start = this.bodies.start(body);
    const end = this.bodies.end(body);
    if (!this.ruledOut[body]) {
      for (let i = start; i < end; i++) this.addBinary(2 * body + 1, literals[i], origin);
    }
    this.literals.push(2 * body);
    for (let i = start; i < end; i++) this.literals.push(literals[i] ^ 1);
    this.endClause(origin);
  }

  private defineSum(body: number, sum: WeightBody): void {
    const total = totalWeight(sum);
    const literals = sum.literals.map(encode);
    const complements = literals.map((literal) => literal ^ 1);
    this.addImplication(2 * body, { literals, weights: sum.weights, degree: sum.bound }, total);
    const opposite = { literals: complements, weights: sum.weights, degree: total - sum.bound + 1 };
    this.addImplication(2 * body + 1, opposite, total);
  }

  /** Clauses stand in for the inequality wherever they propagate exactly as its slack does. */
  private addImplication(condition: number, inequality: Inequality, total: number): void {
    const { literals, weights, degree } = inequality;
    if (degree <= 0) return;
    const lightest = weights[weights.length - 1];
    if (total < degree || lightest >= degree) {
      this.literals.push(condition ^ 1);
      if (total >= degree) this.literals.pushAll(literals);
      this.endClause(Origin.Implicit);
    } else if (total - lightest < degree) {
      for (const literal of literals) this.addBinary(condition ^ 1, literal, Origin.Implicit);
    } else {
      this.inequalities.push({
        literals: [condition ^ 1, ...literals],
        weights: [degree, ...weights.map((weight) => Math.min(weight, degree))],
        degree,
      });
    }
  }

  private addBinary(first: number, second: number, origin: number): void {
    this.literals.push(first);
    this.literals.push(second);
    this.endClause(origin);
  }

  private endClause(origin: number): void {
    this.starts.push(this.literals.length);
    this.origins.push(origin);
  }
}
