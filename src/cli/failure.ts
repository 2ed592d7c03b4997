// From whatever was thrown to a message and an exit code.

import {
  DrupeError,
  InputError,
  LimitError,
  OutputError,
  RejectedProofError,
  UsageError,
} from "../base/errors.js";
import { ClosedPipeError } from "../io/bytes/outputs.js";
import { Interruption } from "./signals.js";
import type { Outcome } from "./subcommand.js";
import { Exit } from "./verdicts.js";

type Kind = NonNullable<Outcome["error"]>["kind"];

const OUT_OF_MEMORY =
  /allocation failed|out of memory|allocate (Wasm )?memory|Invalid (typed array|array buffer|string) length|maximum size exceeded/i;

export function failure(error: unknown): Outcome<never> {
  if (error instanceof RejectedProofError) {
    return { verdict: "not-verified", result: null, rejection: error.rejection };
  }
  if (error instanceof ClosedPipeError) return { result: null, exitCode: Exit.ClosedPipe };
  if (error instanceof Interruption) return failed("interrupted", error.exitCode, error.message);
  if (error instanceof UsageError) return failed("usage", Exit.BadInput, error.message);
  if (error instanceof InputError) return failed("input", Exit.BadInput, error.message, error);
  if (error instanceof OutputError) return failed("output", Exit.BadInput, error.message, error);
  if (error instanceof LimitError) return failed("limit", Exit.Limit, error.message, error);
  if (error instanceof DrupeError) return failed("internal", Exit.Internal, error.message);
  const message = error instanceof Error ? error.message : String(error);
  if (OUT_OF_MEMORY.test(message)) {
    const advice = "--threads 1 needs the least, and check keeps only the live nogoods";
    return failed("limit", Exit.Limit, `out of memory (${message}); ${advice}`);
  }
  const advice = "this is a fault in drupe-tool, and DRUPE_DEBUG=1 shows where it arose";
  return failed("internal", Exit.Internal, `${message}; ${advice}`);
}

function failed(
  kind: Kind,
  exitCode: number,
  message: string,
  { file, line }: { file?: string; line?: number } = {},
): Outcome<never> {
  return {
    result: null,
    exitCode,
    error: { kind, message, file: file ?? null, line: line ?? null },
  };
}
