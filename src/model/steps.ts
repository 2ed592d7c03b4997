import { UsageError } from "../base/errors.js";
import { MAX_ATOM } from "../base/limits.js";

/** `full` brings in the completion step by step; `wasp` has it from the start. */
export type Dialect = "full" | "wasp";

export const STEP_KINDS = ["b", "c", "s", "a", "e", "d", "l", "u", "w", "k", "p"] as const;
export type StepKind = (typeof STEP_KINDS)[number];
/** The counting steps `k` and `p` are listed only where there are any. */
export type StepCounts = Record<Exclude<StepKind, "k" | "p">, number> & { k?: number; p?: number };

/** A step's kind as stored. */
export const StepCode = {
  Body: 0,
  Rule: 1,
  Support: 2,
  Add: 3,
  Extend: 4,
  Delete: 5,
  Loop: 6,
  Unfounded: 7,
  Weight: 8,
  /**
   * An `l` step over the same set as the latest `Loop`. Its one number is the new first atom, a
   * member of that set. wasp writes n lines for a set of n atoms, and this stores the set once.
   */
  LoopAgain: 9,
  Count: 10,
  Sum: 11,
} as const;
export type StepCode = (typeof StepCode)[keyof typeof StepCode];

/** A proof step as plain data: the letter, and the integers between it and the closing 0. */
export interface Step {
  readonly kind: StepKind;
  readonly numbers: readonly number[];
  /** The line it was read from. */
  readonly line?: number;
}

/** Takes steps one at a time: a proof in memory, or a file being written. */
export interface StepSink {
  /** The step's numbers are the first `count` of `numbers` (by default all), and are not kept. */
  step(code: StepCode, numbers: ArrayLike<number>, count?: number): void;
}

/** The letter of each code. */
export const LETTERS = "bcsaedluwlkp";

export function kindOf(code: number): StepKind {
  return LETTERS[code] as StepKind;
}

export function isCounting(code: number): boolean {
  return code >= StepCode.Count;
}

/** Room for the number of steps with each code. */
export function newTally(): Float64Array {
  return new Float64Array(LETTERS.length);
}

export function countsOf(tally: Float64Array): StepCounts {
  const counts: StepCounts = { b: 0, c: 0, s: 0, a: 0, e: 0, d: 0, l: 0, u: 0, w: 0 };
  for (const [code, count] of tally.entries()) {
    if (count > 0) counts[kindOf(code)] = (counts[kindOf(code)] ?? 0) + count;
  }
  return counts;
}

export function totalSteps(counts: StepCounts): number {
  return Object.values(counts).reduce((sum, count) => sum + count, 0);
}

/** A file is `full` if one of this many steps at its start is `b`, `c` or `s`. */
export const DIALECT_WINDOW = 1000;

export function marksFullDialect(code: number): boolean {
  return code <= StepCode.Support;
}

/**
 * What is wrong with the shape of a step, if anything, whatever the program. Every step in a proof
 * has passed this, so the kernel can rely on the shape. Signs are for the kernel to judge.
 */
export function shapeFault(
  code: number,
  numbers: ArrayLike<number>,
  start: number,
  end: number,
): string | undefined {
  const count = end - start;
  if (code === StepCode.Add || code === StepCode.Delete) return zeroFault(numbers, start, end, 1);
  if (count === 0) return `this ${kindOf(code)} step has no numbers`;
  if (code === StepCode.Weight || code === StepCode.Count) {
    if (count % 2 === 0) return zeroFault(numbers, start, end, 2);
    return `a ${kindOf(code)} step is a variable, a bound, and pairs of literal and weight`;
  }
  if (code === StepCode.Sum && (numbers[start] < 1 || 2 * numbers[start] >= count)) {
    return `this p step declares ${numbers[start]} premises with their multipliers and has ${count - 1} numbers left`;
  }
  if (code === StepCode.Unfounded && (numbers[start] < 1 || numbers[start] >= count)) {
    return `this u step declares a set of ${numbers[start]} atoms and has ${count - 1} numbers left`;
  }
  return zeroFault(numbers, start, end, 1);
}

function zeroFault(
  numbers: ArrayLike<number>,
  start: number,
  end: number,
  stride: number,
): string | undefined {
  for (let i = start; i < end; i += stride) if (numbers[i] === 0) return "0 is not a literal";
  return undefined;
}

/** The code of a step that a user of the library made, so nothing about it is taken on trust. */
export function validatedCode({ kind, numbers }: Step, position: number): StepCode {
  const code = STEP_KINDS.includes(kind) ? LETTERS.indexOf(kind) : -1;
  let fault: string | undefined;
  if (code < 0) fault = `"${kind}" is not a kind of step`;
  else if (!numbers.every((n) => Number.isInteger(n) && Math.abs(n) <= MAX_ATOM)) {
    fault = "a number is not a 32-bit integer";
  } else fault = shapeFault(code, numbers, 0, numbers.length);
  if (fault) throw new UsageError(`step ${position}: ${fault}`);
  return code as StepCode;
}
