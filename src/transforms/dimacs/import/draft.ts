import { LimitError } from "../../../base/errors.js";
import { IntList } from "../../../base/int-list.js";
import { MAX_ATOM } from "../../../base/limits.js";
import { putHeader, STEP_HEADER } from "../../../model/proof.js";
import { StepCode } from "../../../model/steps.js";

/** The line of every step that is our own, and not the SAT solver's. */
export const OWN_LINE = 0;

const PAGE_NUMBERS = 1 << 16;

/** A proof in the wasp dialect as it is being written. Nothing in it is trusted. */
export class Draft {
  /** The finished pages that nobody has taken yet. */
  readonly pages: Int32Array[] = [];
  /** The numbers up to this one are atoms. */
  readonly maxAtom: number;
  private readonly page = new IntList();
  private latest: number;

  constructor(maxAtom: number) {
    this.maxAtom = this.latest = maxAtom;
  }

  step(code: StepCode, numbers: readonly number[], line: number = OWN_LINE): void {
    const { page } = this;
    page.reserve(STEP_HEADER);
    putHeader(page.data, page.length, code, line, numbers.length);
    page.length += STEP_HEADER;
    page.pushAll(numbers);
    if (page.length >= PAGE_NUMBERS) this.flush();
  }

  lemma(nogood: readonly number[]): void {
    this.step(StepCode.Add, nogood);
  }

  /** A new variable that holds exactly when all the literals do. */
  and(literals: readonly number[]): number {
    return this.define(StepCode.Extend, literals);
  }

  /** A new literal that holds exactly when some of the literals does. */
  or(literals: readonly number[]): number {
    return -this.and(literals.map((literal) => -literal));
  }

  /** A new variable for a sum, by a `w` or a `k` step. */
  sum(
    code: StepCode,
    terms: Iterable<readonly [literal: number, weight: number]>,
    bound: number,
  ): number {
    if (Math.abs(bound) > MAX_ATOM) throw new LimitError(`a bound would pass ${MAX_ATOM}`);
    const numbers = [bound];
    for (const [literal, weight] of terms) numbers.push(literal, weight);
    return this.define(code, numbers);
  }

  flush(): void {
    this.pages.push(this.page.view().slice());
    this.page.clear();
  }

  private define(code: StepCode, numbers: readonly number[]): number {
    if (this.latest === MAX_ATOM) throw new LimitError(`a variable would pass ${MAX_ATOM}`);
    this.step(code, [++this.latest, ...numbers]);
    return this.latest;
  }
}
