import { escapeBytes, printable } from "../../model/names.js";
import type { Program } from "../../model/program.js";
import { RunSummary } from "./run-summary.js";
import { readStatus } from "./status-lines.js";
import { NO_BYTE, showsOnlyTerms, Vocabulary } from "./vocabulary.js";

/** From the plainest to the one that no blank, sign or keyword can confuse. */
const SPELLINGS: readonly ((name: string) => string)[] = [
  printable,
  (name) =>
    /^-?[a-z_]\w*(\([\w,()-]*\))?$/.test(name) ? name : name.replace(/^.|\W/gsu, escapeBytes),
];

/** An answer set in clasp's layout. */
export function answerLines(
  program: Program,
  { shown, cost }: { shown: readonly string[]; cost: readonly number[] },
): string[] {
  const costs = cost.length > 0 ? [`Optimization: ${cost.join(" ")}`] : [];
  return ["Answer: 1", answerLine(program, shown), ...costs];
}

/**
 * The strings of an answer set as the line after "Answer: 1". It is safe to print, and reads back
 * as the same strings: where the plain names would not, their bytes are written as `\xNN`.
 */
export function answerLine(program: Program, shown: readonly string[]): string {
  const plain = shown.join(" ");
  if (plain === printable(plain) && !isMistakable(plain) && showsOnlyTerms(program)) return plain;
  const vocabulary = new Vocabulary(program);
  for (const spell of SPELLINGS) {
    const line = shown.map(spell).join(" ");
    const read = isMistakable(line) ? undefined : vocabulary.split(line);
    if (read?.length === shown.length && read.every((name, i) => name === shown[i])) return line;
  }
  const unlikeAnyName = (word: string): string =>
    vocabulary.has(word) ? unlikeAnyName(word + NO_BYTE) : word;
  return shown.map((name) => unlikeAnyName(escapeBytes(name))).join(" ");
}

function isMistakable(line: string): boolean {
  return /^\s*(?:[%{*]|s [A-Z])/.test(line) || Boolean(readStatus(line.trim(), new RunSummary()));
}
