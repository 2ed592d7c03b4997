// Addition in base 2 with unary digits, which keeps it monotone: the polynomial watchdog of
// Bailleux, Boufkhad and Roussel, on Batcher's odd-even merges. Each binary place counts the
// literals whose weight has that bit, and the carries from the place below. A constant added to
// both sides rounds the bound up to a multiple of the top place, so only that place is compared.
//
// For n literals and weights of b bits there are O(b n log² n) gates. They are made on demand from
// the output down, so each is needed, and the recursion is O((b + log n) log n) deep.
import type { WeightBody } from "../../../model/weight-body.js";
import type { CircuitBuilder } from "./circuit.js";

/** A number from 0 to `max` in unary. */
interface Count {
  readonly max: number;
  /** The operand that is true when the number is at least k, for k from 1 to `max`. */
  atLeast(k: number): number;
}

/** Up to this many terms, a sum is spelled out rather than merged. 4 gave the fewest rules. */
const MOST_DIRECT_TERMS = 4;

const ZERO: Count = { max: 0, atLeast: () => -1 };

/** The body must be neither always true nor always false. */
export function encodeNetwork(body: WeightBody, builder: CircuitBuilder): number {
  const unit = body.weights.reduce(greatestCommonDivisor);
  const weights = body.weights.map((weight) => weight / unit);
  const bound = Math.ceil(body.bound / unit);
  const top = 31 - Math.clz32(weights[0]);
  const goal = Math.ceil(bound / 2 ** top);
  const padding = goal * 2 ** top - bound;
  let count = ZERO;
  for (let place = 0; place <= top; place++) {
    const inputs = [...weights.keys()].filter((input) => (weights[input] >> place) & 1);
    const carries = place === 0 ? ZERO : half(count, (padding >> (place - 1)) & 1);
    count = sum(builder, countOf(builder, inputs, 0, inputs.length), carries);
  }
  return count.atLeast(goal);
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

function countOf(builder: CircuitBuilder, inputs: number[], start: number, end: number): Count {
  if (end - start <= 1) return { max: end - start, atLeast: () => inputs[start] };
  const middle = (start + end) >> 1;
  const first = countOf(builder, inputs, start, middle);
  return sum(builder, first, countOf(builder, inputs, middle, end));
}

/** Half of `count + extra` rounded down, where `extra` is 0 or 1. It takes no gates. */
function half(count: Count, extra: number): Count {
  return { max: (count.max + extra) >> 1, atLeast: (k) => count.atLeast(2 * k - extra) };
}

function sum(builder: CircuitBuilder, a: Count, b: Count): Count {
  if (a.max === 0) return b;
  return b.max === 0 ? a : new Sum(builder, a, b);
}

class Sum implements Count {
  readonly max: number;
  private readonly builder: CircuitBuilder;
  private readonly a: Count;
  private readonly b: Count;
  /** By k. 0 is an input, so it can stand for a gate that is not made yet. */
  private made: number[] | undefined;
  /** The sums of the halves rounded up and rounded down, which differ by at most 2. */
  private up: Count | undefined;
  private down: Count | undefined;

  constructor(builder: CircuitBuilder, a: Count, b: Count) {
    this.max = a.max + b.max;
    this.builder = builder;
    this.a = a;
    this.b = b;
  }

  atLeast(k: number): number {
    this.made ??= new Array<number>(this.max + 1).fill(0);
    const least = Math.max(0, k - this.b.max);
    const most = Math.min(k, this.a.max);
    this.made[k] ||=
      most - least < MOST_DIRECT_TERMS ? this.direct(k, least, most) : this.merged(k);
    return this.made[k];
  }

  /** A term for each share of k that `a` can bring. */
  private direct(k: number, least: number, most: number): number {
    const terms: number[][] = [];
    for (let share = least; share <= most; share++) {
      if (share === 0) terms.push([this.b.atLeast(k)]);
      else if (share === k) terms.push([this.a.atLeast(k)]);
      else terms.push([this.a.atLeast(share), this.b.atLeast(k - share)]);
    }
    return this.builder.gate(...terms);
  }

  /** Only for k away from both ends, where both operands exist. */
  private merged(k: number): number {
    this.up ??= sum(this.builder, half(this.a, 1), half(this.b, 1));
    this.down ??= sum(this.builder, half(this.a, 0), half(this.b, 0));
    const up = this.up.atLeast((k >> 1) + 1);
    const down = this.down.atLeast(k >> 1);
    return k % 2 === 0 ? this.builder.gate([up], [down]) : this.builder.gate([up, down]);
  }
}
