// Derives that the output of a circuit equals the variable of its weight body, which a CNF takes for
// granted. A small body is tied case by case. A wide one needs counting steps: each gate that stands
// for a partial sum gets a `k` variable, and is tied to it through the gates below.
import { type Circuit, type Count, type Decision, FALSE, TRUE } from "../../../audit/circuit.js";
import type { Sum } from "../../../audit/sums.js";
import { StepCode } from "../../../model/steps.js";
import type { Draft } from "./draft.js";

/** Cases are taken while there are no more than this, and this many for each gate. */
const FREE_CASES = 256;
const CASES_PER_GATE = 4;

/** The count is k or more exactly when the terms reach `k * scale - offset`, and then `at(k)` holds. */
interface Ladder {
  readonly terms: readonly (readonly [literal: number, weight: number])[];
  readonly scale: number;
  readonly offset: number;
  /** 0 for a k that is always or never reached. */
  at(k: number): number;
}

export class Tie {
  private readonly draft: Draft;
  private readonly circuit: Circuit;
  /** The proof's literal for a node of the circuit. */
  private readonly literalOf: (node: number) => number;

  constructor(draft: Draft, circuit: Circuit, literalOf: (node: number) => number) {
    this.draft = draft;
    this.circuit = circuit;
    this.literalOf = literalOf;
  }

  /** `variable` is that of the `w` step. Up to `leastCases` cases are taken in any event. */
  derive(output: number, variable: number, leastCases: number): void {
    const { circuit, draft } = this;
    const limit = Math.max(leastCases, FREE_CASES + CASES_PER_GATE * circuit.gates.size);
    let cases = casesOf(circuit.sum, limit);
    const levels = cases ? undefined : circuit.asDecisions(output);
    const network = cases || levels ? undefined : circuit.asNetwork(output);
    if (levels) for (const sign of [1, -1]) this.tieDecisions(levels, variable, sign);
    else if (network) {
      const { at, scale } = this.tieCount(network.count);
      for (const sign of [1, -1])
        this.refute([sign * variable, 1], [-sign * at(network.goal), network.worth / scale]);
    } else cases ??= casesOf(circuit.sum, Infinity);
    for (const literals of [...(cases ?? []), []]) {
      for (const sign of [1, -1])
        draft.lemma([sign * variable, -sign * this.literalOf(output), ...literals]);
    }
  }

  /** With sign 1, that reaching a node's least need makes it true. With -1, that missing its most makes it false. */
  private tieDecisions(levels: Map<number, Decision>[], variable: number, sign: number): void {
    const { draft } = this;
    const terms = [...this.circuit.sum.weights];
    const settled = sign > 0 ? TRUE : FALSE;
    let below = new Map<number, number>();
    for (let level = levels.length - 1; level >= 0; level--) {
      const [literal] = terms[level];
      const premises = new Map<number, number>();
      for (const [
        node,
        {
          least,
          most,
          branches: [taken, skipped],
        },
      ] of levels[level]) {
        const own =
          level === 0
            ? variable
            : draft.sum(StepCode.Count, terms.slice(level), sign > 0 ? least : most);
        const premise = sign * own;
        premises.set(node, premise);
        if (taken !== settled)
          this.refute([premise, 1], [-(below.get(taken) ?? 0), 1], [literal, 1]);
        if (skipped !== settled)
          this.refute([premise, 1], [-(below.get(skipped) ?? 0), 1], [sign > 0 ? -literal : 0, 1]);
        draft.lemma([premise, -sign * this.literalOf(node), literal]);
        draft.lemma([premise, -sign * this.literalOf(node)]);
      }
      below = premises;
    }
  }

  /** Makes each digit of a count equal to a `k` variable. A sum's digit takes a case for each share of its first part. */
  private tieCount(count: Count): Ladder {
    const within =
      (at: Ladder["at"]): Ladder["at"] =>
      (k) =>
        k < 1 || k > count.max ? 0 : at(k);
    if ("literal" in count)
      return { terms: [[count.literal, 1]], scale: 1, offset: 0, at: within(() => count.literal) };
    if ("halfOf" in count) {
      const { terms, scale, offset, at } = this.tieCount(count.halfOf);
      return {
        terms,
        scale: 2 * scale,
        offset: offset + count.plus * scale,
        at: within((k) => at(2 * k - count.plus)),
      };
    }
    const { draft } = this;
    const [a, b] = count.parts.map((part) => this.tieCount(part));
    const { scale, offset } = b;
    const terms = [...a.terms.map(([literal]) => [literal, scale] as const), ...b.terms];
    const variables = new Map<number, number>();
    let lower = 0;
    for (const [k, node] of [...count.digits].sort(([i], [j]) => i - j)) {
      const own = draft.sum(StepCode.Count, terms, k * scale - offset);
      variables.set(k, own);
      if (lower !== 0) this.refute([own, 1], [-lower, 1]);
      lower = own;
      const [least, most] = [Math.max(0, k - count.parts[1].max), Math.min(k, count.parts[0].max)];
      for (let i = Math.max(0, least - 1); i <= most; i++) {
        if (i < k) this.refute([own, 1], [-a.at(i + 1), scale], [-b.at(k - i), 1]);
        if (i >= least) this.refute([-own, 1], [a.at(i), scale], [b.at(k - i), 1]);
      }
      for (const sign of [1, -1]) {
        const nogood = [sign * own, -sign * this.literalOf(node)];
        for (let i = most; i >= Math.max(1, least); i--) draft.lemma([...nogood, a.at(i)]);
        draft.lemma(nogood);
      }
    }
    return { terms, scale, offset, at: (k) => variables.get(k) ?? 0 };
  }

  /** A `p` step. A literal of an atom is fixed rather than added, and a 0 is left out. */
  private refute(...given: [literal: number, multiplier: number][]): void {
    const { draft } = this;
    const premises = given.filter(([literal]) => Math.abs(literal) > draft.maxAtom);
    const fixed = given
      .map(([literal]) => literal)
      .filter((l) => l !== 0 && Math.abs(l) <= draft.maxAtom);
    draft.step(StepCode.Sum, [premises.length, ...premises.flat(), ...fixed]);
  }
}

/**
 * The beginnings of the ways to reach the bound, or to miss it if that takes less, each after those
 * that extend it. Once the earlier ones are ruled out, propagation decides both sum and circuit.
 * Where all weights are equal it also finds the last literal of a way.
 */
function casesOf({ weights, bound, total }: Sum, limit: number): number[][] | undefined {
  const terms = [...weights];
  const sign = total - bound + 1 < bound ? -1 : 1;
  const isUniform = terms.every(([, weight]) => weight === terms[0][1]);
  const cases: number[][] = [];
  const extend = (chosen: number[], from: number, missing: number, available: number): boolean => {
    for (let [i, left] = [from, available]; missing > 0 && left >= missing; i++) {
      const [literal, weight] = terms[i];
      if (isUniform && weight >= missing) break;
      left -= weight;
      const longer = [...chosen, sign * literal];
      if (longer.length > Math.sqrt(limit) + 8 || !extend(longer, i + 1, missing - weight, left))
        return false;
      if (cases.push(longer) > limit) return false;
    }
    return true;
  };
  return extend([], 0, sign > 0 ? bound : total - bound + 1, total) ? cases : undefined;
}
