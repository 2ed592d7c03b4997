import {
  backwardTask,
  Refutation,
  type RefuteOptions,
  runBackward,
  tracePages,
} from "../../check/refute.js";
import type { StepChecker } from "../../kernel/steps/step-checker.js";
import { Origin } from "../../kernel/trace.js";
import type { ProofStream } from "../../model/proof.js";
import { StepCode } from "../../model/steps.js";

/**
 * Takes a proof's lemmas, extensions and deletions as they stand. Any other step that fails is left
 * out, because it would go into the CNF. The result is not a refutation unless it says `valid`.
 */
export async function takeUnchecked(
  checker: StepChecker,
  proof: ProofStream,
  options: RefuteOptions,
): Promise<{ refutation: Refutation; skippedLines: number[] }> {
  const skippedLines: number[] = [];
  const pages = tracePages(checker, proof, ({ line }, code, numbers) => {
    if (code === StepCode.Extend) addUnjudgedExtension(checker, numbers);
    else skippedLines.push(line ?? 0);
    return true;
  });
  const task = { ...backwardTask(options), pastFailures: true };
  // Only the propagator's reasons call for a pass over the lemmas.
  const { program, trace } = checker.theory;
  if (program.hasWeights) {
    return {
      refutation: (await runBackward(checker, pages, task, options)) as Refutation,
      skippedLines,
    };
  }
  for await (const _ of pages);
  const unjudged = { valid: false, conflictId: trace.maxId, hints: undefined };
  const refutation = new Refutation(checker, task.keptOrigins, new Int32Array(trace.maxId + 1), [
    unjudged,
  ]);
  return { refutation, skippedLines };
}

/** Extensions reach only the DRAT, where the outside checker will judge whether they are RAT. */
function addUnjudgedExtension(checker: StepChecker, numbers: Int32Array): void {
  const [variable, ...members] = Array.from(numbers, (number) => checker.numbers.literal(number));
  const { theory } = checker;
  for (const member of members) theory.addNogood(Origin.Extension, variable, [variable, -member]);
  theory.addNogood(Origin.Extension, variable, [-variable, ...members]);
}
