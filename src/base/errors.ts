/** The base of every error that the library throws on purpose. */
export class DrupeError extends Error {
  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
  }
}

/** A file, or a line of it (counted from 1). */
export interface Location {
  readonly file: string;
  readonly line?: number;
}

function located({ file, line }: Location, reason: string): string {
  return line === undefined ? `${file}: ${reason}` : `${file}:${line}: ${reason}`;
}

/** An input is missing, unreadable, malformed or unsupported. */
export class InputError extends DrupeError {
  readonly file: string;
  readonly line: number | undefined;
  readonly reason: string;

  constructor(location: Location, reason: string, options?: ErrorOptions) {
    super(located(location, reason), options);
    this.file = location.file;
    this.line = location.line;
    this.reason = reason;
  }
}

/** An output could not be written. */
export class OutputError extends DrupeError {
  readonly file: string;

  constructor(file: string, reason: string, options?: ErrorOptions) {
    super(located({ file }, reason), options);
    this.file = file;
  }
}

/** The options or arguments make no sense, alone or together. */
export class UsageError extends DrupeError {}

/** The input is well formed but passes one of the stated limits. */
export class LimitError extends DrupeError {
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(reason: string, location?: Location) {
    super(location ? located(location, reason) : reason);
    this.file = location?.file;
    this.line = location?.line;
  }
}

/** The kinds of rejection. docs/proof-format.md has the table; later releases may add to it. */
export type RejectionCode =
  | "not-rup"
  | "unfinished"
  | "not-fresh"
  | "not-a-variable"
  | "undefined-variable"
  | "not-an-atom"
  | "not-a-body-variable"
  | "no-such-body"
  | "no-such-weight-body"
  | "no-such-rule"
  | "missing-body"
  | "extra-body"
  | "not-a-loop"
  | "no-true-atom"
  | "supported-set"
  | "not-positive"
  | "not-an-inequality"
  | "sum-can-hold"
  | "overflow"
  | "not-strict"
  | "consistent"
  | "over-budget"
  | "not-an-answer-set"
  | "bad-export"
  | "bad-hints"
  | "false-claim"
  | "bad-evidence"
  | "unspecified";

/** Why a proof, an answer set or a claim fails. */
export interface Rejection {
  readonly code: RejectionCode;
  readonly file: string;
  /** The failing line, or null when no single line is at fault. */
  readonly line: number | null;
  /** The failing step, in atom names. */
  readonly step: string | null;
  readonly reason: string;
  /** A number in the failing step that lies above the program's atoms and has no definition. */
  readonly undefinedNumber?: number;
  /** The likely cause, where there is evidence for one. */
  readonly hint?: string;
}

export function describeRejection(rejection: Omit<Rejection, "code">): string {
  const { file, line, step, reason } = rejection;
  return located({ file, line: line ?? undefined }, step === null ? reason : `${step}: ${reason}`);
}

/** A function that needs a valid proof was given an invalid one. */
export class RejectedProofError extends DrupeError {
  readonly rejection: Rejection;

  constructor(rejection: Omit<Rejection, "code"> & Partial<Rejection>) {
    super(describeRejection(rejection));
    this.rejection = { code: "unspecified", ...rejection };
  }
}
