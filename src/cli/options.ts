// The options that several commands share, and the parsers of their values.
import { InvalidArgumentError, Option } from "commander";
import { DEFAULT_BDD_LIMIT, DEFAULT_SUBSET_LIMIT, MOST_THREADS } from "../base/limits.js";
import type { ProgramFormat } from "../model/program.js";
import type { Dialect } from "../model/steps.js";

export const DIALECTS: readonly Dialect[] = ["full", "wasp"];
const FORMATS: readonly ProgramFormat[] = ["smodels", "aspif", "text"];

export const PROGRAM =
  "source files for gringo, or one ground program in smodels, aspif or text format; - is standard input";
export const PROOF = "its proof, in the full or the wasp dialect";

export function flag(flags: string, description: string): Option {
  return new Option(flags, description);
}

export function file(flags: string, description: string): Option {
  return new Option(flags, description).argParser((path) => {
    if (path === "" || /^--[a-z]/.test(path)) throw new InvalidArgumentError("Name a file.");
    return path;
  });
}

export function choice(flags: string, description: string, values: readonly string[]): Option {
  return new Option(flags, description).choices(values);
}

export function integer(flags: string, description: string, least = 0, most?: number): Option {
  return new Option(flags, description).argParser((text) => {
    const value = /^\d+(e\d+)?$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= (most ?? Number.MAX_SAFE_INTEGER)) return value;
    const range = most === undefined ? `of ${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  });
}

export function output(what: string): Option {
  return file("-o, --output <file>", `write ${what} here`).default("-", "standard output");
}

export function format(what = "the program"): Option {
  return choice("--format <format>", `the format of ${what}, by default the input's`, FORMATS);
}

export function timeLimit(): Option {
  const description = "give up after this much time, with exit code 3";
  return new Option("--time-limit <seconds>", description).argParser((text) => {
    if (/^(\d+\.?\d*|\.\d+)(e-?\d+)?$/.test(text) && Number(text) > 0) return Number(text);
    throw new InvalidArgumentError("Give a number of seconds above 0.");
  });
}

export function seed(): Option {
  return integer("--seed <n>", "the seed of the search (default: 0)", 0, 2 ** 32 - 1);
}

function from(others: readonly string[]): Option {
  return choice("--from <dialect>", "the proof's dialect, by default told from its start", [
    ...DIALECTS,
    ...others,
  ]);
}

/** Every command has these. */
export function sourceOptions(): Option[] {
  const collect = (constant: string, earlier: string[] = []): string[] => [...earlier, constant];
  return [
    flag("-c, --const <name=value>", "set a constant of the source files; repeatable").argParser(
      collect,
    ),
    file("--grounder <file>", "the grounder to run, by default gringo or clingo from the PATH"),
    file("--ground-out <file>", "write the ground program here, which a proof is about"),
  ];
}

export function threads(): Option {
  const description = "threads for checking, by default the cores once the proof is large";
  return integer("--threads <n>", description, 1, MOST_THREADS);
}

export function proofOptions(...otherFormats: string[]): Option[] {
  return [from(otherFormats), threads()];
}

export function subsetLimit(): Option {
  const description = "the most subset-minimal bodies for one weight rule";
  return integer("--subset-limit <n>", `${description} (default: ${DEFAULT_SUBSET_LIMIT})`);
}

export function weights(description: string): Option {
  return choice("--weights <encoding>", description, [
    "auto",
    "subsets",
    "bdd",
    "network",
    "propagator",
  ]);
}

export function encodingLimits(): Option[] {
  const description = `the most literals in one weight rule's BDD (default: ${DEFAULT_BDD_LIMIT})`;
  return [subsetLimit(), integer("--bdd-limit <n>", description)];
}

export function threshold(): Option {
  const description = "with propagator: still expand a weight body that takes at most n rules";
  return integer("--threshold <n>", description);
}
