// What `--counting` adds to a search, now and then and on level 0: a counter for each cardinality
// body that keeps turning up in conflicts, and an attempt to refute the program by one sum.
import { STRIDE, type Work } from "../../base/work.js";
import type { Program } from "../../model/program.js";
import type { StepSink } from "../../model/steps.js";
import { type WeightBody, weightBodyOf } from "../../model/weight-body.js";
import { encode } from "../engine.js";
import type { Aid, Search } from "../search.js";
import { Counter } from "./counter.js";
import { Ledger } from "./ledger.js";
import { type NamedBody, refuteBySum } from "./summing.js";

const FIRST_CONFLICTS = 250;
/** Narrower bodies, and those that count to less, have few reasons to begin with. */
const LEAST_WIDTH = 8;
const LEAST_COUNT = 3;
/** The search does this many ticks for each number of the program before a sum is tried. */
const TICKS_BEFORE_SUM = 100;

export class Counting implements Aid {
  readonly ledger: Ledger;
  due: number;
  private readonly search: Search;
  private readonly program: Program;
  private readonly isHasty: boolean;
  /** The rule of each weight body, by its variable in the engine. */
  private readonly rules = new Map<number, number>();
  private readonly numbers = new Map<number, number>();
  private readonly considered = new Set<number>();
  /** By their literals, as a lower and an upper bound can share one. */
  private readonly counters = new Map<string, Counter>();
  private ticksForSum: number;

  /** The search must have been started. */
  constructor(search: Search, sink: StepSink | undefined) {
    const { engine, dense } = search;
    const { program } = dense;
    this.search = search;
    this.program = program;
    this.ledger = new Ledger(engine, sink);
    this.isHasty = search.isHasty;
    this.due = this.isHasty ? 0 : FIRST_CONFLICTS;
    this.ticksForSum = this.isHasty ? 0 : TICKS_BEFORE_SUM * program.data.length;
    // A sum is made of the nogoods over atoms, as the program has them.
    search.keep(new Int32Array(program.maxAtom + 1).map((_, atom) => 2 * atom));
    const variables = engine.read(engine.calls.sumList());
    for (let rule = 0, next = 0; rule < program.ruleCount; rule++) {
      if (program.isWeight(rule)) this.rules.set(variables[next++], rule);
    }
  }

  *help(): Work {
    const { search, ledger } = this;
    const { engine } = search;
    this.due = Infinity;
    if (search.ticks >= this.ticksForSum) {
      const effort = this.isHasty ? 1e5 : search.ticks;
      yield* refuteBySum(search, ledger, yield* this.settledBodies(), effort);
      this.ticksForSum = 4 * search.ticks;
    }
    const usage = engine.read(engine.calls.usageList()).slice();
    for (let i = 0; i < usage.length; i += 2) {
      if (this.rules.has(usage[i]) && this.addCounter(usage[i], usage[i + 1])) yield;
    }
    this.due = Math.ceil(1.5 * search.conflicts) + 1;
  }

  /** A counter pays once the body has given more reasons than the counter has nogoods. */
  private addCounter(variable: number, reasons: number): boolean {
    const { ledger, program } = this;
    const rule = this.rules.get(variable) as number;
    const width = program.bodyEnd(rule) - program.bodyStart(rule);
    if (this.considered.has(variable)) return false;
    if (!this.isHasty && (width < LEAST_WIDTH || reasons < width * LEAST_COUNT)) return false;
    const body = weightBodyOf(program, rule);
    const [weight] = body.weights;
    const size = body.literals.length;
    const needed = Math.ceil(body.bound / weight);
    // "So many are true" is also "not so many are false", which may be fewer to count.
    const sign = 2 * needed > size + 1 ? 1 : 0;
    const count = sign ? size - needed + 1 : needed;
    const suits = body.weights.at(-1) === weight && count >= (this.isHasty ? 2 : LEAST_COUNT);
    if (suits && !this.isHasty && reasons < size * count) return false;
    this.considered.add(variable);
    if (!suits) return false;
    this.search.engine.calls.putClausesFirst();
    const literals = Int32Array.from(body.literals, (literal) => encode(literal) ^ sign);
    const counter = this.counters.get(`${literals}`) ?? new Counter(ledger, literals);
    this.counters.set(`${literals}`, counter);
    const reached = counter.atLeast(count) ^ sign;
    const number = this.numberOf(variable, body);
    ledger.host(
      [2 * variable, reached ^ 1],
      [
        [number, 1],
        [-ledger.spell(reached), weight],
      ],
      [],
    );
    ledger.host(
      [2 * variable + 1, reached],
      [
        [-number, 1],
        [ledger.spell(reached), weight],
      ],
      [],
    );
    return true;
  }

  /** The weight bodies that are true or false for good. */
  private *settledBodies(): Work<NamedBody[]> {
    const variables = [...this.rules.keys()];
    const values = this.search.settled(variables.map((variable) => 2 * variable));
    const bodies: NamedBody[] = [];
    for (const [i, variable] of variables.entries()) {
      if (i % STRIDE === 0) yield;
      if (values[i] === 0) continue;
      const body = weightBodyOf(this.program, this.rules.get(variable) as number);
      const literal = 2 * variable + (values[i] < 0 ? 1 : 0);
      bodies.push({ body, literal, number: () => values[i] * this.numberOf(variable, body) });
    }
    return bodies;
  }

  private numberOf(variable: number, body: WeightBody): number {
    const { ledger, numbers } = this;
    const literals = body.literals.map((literal) => ledger.spell(encode(literal)));
    if (!numbers.has(variable)) numbers.set(variable, ledger.name({ ...body, literals }));
    return numbers.get(variable) as number;
  }
}
