import { MAX_WEIGHT } from "../base/limits.js";
import { Pacer } from "../base/pacer.js";
import { costLevels, costOf } from "../model/cost.js";
import type { Program } from "../model/program.js";
import type { StepSink } from "../model/steps.js";
import { bound } from "../transforms/programs/bound.js";
import { type SolveOptions, type SolveResult, solve } from "./prove.js";

export interface OptimizeResult {
  /** "consistent" and "unknown" mean that the search was stopped, with a model or without. */
  readonly status: "optimum" | "inconsistent" | "consistent" | "unknown";
  /** The best answer set found, and its cost. */
  readonly answerSet?: number[];
  readonly cost?: number[];
}

type Outcome = Pick<SolveResult, "status" | "answerSet">;

/**
 * Finds a cheapest answer set. The search logs nothing. Then one more run sends the sink a proof
 * that `bound(program, cost)` is inconsistent, or that the program is. Unless the status is
 * "optimum" or "inconsistent", what the sink got proves nothing. The time limit covers all runs.
 */
export async function optimize(
  program: Program,
  { sink, timeLimit = Infinity, ...options }: SolveOptions = {},
): Promise<OptimizeResult> {
  const deadline = performance.now() + 1000 * timeLimit;
  // Many short runs would otherwise never let a signal in.
  const pacer = new Pacer();
  const run = async (problem: Program, log?: StepSink): Promise<Outcome> => {
    if (pacer.breakIsDue) await pacer.takeBreak();
    const left = (deadline - performance.now()) / 1000;
    if (options.signal?.aborted || left <= 0) return { status: "unknown" };
    return solve(problem, { ...options, sink: log, timeLimit: left });
  };
  const logRefutation = async (problem: Program): Promise<boolean> =>
    !sink || (await run(problem, sink)).status === "inconsistent";
  const priced = (atoms: readonly number[]) => {
    const answerSet = atoms.filter((atom) => atom <= program.maxAtom);
    return { answerSet, cost: costOf(program, answerSet) };
  };

  const first = await run(program);
  if (!first.answerSet) {
    const refuted = first.status === "inconsistent" && (await logRefutation(program));
    return { status: refuted ? "inconsistent" : "unknown" };
  }
  let best = priced(first.answerSet);
  const least = costLevels(program).map((level) => level.least);
  for (let level = 0; level < least.length; level++) {
    // Failures near the optimum are the expensive runs, and bisection would make many. So the
    // stride doubles while models come, and starts again from 1 after a failure.
    for (let floor = least[level], stride = 1; floor < best.cost[level]; ) {
      const current = best.cost[level];
      let ceiling = current + 1 - Math.min(stride, Math.ceil((current - floor) / 2));
      // An early model may cost more than a bound can say, while the optimum does not.
      const largest = least[level] + MAX_WEIGHT - 1;
      if (floor < largest) ceiling = Math.min(ceiling, largest);
      const goal = [...best.cost.slice(0, level), ceiling, ...least.slice(level + 1)];
      const { status, answerSet } = await run(bound(program, goal));
      if (status === "unknown") return { status: "consistent", ...best };
      if (answerSet) best = priced(answerSet);
      else floor = ceiling;
      stride = answerSet ? 2 * (current - best.cost[level]) : 1;
    }
  }
  const proved = !sink || (await logRefutation(bound(program, best.cost)));
  return { status: proved ? "optimum" : "consistent", ...best };
}
