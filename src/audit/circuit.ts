// The clauses that tie a variable to its sum. They must define new AND and OR gates, the last of
// which is the variable, and the gates must be one of three formulas for that sum.
import { demand } from "./input.js";
import { everyWay, type Sum } from "./sums.js";
import { Kind, type Variables } from "./variables.js";

export const [TRUE, FALSE] = [Infinity, -Infinity];
const MISSING = Number.NaN;

export interface Gate {
  readonly isAnd: boolean;
  readonly operands: readonly number[];
}

/** It holds exactly when the literals from its level on reach k, for each k from `least` to `most`. */
export interface Decision {
  least: number;
  most: number;
  /** The nodes for when the level's literal is true, and false. */
  branches: readonly [taken: number, skipped: number];
}

/** A whole number from 0 to `max` that depends on the literals. */
export type Count = { readonly max: number } & (
  | { readonly literal: number }
  | { readonly halfOf: Count; readonly plus: number }
  | { readonly parts: [Count, Count]; readonly digits: Map<number, number>; halves?: Count[] }
);

export class Circuit {
  readonly variable: number;
  readonly sum: Sum;
  /** A node is a literal of the sum or a gate. Of gates that are alike, the first stands for all. */
  readonly gates = new Map<number, Gate>();
  readonly nodeOf = new Map<number, number>();
  private readonly byShape = new Map<string, number>();
  private readonly variables: Variables;
  /** Those of the gate being read. Each starts with the gate, and the long one is the last. */
  private clauses: number[][] = [];

  constructor(variable: number, variables: Variables) {
    this.variable = variable;
    this.variables = variables;
    this.sum = variables.sumOf(variable);
    for (const literal of this.sum.weights.keys()) this.nodeOf.set(literal, literal);
  }

  add(clause: number[]): void {
    demand(clause.length > 0, "it is empty");
    if (this.clauses.length > 0 && Math.abs(clause[0]) !== Math.abs(this.clauses[0][0])) {
      const gate = this.defineGate();
      demand(
        this.variables.kindOf(gate) === Kind.Gate,
        `variable ${gate} before it is no new gate`,
      );
      this.variables.kinds.set(gate, Kind.Wired);
    }
    this.clauses.push(clause);
  }

  /** Returns the node that the variable is equated with. */
  finish(): number {
    demand(this.defineGate() === this.variable, "the circuit does not end in its variable");
    return this.nodeOf.get(this.variable) as number;
  }

  computesSum(output: number): boolean {
    if (this.asDecisions(output)) return true;
    const terms: number[] = [];
    const hasAll = everyWay(this.sum, (way) =>
      this.nodeOf.has(terms[terms.push(this.find(true, way)) - 1]),
    );
    return (hasAll && this.find(false, terms) === output) || this.asNetwork(output) !== undefined;
  }

  /** A decision diagram, level by level: a node is `(literal and taken) or skipped`. */
  asDecisions(output: number): Map<number, Decision>[] | undefined {
    const { weights, bound, total } = this.sum;
    const start = (least: number, most: number): Decision => ({
      least,
      most,
      branches: [TRUE, FALSE],
    });
    const levels = [new Map([[output, start(bound, bound)]])];
    let rest = total;
    for (const [literal, weight] of weights) {
      const next = new Map<number, Decision>();
      const require = (node: number, least: number, most: number): boolean => {
        if (node === TRUE || node === FALSE) return node === TRUE ? most <= 0 : least > rest;
        const known = next.get(node) ?? { least, most };
        next.set(node, start(Math.min(least, known.least), Math.max(most, known.most)));
        return true;
      };
      rest -= weight;
      for (const [node, decision] of levels[levels.length - 1]) {
        const { least, most } = decision;
        const [taken, skipped] = this.branchesOf(node, literal) ?? [];
        if (!taken || !skipped) return undefined;
        if (!require(taken, least - weight, most - weight) || !require(skipped, least, most))
          return undefined;
        decision.branches = [taken, skipped];
      }
      levels.push(next);
    }
    return levels.pop()?.size === 0 ? levels : undefined;
  }

  /**
   * Addition in base 2: each place counts the literals whose weight has that bit, and half of the
   * place below. Padding makes the bound a multiple of the top place, whose count then decides.
   * One of that count is `worth` so much weight.
   */
  asNetwork(output: number): { count: Count; goal: number; worth: number } | undefined {
    const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
    const terms = [...this.sum.weights];
    const unit = terms.reduce((divisor, [, weight]) => gcd(divisor, weight), 0) || 1;
    let top = 1;
    for (const [, weight] of terms) while (2 * top * unit <= weight) top *= 2;
    const bound = Math.ceil(this.sum.bound / unit);
    const goal = Math.ceil(bound / top);
    const bit = (value: number, place: number): number => Math.floor(value / place) % 2;
    let count = countOf([]);
    for (let place = 1; place <= top; place *= 2) {
      const own = terms
        .filter(([, weight]) => bit(weight / unit, place))
        .map(([literal]) => literal);
      count = plus(
        countOf(own),
        place === 1 ? count : half(count, bit(goal * top - bound, place / 2)),
      );
    }
    return this.atLeast(count, goal) === output ? { count, goal, worth: top * unit } : undefined;
  }

  /** The node that holds exactly when the count is k or more, or MISSING. */
  private atLeast(count: Count, k: number): number {
    if (k < 1 || k > count.max) return MISSING;
    if ("literal" in count) return count.literal;
    if ("halfOf" in count) return this.atLeast(count.halfOf, 2 * k - count.plus);
    const known = count.digits.get(k);
    if (known !== undefined) return known;
    const [a, b] = count.parts;
    const [least, most] = [Math.max(0, k - b.max), Math.min(k, a.max)];
    const operands: number[] = [];
    if (most - least < 4) {
      // a + b ≥ k when a ≥ i and b ≥ k - i for some i.
      for (let i = least; i <= most; i++) {
        const own = i > 0 ? [this.atLeast(a, i)] : [];
        operands.push(this.find(true, i < k ? [...own, this.atLeast(b, k - i)] : own));
      }
    } else {
      // The halves rounded up, and those rounded down, make two sums that differ by 0, 1 or 2. So
      // a + b ≥ 2j when up > j or down ≥ j, and a + b ≥ 2j + 1 when both hold.
      count.halves ??= [1, 0].map((extra) => plus(half(a, extra), half(b, extra)));
      const [[up, down], j] = [count.halves, Math.floor(k / 2)];
      operands.push(this.atLeast(up, j + 1), this.atLeast(down, j));
    }
    const node = this.find(most - least >= 4 && k % 2 === 1, operands);
    count.digits.set(k, node);
    return node;
  }

  private branchesOf(node: number, literal: number): [taken: number, skipped: number] | undefined {
    const pair = (gate: number, isAnd: boolean): readonly number[] => {
      const found = this.gates.get(gate);
      return found?.isAnd === isAnd && found.operands.length === 2 ? found.operands : [];
    };
    const takenIn = (term: number): number | undefined => {
      const [a, b] = term === literal ? [literal, TRUE] : pair(term, true);
      return a === literal ? b : b === literal ? a : undefined;
    };
    const [a, b] = pair(node, false);
    for (const [term, skipped] of [
      [node, FALSE],
      [a, b],
      [b, a],
    ]) {
      const taken = takenIn(term);
      if (taken) return [taken, skipped];
    }
    return undefined;
  }

  /** The node for the AND or OR of these, or else `fresh`, which then becomes that gate. */
  private find(isAnd: boolean, nodes: readonly number[], fresh = MISSING): number {
    const operands = [...new Set(nodes)].sort((a, b) => a - b);
    const shape = `${isAnd} ${operands}`;
    const known = operands.length === 1 ? operands[0] : this.byShape.get(shape);
    if (known !== undefined || Number.isNaN(fresh)) return known ?? MISSING;
    this.byShape.set(shape, fresh);
    this.gates.set(fresh, { isAnd, operands });
    return fresh;
  }

  /** AND is (g, -a, -b) after (-g, a) and (-g, b). OR is the same with every sign changed. */
  private defineGate(): number {
    const [first, ...rest] = this.clauses.pop() as number[];
    const [gate, others] = [Math.abs(first), new Set(rest)];
    const isShort = (clause: number[]): boolean => clause[0] === -first && others.has(-clause[1]);
    const operands = rest.map((l) => this.nodeOf.get(first > 0 ? -l : l) ?? MISSING);
    const isDefinition = this.clauses.every(isShort) && !operands.includes(MISSING);
    demand(isDefinition, `the clauses of gate ${gate} do not define it from earlier ones`);
    this.nodeOf.set(gate, this.find(first > 0, operands, gate));
    this.clauses = [];
    return gate;
  }
}

function countOf(literals: readonly number[]): Count {
  if (literals.length < 2) return { max: literals.length, literal: literals[0] };
  const middle = Math.floor(literals.length / 2);
  return plus(countOf(literals.slice(0, middle)), countOf(literals.slice(middle)));
}

function plus(a: Count, b: Count): Count {
  if (a.max === 0 || b.max === 0) return a.max === 0 ? b : a;
  return { max: a.max + b.max, parts: [a, b], digits: new Map() };
}

/** Half of the count plus 0 or 1, rounded down. */
function half(halfOf: Count, plus: number): Count {
  return { max: Math.floor((halfOf.max + plus) / 2), halfOf, plus };
}
