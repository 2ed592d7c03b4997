// Optimization with one search and one log, a priority at a time. The proof is about
// `bound(program, cost)`, which has for each priority an atom "it costs that much or more". The
// search assumes that atom false, and reads it by the best cost so far. A lemma that is RUP under
// that looser bound is RUP under the final one too, so nothing learned is ever taken back.
import { MAX_WEIGHT } from "../base/limits.js";
import type { Work } from "../base/work.js";
import { bound } from "../model/bound.js";
import { type CostLevel, costLevels } from "../model/cost.js";
import type { Program } from "../model/program.js";
import { StepCode, type StepSink } from "../model/steps.js";
import { type WeightBody, weightBody } from "../model/weight-body.js";
import { Cores } from "./counting/cores.js";
import { Counting } from "./counting/counting.js";
import type { Ledger } from "./counting/ledger.js";
import { toArray } from "./engine.js";
import type { SolveOptions } from "./prove.js";
import { Search, type Status } from "./search.js";
import { Spool } from "./spool.js";

/** `bound` asks for ever cheaper answer sets, `cores` raises a lower bound, and `auto` does both. */
export type Strategy = "bound" | "cores" | "auto";

/** One number for each priority, the highest first. The optimum is between the two. */
export interface Bounds {
  readonly lower: readonly number[];
  /** The cost of the best answer set so far. */
  readonly upper: readonly number[];
}

export interface OptimizeOptions extends Omit<SolveOptions, "trims" | "onWarning"> {
  /** By default `auto` with `counting`, and otherwise `bound`. The other two imply `counting`. */
  readonly strategy?: Strategy;
  /** Called for each better answer set, and each rise of the lower bound. */
  readonly onBounds?: (bounds: Bounds) => void;
}

export interface OptimizeResult {
  /** "consistent" and "unknown" mean that the search was stopped, with a model or without. */
  readonly status: "optimum" | "inconsistent" | "consistent" | "unknown";
  /** The best answer set found, and its cost. */
  readonly answerSet?: number[];
  readonly cost?: number[];
}

/** No bound can ask for this much above a priority's least cost, so more is as good as this. */
const TOO_COSTLY = MAX_WEIGHT + 1;

/**
 * Finds a cheapest answer set, and sends the sink a proof that `bound(program, cost)` is
 * inconsistent, or that the program is. Unless the status is "optimum" or "inconsistent", what the
 * sink got proves nothing.
 */
export async function optimize(
  program: Program,
  options: OptimizeOptions = {},
): Promise<OptimizeResult> {
  const descent = new Descent(program, options);
  try {
    const { search } = descent;
    const status = await search.within(options, descent.run());
    const { atoms, cost } = descent;
    const found = atoms && { answerSet: toArray(atoms), cost };
    return { status: status ?? (atoms ? "consistent" : "unknown"), ...found };
  } finally {
    descent.spool?.clear();
  }
}

/** Under `auto` the two searches take turns of so many ticks at first, and of more each time. */
const FIRST_TURN = 1e7;
const TURN_GROWTH = 1.5;
/** They look whether their turn is over after so many conflicts. */
const SLICE = 1000;

/** An inequality in the engine, by which the assumptions imply a lower cost than this one. */
interface Ceiling {
  readonly sum: number;
  cost: number;
  readonly assumptions: number[];
}

class Descent {
  readonly search: Search;
  /** The first steps of the proof bring in rules that depend on the optimum. */
  readonly spool: Spool | undefined;
  /** The best answer set so far, and its cost. */
  atoms: Int32Array | undefined;
  cost: number[] = [];
  private readonly lower: number[];
  private readonly program: Program;
  private readonly options: OptimizeOptions;
  private readonly strategy: Strategy;
  private readonly levels: CostLevel[];
  /** By priority, the engine's literals. */
  private readonly literals: Int32Array[];
  private ledger: Ledger | undefined;
  /** For the priority at hand. */
  private ceiling: Ceiling | undefined;

  constructor(program: Program, options: OptimizeOptions) {
    this.program = program;
    this.options = options;
    this.strategy = options.strategy ?? (options.counting ? "auto" : "bound");
    this.search = new Search(program);
    this.spool = options.sink && new Spool();
    this.levels = costLevels(program);
    this.lower = this.levels.map(({ least }) => least);
    this.literals = this.levels.map(({ literals }) =>
      Int32Array.from(literals, this.search.literal),
    );
  }

  *run(): Work<"optimum" | "inconsistent"> {
    const { program, search, spool, levels } = this;
    const { sink, dialect = "full", seed, counting } = this.options;
    // `bound` makes up to three atoms and four plain rules for each priority, and one rule more.
    const lastAtom = program.maxAtom + 3 * levels.length;
    const lastNumber = lastAtom + 4 * levels.length + 1;
    yield* search.start(seed, spool && { sink: spool, dialect, lastNumber });
    search.allowElimination();
    search.engine.calls.allowShrinking();
    for (const literals of this.literals) search.keep(literals);
    if (counting || this.strategy !== "bound") {
      const aid = new Counting(search, spool);
      search.aid = aid;
      this.ledger = aid.ledger;
    }
    for (const literals of this.literals.toReversed()) this.preferCheap(literals);
    const isConsistent = (yield* search.solve()) === "consistent";
    if (isConsistent) this.takeAnswer();
    for (let index = 0; isConsistent && index < levels.length; index++) yield* this.settle(index);
    const bounded = isConsistent && bound(program, this.cost);
    if (sink && bounded && dialect === "full") {
      stateRules(bounded, program.ruleCount, lastAtom, sink);
    }
    const isLeast = isConsistent && levels.every(({ least }, index) => this.cost[index] === least);
    if (sink && spool && !isLeast) yield* search.engine.sendNeeded(spool, true, sink);
    sink?.step(StepCode.Add, []);
    return isConsistent ? "optimum" : "inconsistent";
  }

  /** Brings the bounds of one priority together. */
  private *settle(index: number): Work {
    const { search, ledger, lower, strategy } = this;
    const { least, weights } = this.levels[index];
    const cores =
      ledger && strategy !== "bound"
        ? new Cores(search, ledger, this.literals[index], weights)
        : undefined;
    let turn = { isForCores: true, length: search.isHasty ? 1 : FIRST_TURN, start: search.ticks };
    let status: Status = "unknown";
    this.ceiling = undefined;
    while (status !== "inconsistent" && lower[index] < this.cost[index]) {
      if (strategy === "auto" && search.ticks > turn.start + turn.length) {
        const length = turn.isForCores ? turn.length : turn.length * TURN_GROWTH;
        turn = { isForCores: !turn.isForCores, length, start: search.ticks };
      }
      if (!cores || cores.isExhausted) status = yield* this.undercut(index, Infinity);
      else if (!turn.isForCores) status = yield* this.undercut(index, SLICE);
      else {
        status = yield* cores.step(strategy === "auto" ? SLICE : Infinity);
        this.raise(index, Math.min(least + cores.lower, this.cost[index]));
      }
      if (status === "consistent") this.takeAnswer();
      yield;
    }
    this.raise(index, this.cost[index]);
    if (index < this.levels.length - 1) yield* this.hold(index, cores);
    if (this.cost[index] === least) return;
    if (status !== "inconsistent") cores?.refuteBelow(...this.atLeast(index, this.cost[index]));
    this.spool?.step(StepCode.Add, [-this.tieAtom(index)]);
  }

  /** Keeps a priority at its least cost while the later ones are searched. */
  private *hold(index: number, cores: Cores | undefined): Work {
    const { least, weights } = this.levels[index];
    const cost = this.cost[index];
    if (this.ceiling) this.search.engine.given(this.ceiling.assumptions).addNogood(false);
    this.limit(index, 0, cost + 1);
    const isMost = cost - least === weights.reduce((sum, weight) => sum + weight, 0);
    if (cores?.lower && !isMost) yield* cores.harden(...this.atLeast(index, cost + 1));
  }

  /** Searches for an answer set that is cheaper at this priority than the best one. */
  private *undercut(index: number, conflicts: number): Work<Status> {
    const { engine } = this.search;
    const cost = Math.min(this.cost[index], this.levels[index].least + TOO_COSTLY);
    if (!this.ceiling) {
      // At the last priority the atom is false by propagation, and can stay out of the lemmas. But
      // cores are better without the ceiling.
      const isForGood = index === this.levels.length - 1 && conflicts === Infinity;
      const assumptions = isForGood ? [] : [2 * engine.calls.addVariable(this.tieAtom(index)) + 1];
      this.ceiling = { sum: this.limit(index, assumptions[0] ?? 0, cost), cost, assumptions };
      engine.given(assumptions.map((literal) => literal ^ 1)).prefer();
      this.preferCheap(this.literals[index]);
    } else if (cost < this.ceiling.cost) {
      engine.calls.raiseDegree(this.ceiling.sum, this.ceiling.cost - cost);
      this.ceiling.cost = cost;
      this.preferCheap(this.literals[index]);
    }
    return yield* this.search.solve(this.ceiling.assumptions, conflicts);
  }

  /** Makes the condition imply that a priority costs less than the value. */
  private limit(index: number, condition: number, value: number): number {
    const { weights, least } = this.levels[index];
    const terms = new Int32Array(2 * weights.length);
    let total = 0;
    weights.forEach((weight, i) => {
      terms[2 * i] = this.literals[index][i] ^ 1;
      terms[2 * i + 1] = Math.min(weight, TOO_COSTLY);
      total += Math.min(weight, TOO_COSTLY);
    });
    const degree = total - Math.min(value - least, TOO_COSTLY) + 1;
    return this.search.engine.given(terms).addSum(condition, degree);
  }

  /** The weight body of `bound` for a cost, and the complements of the terms that it cuts down. */
  private atLeast(index: number, value: number): [WeightBody, number[]] {
    const { literals, weights, least } = this.levels[index];
    const heavy = literals.filter((_, i) => weights[i] > value - least);
    return [weightBody(literals, weights, value - least), heavy.map((literal) => -literal)];
  }

  /**
   * The atom of `bound` for "this priority costs as much or more". Before it come one for "it costs
   * more", except at the last priority, and from the third on one for a tie on the earlier ones.
   */
  private tieAtom(index: number): number {
    const isLast = index === this.levels.length - 1;
    return this.program.maxAtom + 2 * (index + 1) + Math.max(0, index - 1) - (isLast ? 1 : 0);
  }

  private preferCheap(literals: Int32Array): void {
    this.search.engine.given(literals.map((literal) => literal ^ 1)).prefer();
  }

  /** Keeps the answer set at hand if it is the best so far. */
  private takeAnswer(): void {
    const { engine } = this.search;
    const cost = this.levels.map(({ least, weights }, index) => {
      const values = engine.read(engine.given(this.literals[index]).valueList());
      return weights.reduce((sum, weight, i) => (values[i] > 0 ? sum + weight : sum), least);
    });
    const first = cost.findIndex((value, index) => value !== this.cost[index]);
    if (this.atoms && !(cost[first] < this.cost[first])) return;
    this.atoms = engine.read(engine.calls.answerList()).slice();
    this.cost = cost;
    this.options.onBounds?.({ lower: [...this.lower], upper: [...cost] });
  }

  private raise(index: number, value: number): void {
    if (value <= this.lower[index]) return;
    this.lower[index] = value;
    this.options.onBounds?.({ lower: [...this.lower], upper: [...this.cost] });
  }
}

/** Brings the plain rules from `first` on into a full proof. */
function stateRules(program: Program, first: number, lastNumber: number, sink: StepSink): void {
  for (let rule = first, body = lastNumber; rule < program.ruleCount; rule++) {
    if (program.isWeight(rule)) continue;
    sink.step(StepCode.Body, [++body, ...program.body(rule)]);
    sink.step(StepCode.Rule, [body, ...program.head(rule)]);
  }
}
