import { answerLine } from "../io/answers/answer-line.js";
import { costOf } from "../model/cost.js";
import type { Program } from "../model/program.js";
import { shownStrings } from "../model/shown.js";
import type { CommandResult } from "../reports.js";

type AnswerSet = NonNullable<CommandResult<"prove">["answerSet"]>;

export function answerSetOf(program: Program, atoms: readonly number[]): AnswerSet {
  return { atoms: [...atoms], shown: shownStrings(program, atoms), cost: costOf(program, atoms) };
}

/** In clasp's layout, which check-model reads. */
export function answerLines(program: Program, { shown, cost }: AnswerSet): string[] {
  const costs = cost.length > 0 ? [`Optimization: ${cost.join(" ")}`] : [];
  return ["Answer: 1", answerLine(program, shown), ...costs];
}
