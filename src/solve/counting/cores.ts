// Core-guided search for the least cost of one priority (OLL). It assumes that no costly literal
// holds. A core of these assumptions raises the lower bound by its least weight, which each member
// loses, and a counter then charges that weight for every further member that holds. Heavy literals
// are assumed first, and counters wait until the assumptions at hand have an answer set.
//
// Invariant: the cost is at least `lower` plus the `weights` of the true literals. The proof gets
// that as the sum over all cores of their weight times "more members hold than counts".
import { MAX_WEIGHT } from "../../base/limits.js";
import type { Work } from "../../base/work.js";
import type { WeightBody } from "../../model/weight-body.js";
import type { Search, Status } from "../search.js";
import { Counter } from "./counter.js";
import { type Ledger, once, type Premise } from "./ledger.js";

const TRIMMING_ROUNDS = 2;
const TRIMMING_CONFLICTS = 100;

interface Core {
  readonly literals: Int32Array;
  readonly weight: number;
  counter?: Counter;
}

/** Literals here are the engine's, and costs are counted from the least conceivable one. */
export class Cores {
  lower = 0;
  /** Set once an answer set has none of the literals with a weight. */
  isExhausted = false;
  private readonly search: Search;
  private readonly ledger: Ledger;
  private readonly weights = new Map<number, number>();
  private readonly cores: Core[] = [];
  /** By the highest count of each counter. */
  private readonly tops = new Map<number, Core>();
  /** The cores that are to count one further. */
  private readonly waiting: Core[] = [];
  private assumptions: number[] = [];
  private threshold = Infinity;
  private premises: Premise[] | undefined;

  constructor(search: Search, ledger: Ledger, literals: Int32Array, weights: readonly number[]) {
    this.search = search;
    this.ledger = ledger;
    for (const [i, literal] of literals.entries()) {
      this.weights.set(literal, Math.min(weights[i], MAX_WEIGHT));
    }
  }

  /** Finds a core or an answer set. `inconsistent` means that the search has no answer set left. */
  *step(conflicts: number): Work<Status> {
    const { search } = this;
    if (this.assumptions.length === 0) yield* this.assume();
    const status = yield* search.solve(this.assumptions, conflicts);
    if (status === "consistent") {
      this.isExhausted = this.waiting.length === 0 && this.lighter().length === 0;
      this.assumptions = [];
    }
    if (status !== "inconsistent") return status;
    const core = yield* this.shrunk();
    if (core.length === 0) return status;
    this.take(core);
    this.assumptions = this.assumptions.filter((literal) => this.isHeavy(literal ^ 1));
    return "unknown";
  }

  /** Rules out that the cost misses the bound of this weight body, which `lower` has reached. */
  refuteBelow(body: WeightBody, heavy: number[]): void {
    this.ledger.sum([once(-this.ledger.name(body)), ...this.derived()], heavy);
  }

  /** Where the cost misses the bound of this weight body, falsifies all that would not fit. */
  *harden(body: WeightBody, heavy: number[]): Work {
    yield* this.extendCounters();
    const { ledger } = this;
    const gap = body.bound - this.lower;
    const unfit = [...this.weights].filter(([, weight]) => weight >= gap).map(([l]) => l);
    const cheap = once(-ledger.name(body));
    // In batches, which keeps both the long sums and the steps for single literals few and short.
    const batch = Math.ceil(8 * Math.sqrt(unfit.length));
    for (let start = 0; start < unfit.length; start += batch) {
      const literals = unfit.slice(start, start + batch);
      const some = ledger.define(1, literals.map(ledger.spell));
      ledger.sum([[some, gap], cheap, ...this.derived()], heavy);
      for (const literal of literals)
        ledger.host([literal], [once(-some)], [ledger.spell(literal)]);
    }
  }

  /** After this the counters must not grow. */
  private derived(): Premise[] {
    const { spell } = this.ledger;
    this.premises ??= this.cores.map(({ literals, weight, counter }) => {
      const counts = counter?.outputs.slice(1).map(spell);
      return [this.ledger.exceeds(Array.from(literals, spell), counts), weight];
    });
    return this.premises;
  }

  private isHeavy(literal: number): boolean {
    return (this.weights.get(literal) ?? 0) >= this.threshold;
  }

  private lighter(): number[] {
    return [...this.weights.values()].filter((weight) => weight < this.threshold);
  }

  private *extendCounters(): Work {
    for (const core of this.waiting.splice(0)) {
      core.counter ??= new Counter(this.ledger, core.literals);
      const count = Math.max(2, core.counter.outputs.length + 1);
      const top = core.counter.atLeast(count);
      this.weights.set(top, core.weight);
      if (count < core.counter.size) this.tops.set(top, core);
      yield;
    }
  }

  /** Extends the counters that wait, or else goes on to lighter literals. */
  private *assume(): Work {
    const { search, weights, waiting } = this;
    const lighter = this.lighter();
    if (waiting.length === 0 && lighter.length > 0) {
      this.threshold = Math.ceil(lighter.reduce((a, b) => Math.max(a, b)) / 2);
    }
    yield* this.extendCounters();
    // What holds for good is a core by itself, and there may be thousands.
    const literals = [...weights.keys()];
    const values = search.settled(literals);
    for (const [i, literal] of literals.entries()) {
      if (values[i] <= 0) continue;
      yield* search.solve([literal ^ 1]);
      this.take([literal ^ 1]);
    }
    const open = literals.filter((literal, i) => values[i] === 0 && this.isHeavy(literal));
    this.assumptions = open.map((literal) => literal ^ 1);
  }

  /** The core of the latest search, without what a few conflicts show to be needless. */
  private *shrunk(): Work<number[]> {
    const { search } = this;
    let core = search.core();
    for (let round = 0; round < TRIMMING_ROUNDS && core.length > 1; round++) {
      this.log(core);
      if ((yield* search.solve(core.toReversed(), TRIMMING_CONFLICTS)) !== "inconsistent") break;
      const { length } = core;
      core = search.core();
      if (core.length === length) break;
    }
    return core;
  }

  private log(assumptions: number[]): void {
    this.ledger.lemma(assumptions.map(this.ledger.spell));
  }

  private take(assumptions: number[]): void {
    const { weights, tops, waiting } = this;
    this.log(assumptions);
    const literals = Int32Array.from(assumptions, (literal) => literal ^ 1).sort();
    const weight = literals.reduce(
      (least, l) => Math.min(least, weights.get(l) as number),
      Infinity,
    );
    const core = { literals, weight };
    this.cores.push(core);
    this.lower += weight;
    if (literals.length > 1) waiting.push(core);
    for (const literal of literals) {
      const rest = (weights.get(literal) as number) - weight;
      if (rest > 0) weights.set(literal, rest);
      else weights.delete(literal);
      const counted = tops.get(literal);
      if (counted) waiting.push(counted);
      tops.delete(literal);
    }
  }
}
