import { ClosedPipeError } from "../io/bytes/outputs.js";
import type { Report } from "../reports.js";
import { failure } from "./failure.js";
import { commandName, parse } from "./parse.js";
import { Printer } from "./printer.js";
import { Session } from "./session.js";
import type { Outcome } from "./subcommand.js";
import type { Terminal } from "./terminal.js";
import { Exit, VERDICTS } from "./verdicts.js";
import { VERSION } from "./version.js";

/** Runs one command line, and returns its exit code. */
export async function main(args: readonly string[], terminal: Terminal): Promise<number> {
  const started = Date.now();
  const printer = new Printer(terminal);
  const session = new Session(terminal, printer);
  // Known before parsing, so that a mistyped flag gets a report too.
  printer.json = args.includes("--json");
  let outcome: Outcome;
  try {
    const invocation = await parse(args, terminal);
    if (!invocation) return Exit.Done;
    const { command, flags, inputs, outputs } = invocation;
    printer.json = flags.json === true;
    printer.quiet = flags.quiet === true;
    session.declare(inputs, outputs);
    outcome = await command.run(flags, session);
  } catch (error) {
    if (terminal.env.DRUPE_DEBUG && error instanceof Error) terminal.err.write(`${error.stack}\n`);
    outcome = failure(error);
  } finally {
    session.close();
  }

  const { verdict, result, error } = outcome;
  const rejection = outcome.rejection && (await withHint(outcome.rejection, session));
  const exitCode = exitCodeOf(outcome);
  const report = {
    schemaVersion: 1,
    toolVersion: VERSION,
    command: commandName(args) ?? null,
    exitCode,
    verdict: verdict ?? null,
    seconds: Math.max(0, Date.now() - started) / 1000,
    inputs: session.inputs,
    outputs: session.written,
    warnings: printer.warnings,
    rejection: rejection ? { ...rejection, hint: rejection.hint ?? null } : null,
    error: error ?? null,
    result,
  } as Report;
  try {
    printer.finish({ ...outcome, rejection }, report);
  } catch (cause) {
    // A reader that has gone does not change the verdict.
    if (cause instanceof ClosedPipeError) return exitCode;
    printer.complain(failure(cause));
    return exitCodeOf(failure(cause));
  }
  return exitCode;
}

function exitCodeOf({ exitCode, verdict }: Outcome): number {
  return exitCode ?? (verdict ? VERDICTS[verdict].exitCode : Exit.Done);
}

async function withHint(
  rejection: NonNullable<Outcome["rejection"]>,
  { subject, inputs }: Session,
): Promise<Outcome["rejection"]> {
  if (!inputs.proof || rejection.hint) return rejection;
  const { likelyCause } = await import("./likely-cause.js");
  // A hint that fails must not cost the verdict.
  return { ...rejection, hint: await likelyCause(rejection, subject).catch(() => undefined) };
}
