import type { Progress } from "../base/progress.js";
import { ClosedPipeError, checkDestinations } from "../io/bytes/outputs.js";
import type { Report } from "../reports.js";
import { Job } from "../tasks/job.js";
import { failure } from "./failure.js";
import { assignRoles } from "./operands.js";
import { commandName, type Files, type Invocation, parse } from "./parse.js";
import { Printer } from "./printer.js";
import { SignalGuard } from "./signals.js";
import type { Outcome } from "./subcommand.js";
import { plural } from "./summaries.js";
import type { Terminal } from "./terminal.js";
import { Exit, VERDICTS } from "./verdicts.js";
import { VERSION } from "./version.js";

/** Runs one command line, and returns its exit code. */
export async function main(args: readonly string[], terminal: Terminal): Promise<number> {
  const started = Date.now();
  const printer = new Printer(terminal);
  const files = { inputs: {} as Files, outputs: {} as Files };
  // Known before parsing, so that a mistyped flag gets a report too.
  printer.json = args.includes("--json");
  let outcome: Outcome;
  try {
    const invocation = await parse(args, terminal);
    if (!invocation) return Exit.Done;
    outcome = await execute(invocation, terminal, printer, files);
  } catch (error) {
    if (terminal.env.DRUPE_DEBUG && error instanceof Error) terminal.err.write(`${error.stack}\n`);
    outcome = failure(error);
  }

  const { verdict, result, rejection, error } = outcome;
  const exitCode = exitCodeOf(outcome);
  const report = {
    schemaVersion: 1,
    toolVersion: VERSION,
    command: commandName(args) ?? null,
    exitCode,
    verdict: verdict ?? null,
    seconds: Math.max(0, Date.now() - started) / 1000,
    ...files,
    warnings: printer.warnings,
    rejection: rejection ? { ...rejection, hint: rejection.hint ?? null } : null,
    error: error ?? null,
    result,
  } as Report;
  try {
    printer.finish(outcome, report);
  } catch (cause) {
    // A reader that has gone does not change the verdict.
    if (cause instanceof ClosedPipeError) return exitCode;
    printer.complain(failure(cause));
    return exitCodeOf(failure(cause));
  }
  return exitCode;
}

/** Runs the command as a job, and notes in `files` its inputs and the outputs that it has made. */
async function execute(
  { command, flags, operands, inputs, outputs }: Invocation,
  terminal: Terminal,
  printer: Printer,
  files: { inputs: Files; outputs: Files },
): Promise<Outcome> {
  printer.json = flags.json === true;
  printer.quiet = flags.quiet === true;
  const [paths, targets] = [[...operands, ...Object.values(inputs)], Object.values(outputs)];
  if (targets.some((path) => /^(-|\/dev\/stdout|\/(dev|proc\/self)\/fd\/1)$/.test(path))) {
    printer.yieldStandardOutput();
  }
  files.inputs = { program: operands[0], ...inputs };
  const given = operands.map((path) => (path === "-" ? terminal.stdin : path));
  checkDestinations(targets, paths);
  await terminal.prepare?.({
    operands,
    outputs: targets,
    threads: flags.threads as number | undefined,
  });
  const roles = await assignRoles(Object.keys(command.operands), given);
  const named = Object.keys(roles).map((role, index) => [role, operands[index]]);
  files.inputs = { ...Object.fromEntries(named), ...inputs };
  const sources = { ...roles, ...withStandard(inputs, terminal.stdin) };
  const destinations = withStandard(outputs, terminal.stdout);

  const signals = new SignalGuard(() => printer.clearProgress());
  const options = {
    threads: terminal.threads,
    ...flags,
    ...sources,
    ...destinations,
    signal: signals.signal,
    onProgress: (progress: Progress) => printer.progress(progress),
    onWarning: (message: string) => printer.warn(message),
    note: (line: string) => printer.note(line),
  };
  const program = Object.entries(roles).flatMap(([role, each]) =>
    /^program/.test(role) ? [each] : [],
  );
  const { proof = sources.optimal } = sources;
  const job = new Job({ program, proof, paths, refusesIdleOptions: true }, options);
  try {
    const outcome = await job.run((_, all) => command.run(job, all, signals), options);
    Object.assign(files.outputs, outcome.outputs);
    const { searched } = job;
    if (searched === 0 || !outcome.result) return outcome;
    const note = `a search derived ${plural(searched, "lemma")} that had no direct image`;
    const result = { ...outcome.result, searched };
    return { ...outcome, result, summary: [...(outcome.summary ?? []), note] };
  } finally {
    signals.release();
    // Not awaited: a read from a pipe whose writer is idle would hold up the verdict.
    job.close().catch(() => {});
    for (const [role, path] of Object.entries(outputs)) {
      if (job.written.includes(destinations[role])) files.outputs[role] = path;
    }
  }
}

function withStandard<Stream>(files: Files, standard: Stream): Record<string, string | Stream> {
  const entries = Object.entries(files);
  return Object.fromEntries(entries.map(([role, path]) => [role, path === "-" ? standard : path]));
}

function exitCodeOf({ exitCode, verdict }: Outcome): number {
  return exitCode ?? (verdict ? VERDICTS[verdict].exitCode : Exit.Done);
}
