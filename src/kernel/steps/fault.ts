import type { RejectionCode } from "../../base/errors.js";

/** A side condition fails. check/wording.ts says what the numbers are, and puts it in words. */
export class InvalidStep extends Error {
  readonly code: RejectionCode;
  readonly numbers: readonly number[];

  constructor(code: RejectionCode, ...numbers: number[]) {
    super(code);
    this.code = code;
    this.numbers = numbers;
  }
}
