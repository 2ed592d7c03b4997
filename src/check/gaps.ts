import { StepChecker } from "../kernel/steps/step-checker.js";
import { semanticsOf } from "../kernel/steps/theory.js";
import { TraceWriter } from "../kernel/trace.js";
import type { Program } from "../model/program.js";
import type { ProofStream } from "../model/proof.js";
import { ForwardCheck, forwardTask } from "./forward.js";

export interface Gaps {
  /** The steps that fail their side condition or use undefined variables. They were left out. */
  readonly invalid: { line: number; reason: string }[];
  /** The lines of the lemmas that are not RUP. The steps after each were checked as if it were. */
  readonly notRup: number[];
  /** Whether the proof claims the empty nogood. */
  readonly refuted: boolean;
}

/** Finds every fault of a proof in one pass. This gives no verdict. */
export async function findGaps(program: Program, proof: ProofStream): Promise<Gaps> {
  const trace = new TraceWriter(true);
  const checker = new StepChecker(program, proof.file, semanticsOf(proof.dialect), trace);
  checker.numbers.refuseUndefined = true;
  const forward = new ForwardCheck(forwardTask(false, "assume"));
  const invalid: Gaps["invalid"] = [];
  for await (const page of proof.pages) {
    const going = checker.checkPage(page, ({ line, reason }) => {
      invalid.push({ line: line ?? 0, reason });
      return true;
    });
    trace.flush();
    for (const entries of trace.pages.splice(0)) {
      forward.feed(entries, checker.theory.variables.count);
      trace.recycle(entries);
    }
    if (!going) break;
  }
  return { invalid, notRup: forward.failures.map(({ line }) => line), refuted: checker.finished };
}
