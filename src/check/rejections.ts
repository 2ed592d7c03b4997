import type { Rejection } from "../base/errors.js";
import type { StepChecker } from "../kernel/steps/step-checker.js";
import type { Failure } from "./forward.js";

export function lemmaRejection(checker: StepChecker, failure: Failure): Rejection {
  const { describe, file } = checker;
  const reason = describe.notRup(failure.literals, failure.reached);
  return {
    code: "not-rup",
    file,
    line: failure.line,
    step: `a ${describe.nogood(failure.literals)}`,
    reason,
  };
}

export function unfinishedRejection(file: string): Rejection {
  const reason =
    'the proof ends without the empty nogood "a 0". Either the solver was stopped and the log is ' +
    "cut off, or the program is consistent; --derivation checks the steps alone";
  return { code: "unfinished", file, line: null, step: null, reason };
}

/** The one that comes first in the proof. */
export function earliest(rejections: readonly (Rejection | undefined)[]): Rejection | undefined {
  const lineOf = (rejection: Rejection): number => rejection.line ?? Number.MAX_VALUE;
  return rejections
    .filter((rejection) => rejection !== undefined)
    .sort((a, b) => lineOf(a) - lineOf(b))[0];
}
