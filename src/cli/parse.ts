// From the arguments to a command and its flags.
import { statSync } from "node:fs";
import { devNull } from "node:os";
import { Command, CommanderError } from "commander";
import { UsageError } from "../base/errors.js";
import type { CommandName } from "../reports.js";
import { sourceOptions } from "./options.js";
import type { Subcommand } from "./subcommand.js";
import type { Terminal } from "./terminal.js";
import { VERSION } from "./version.js";

/** Loaded on demand, so that a command does not wait for the code of the others. */
const COMMANDS: Record<CommandName, () => Promise<{ command: Subcommand }>> = {
  check: () => import("./commands/check.js"),
  trim: () => import("./commands/trim.js"),
  convert: () => import("./commands/convert.js"),
  "to-dimacs": () => import("./commands/to-dimacs.js"),
  "check-export": () => import("./commands/check-export.js"),
  normalize: () => import("./commands/normalize.js"),
  expand: () => import("./commands/expand.js"),
  bound: () => import("./commands/bound.js"),
  run: () => import("./commands/run.js"),
  prove: () => import("./commands/prove.js"),
  certify: () => import("./commands/certify.js"),
  "check-model": () => import("./commands/check-model.js"),
  explain: () => import("./commands/explain.js"),
  stats: () => import("./commands/stats.js"),
};

const EPILOGUE = `
Examples:
  drupe-tool trim program.sm wasp.log -o trimmed.log
  drupe-tool prove encoding.lp instance.lp -o proof.drupe
  drupe-tool certify encoding.lp instance.lp --claim said.txt
  drupe-tool explain encoding.lp instance.lp
  drupe-tool check --help

Exit codes: 0 done or verified, 1 rejected, 2 bad usage or input, 3 a limit was
reached; from a search 10 satisfiable, 20 unsatisfiable, 30 optimum.`;

/** Paths by their role, which is the name of the operand or option. */
export type Files = Record<string, string>;

export interface Invocation {
  readonly command: Subcommand;
  readonly flags: Readonly<Record<string, unknown>>;
  readonly operands: readonly string[];
  /** The inputs that options name. */
  readonly inputs: Files;
  readonly outputs: Files;
}

/** The options that every command has may also stand before its name. */
function commandPosition(args: readonly string[]): number {
  return args.findIndex((arg) => !["--json", "--quiet", "-q"].includes(arg));
}

export function commandName(args: readonly string[]): CommandName | undefined {
  const name = args[commandPosition(args)];
  return Object.hasOwn(COMMANDS, name) ? (name as CommandName) : undefined;
}

/** Gives nothing if help or the version was asked for, and has been printed. */
export async function parse(
  args: readonly string[],
  { out, err }: Terminal,
): Promise<Invocation | undefined> {
  // Commander's own exit code for "help" is whatever process.exitCode holds, so it tells nothing.
  let answered = false;
  const root = new Command("drupe-tool")
    .description("Check, trim, convert and produce ASP-DRUPE proofs of inconsistency.")
    .version(VERSION)
    .addHelpText("after", EPILOGUE)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => {
        answered = true;
        out.write(text);
      },
      writeErr: (text) => err.write(text),
      outputError: () => {},
      getOutHelpWidth: () => out.columns() ?? 100,
      getErrHelpWidth: () => err.columns() ?? 100,
    });
  const name = commandName(args);
  let invocation: Invocation | undefined;
  const all = args[0] === "--version" ? [] : (Object.keys(COMMANDS) as CommandName[]);
  for (const each of name ? [name] : all) {
    const { command } = await COMMANDS[each]();
    const parser = define(root.command(each), command);
    parser.action(() => {
      invocation = invoke(command, parser, out.columns() !== undefined);
    });
  }
  const at = commandPosition(args);
  try {
    root.parse(at < 0 ? [] : [args[at], ...args.slice(0, at), ...args.slice(at + 1)], {
      from: "user",
    });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (!answered) throw usageError(error, name && root.commands[0]);
  }
  return invocation;
}

function define(parser: Command, command: Subcommand): Command {
  const { summary, details, operands, examples } = command;
  const sentence = `${summary[0].toUpperCase()}${summary.slice(1)}.`;
  parser.summary(summary).description(details ? `${sentence} ${details}` : sentence);
  Object.entries(operands).forEach(([name, description], index) => {
    const mayLack = command.takesFolder && index > 0;
    parser.argument(mayLack ? `[${name.slice(1, -1)}]` : name, description);
  });
  for (const option of [...command.options(), ...sourceOptions()]) parser.addOption(option);
  return parser
    .usage(`[options] ${Object.keys(operands).join(" ").replace(">", "...>")}`)
    .allowExcessArguments()
    .option("--json", "print one report object instead of the verdict and the summary")
    .option("-q, --quiet", "print no progress and no summary")
    .addHelpText("after", ["\nExamples:", ...examples].join("\n  "));
}

function invoke(command: Subcommand, parser: Command, isTerminal: boolean): Invocation {
  const { const: constants, ...options } = parser.opts();
  const { reads = [], writes = [], sparesTerminal } = command;
  if (parser.args.includes("")) throw new UsageError("the path of an input is empty");
  if (command.takesFolder && parser.args.length === 1 && !isFolder(parser.args[0])) {
    parser.error(`missing required argument '${Object.keys(command.operands)[1].slice(1, -1)}'`);
  }
  const files = (roles: readonly string[]): Files =>
    Object.fromEntries(roles.filter((role) => options[role]).map((role) => [role, options[role]]));
  const outputs = files([...writes, "groundOut"]);
  const isDropped =
    sparesTerminal && isTerminal && parser.getOptionValueSource("output") === "default";
  if (isDropped) delete outputs.output;
  const flags = { ...options, constants, ...(isDropped && { isDropped, output: devNull }) };
  return { command, flags, operands: parser.args, inputs: files(reads), outputs };
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function usageError({ code, message }: CommanderError, parser: Command | undefined): UsageError {
  if (code === "commander.help") return new UsageError("name one of the commands above");
  const cause = message.replace(/^error: /, "").replace("\n", " ");
  if (!parser) return new UsageError(`${cause}\n"drupe-tool --help" lists the commands`);
  const call = `drupe-tool ${parser.name()}`;
  return new UsageError(`${cause}\nusage: ${call} ${parser.usage()}; see "${call} --help"`);
}
