import { LimitError, UsageError } from "../base/errors.js";
import { MAX_WEIGHT } from "../base/limits.js";
import { type CostLevel, costLevels } from "./cost.js";
import { type Program, RuleFlag } from "./program.js";
import { ProgramBuilder } from "./program-builder.js";

/**
 * The program with only those answer sets that cost less than `cost`, comparing the highest
 * priority first. They are kept one for one, with a few new atoms above the old ones.
 *
 * An optimum certificate is a proof about this very program, which its checker builds again. Any
 * change to the rules or atoms made here makes the certificates that people hold invalid.
 */
export function bound(program: Program, cost: readonly number[]): Program {
  const levels = costLevels(program);
  if (cost.length !== levels.length) {
    throw new UsageError(
      `a cost for ${program.file} has one number for each priority of its minimize statements, ` +
        `which makes ${levels.length}, not ${cost.length}`,
    );
  }
  if (!cost.every(Number.isSafeInteger)) throw new UsageError("a cost is made of integers");
  const builder = ProgramBuilder.extending(program);
  const atLeast = (level: CostLevel, value: number): number => costsAtLeast(builder, level, value);

  // A body that holds when no level so far is cheaper than in `cost`.
  let tied: number[] = [];
  levels.forEach((level, index) => {
    if (tied.length > 1) {
      const atom = builder.freshAtom();
      builder.addPlain([atom], tied);
      tied = [atom];
    }
    if (index < levels.length - 1) builder.addPlain([], [...tied, atLeast(level, cost[index] + 1)]);
    tied.push(atLeast(level, cost[index]));
  });
  builder.addPlain([], tied);
  return builder.build();
}

/** A new atom that is true when the level costs `value` or more. */
export function costsAtLeast(builder: ProgramBuilder, level: CostLevel, value: number): number {
  const atom = builder.freshAtom();
  const needed = value - level.least;
  if (needed <= 0) builder.addPlain([atom], []);
  else if (needed <= level.weights.reduce((sum, weight) => sum + weight, 0)) {
    if (needed > MAX_WEIGHT) {
      const reason = `a cost of ${value} at priority ${level.priority} needs a bound past ${MAX_WEIGHT}`;
      throw new LimitError(reason, { file: builder.file });
    }
    const weights = level.weights.map((weight) => Math.min(weight, needed));
    builder.addPlain([atom], [...level.literals, ...weights, needed], RuleFlag.Weight);
  }
  return atom;
}
