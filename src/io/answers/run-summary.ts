// What a solver's output says, whatever its layout.
import type { Model } from "../../model/shown.js";

export interface PrintedAnswer {
  readonly model: Model;
  /** The line of the file on which it starts. */
  readonly line: number;
  /** The solver's own number for it, which starts again when it lists the optimal ones. */
  number?: number;
  /** One sum for each priority, the highest first. */
  cost?: number[];
  /** For an estimate of consequences, which is no answer set: the least and most there can be. */
  estimate?: [number, number];
}

/** All that the output says beside its answers. What it does not say is absent. */
export class RunSummary {
  /** wasp and DLV never say how many models there are, nor that an answer lists consequences. */
  family?: "clasp" | "wasp";
  verdict?: "satisfiable" | "unsatisfiable" | "optimum" | "unknown";
  /** How many models the solver found, printed or not. */
  models?: number;
  /** Whether there may be more: the `+` after that count. */
  more?: boolean;
  /** How many optimal models it went on to list. */
  optimal?: number;
  /** The cost of the best model. */
  cost?: number[];
  consequences?: "brave" | "cautious" | "unnamed";
  interrupted = false;
  /** The line of a last answer that was cut off, and is left out. */
  cutOffAt?: number;
  /** The verdicts or solver calls in the file. */
  runs = 0;
  /** Lines of one atom each, without markers, are several answers, or else this one. */
  asOneAnswer?: PrintedAnswer;
}

/** Takes a file line by line, and queues the answers that are complete. */
export interface AnswerParser {
  take(text: string, line: number): void;
  /** `line` is the last line, and `whole` whether it had its line feed. */
  end(line: number, whole: boolean): void;
}

export const VERDICTS: Readonly<Record<string, RunSummary["verdict"]>> = {
  SATISFIABLE: "satisfiable",
  UNSATISFIABLE: "unsatisfiable",
  INCONSISTENT: "unsatisfiable",
  INCOHERENT: "unsatisfiable",
  "OPTIMUM FOUND": "optimum",
  OPTIMUM: "optimum",
  UNKNOWN: "unknown",
};
