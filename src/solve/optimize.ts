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
import type { SolveOptions } from "./prove.js";
import { Search } from "./search.js";
import { Spool } from "./spool.js";

export interface OptimizeOptions extends SolveOptions {
  /** Called with the cost of each answer set that is cheaper than all before it. */
  readonly onBetter?: (cost: readonly number[]) => void;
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
    const { best } = descent;
    const found = best && { answerSet: Array.from(best.atoms), cost: best.cost };
    return { status: status ?? (best ? "consistent" : "unknown"), ...found };
  } finally {
    descent.spool?.close();
  }
}

class Descent {
  readonly search: Search;
  /** The first steps of the proof bring in rules that depend on the optimum. */
  readonly spool: Spool | undefined;
  best: { atoms: Int32Array; cost: number[] } | undefined;
  private readonly program: Program;
  private readonly options: OptimizeOptions;
  private readonly levels: CostLevel[];
  /** By priority, the engine's literals. */
  private readonly literals: Int32Array[];

  constructor(program: Program, options: OptimizeOptions) {
    this.program = program;
    this.options = options;
    this.search = new Search(program);
    this.spool = options.sink && new Spool();
    this.levels = costLevels(program);
    this.literals = this.levels.map(({ literals }) =>
      Int32Array.from(literals, this.search.literal),
    );
  }

  *run(): Work<"optimum" | "inconsistent"> {
    const { program, search, spool, levels } = this;
    const { sink, dialect = "full", seed } = this.options;
    // `bound` makes up to three atoms and four plain rules for each priority, and one rule more.
    const lastAtom = program.maxAtom + 3 * levels.length;
    const lastNumber = lastAtom + 4 * levels.length + 1;
    yield* search.start(seed, spool && { sink: spool, dialect, lastNumber });
    for (const literals of this.literals.toReversed()) this.preferCheap(literals);
    let cost = yield* this.improve([]);
    let needsLemmas = !cost;
    for (let index = 0; cost && index < levels.length; index++) {
      if (cost[index] > levels[index].least) cost = yield* this.descend(index, cost);
      needsLemmas ||= cost[index] > levels[index].least;
      if (index < levels.length - 1) this.limit(index, 0, cost[index] + 1);
    }
    const bounded = cost && bound(program, cost);
    if (sink && bounded && dialect === "full")
      stateRules(bounded, program.ruleCount, lastAtom, sink);
    if (sink && spool && needsLemmas) yield* spool.sendTo(sink);
    sink?.step(StepCode.Add, []);
    return cost ? "optimum" : "inconsistent";
  }

  /** Lowers the cost of one priority as far as it goes. */
  private *descend(index: number, first: number[]): Work<number[]> {
    const { engine } = this.search;
    const { least } = this.levels[index];
    const isLast = index === this.levels.length - 1;
    const number = tieAtom(this.program, index, isLast);
    // At the last priority the atom is false by propagation, and can stay out of the lemmas.
    const cheaper = isLast ? 0 : 2 * engine.calls.addVariable(number) + 1;
    const sum = this.limit(index, cheaper, first[index]);
    for (let cost = first; ; ) {
      this.preferCheap(this.literals[index]);
      const better = cost[index] > least && (yield* this.improve(isLast ? [] : [cheaper]));
      if (!better) {
        this.spool?.step(StepCode.Add, [-number]);
        if (!isLast) engine.given([cheaper]).addNogood(false);
        return cost;
      }
      const gain = Math.min(cost[index], least + TOO_COSTLY) - better[index];
      if (better[index] > least) engine.calls.raiseDegree(sum, gain);
      cost = better;
    }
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

  private preferCheap(literals: Int32Array): void {
    if (process.env.NOCHEAP) return;
    this.search.engine.given(literals.map((literal) => literal ^ 1)).prefer();
  }

  /** The cost of the next answer set, if there is one. */
  private *improve(assumptions: number[]): Work<number[] | undefined> {
    const { search } = this;
    const { engine } = search;
    yield;
    if ((yield* search.solve(assumptions)) !== "consistent") return undefined;
    const cost = this.levels.map(({ least, weights }, index) => {
      const values = engine.read(engine.given(this.literals[index]).valueList());
      return weights.reduce((sum, weight, i) => (values[i] > 0 ? sum + weight : sum), least);
    });
    this.best = { atoms: engine.read(engine.calls.answerList()).slice(), cost };
    this.options.onBetter?.(cost);
    return cost;
  }
}

/**
 * The atom of `bound` for "this priority costs as much or more". Before it come one for "it costs
 * more", except at the last priority, and from the third on one for a tie on the earlier ones.
 */
function tieAtom(program: Program, index: number, isLast: boolean): number {
  return program.maxAtom + 2 * (index + 1) + Math.max(0, index - 1) - (isLast ? 1 : 0);
}

/** Brings the plain rules from `first` on into a full proof. */
function stateRules(program: Program, first: number, lastNumber: number, sink: StepSink): void {
  for (let rule = first, body = lastNumber; rule < program.ruleCount; rule++) {
    if (program.isWeight(rule)) continue;
    sink.step(StepCode.Body, [++body, ...program.body(rule)]);
    sink.step(StepCode.Rule, [body, ...program.head(rule)]);
  }
}
