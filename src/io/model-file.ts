// Model files. Ours is the line `drupe-model 1`, the true atoms by number, and a closing 0, which
// tells a whole file from one that was cut off; `%` starts a comment. What clasp and clingo print
// is read as well.
import { constants } from "node:buffer";
import { InputError, LimitError } from "../model/errors.js";
import { MAX_ATOM } from "../model/limits.js";
import type { Model } from "../model/shown.js";
import { LF, SPACE } from "./ascii.js";
import type { ByteWriter } from "./byte-writer.js";
import { readBytes } from "./input.js";
import { type Destination, writeOutputs } from "./outputs.js";
import type { Source } from "./source.js";

const MAGIC = "drupe-model";
const VERSION = "1";
const ATOMS_PER_LINE = 16;

export function writeModelTo(writer: ByteWriter, trueAtoms: Iterable<number>): void {
  writer.ascii(`${MAGIC} ${VERSION}\n`);
  let count = 0;
  for (const atom of Int32Array.from(trueAtoms).sort()) {
    writer.int(atom);
    writer.byte(++count % ATOMS_PER_LINE === 0 ? LF : SPACE);
  }
  writer.ascii("0\n");
}

export function writeModel(trueAtoms: Iterable<number>, destination: Destination): Promise<void> {
  return writeOutputs((open) => writeModelTo(open(destination), trueAtoms));
}

/** Reads our model file, or the last answer in a solver's output, as text or JSON. */
export async function readModel(source: Source): Promise<Model> {
  const { file, bytes } = await readBytes(source);
  if (bytes.length > constants.MAX_STRING_LENGTH) {
    throw new LimitError(`a model file has at most ${constants.MAX_STRING_LENGTH} bytes`, { file });
  }
  const text = bytes.toString();
  if (text.trimStart().startsWith("{")) return { shown: lastJsonAnswer(text, file) };
  const lines = text.split("\n").map((line) => line.trim());
  if (text.endsWith("\n")) lines.pop();
  const header = lines.findIndex((line) => line !== "" && !line.startsWith("%"));
  if (header >= 0 && wordsOf(lines[header])[0] === MAGIC) {
    return { atoms: numberedAtoms(lines, header, file) };
  }
  return { shown: lastPrintedAnswer(lines, file) };
}

function wordsOf(line: string): string[] {
  return line.split("%", 1)[0].match(/\S+/g) ?? [];
}

function numberedAtoms(lines: readonly string[], header: number, file: string): number[] {
  if (wordsOf(lines[header]).join(" ") !== `${MAGIC} ${VERSION}`) {
    const reason = `only model files that start with the line "${MAGIC} ${VERSION}" can be read`;
    throw new InputError({ file, line: header + 1 }, reason);
  }
  const atoms: number[] = [];
  let closed = false;
  for (let line = header + 2; line <= lines.length; line++) {
    for (const word of wordsOf(lines[line - 1])) {
      if (closed) throw new InputError({ file, line }, "there is more after the closing 0");
      if (!/^\d+$/.test(word)) {
        const found = JSON.stringify(word.slice(0, 40));
        throw new InputError({ file, line }, `expected the number of a true atom, found ${found}`);
      }
      const atom = Number(word);
      if (atom > MAX_ATOM) throw new LimitError(`an atom is past ${MAX_ATOM}`, { file, line });
      if (atom === 0) closed = true;
      else atoms.push(atom);
    }
  }
  if (closed) return atoms;
  throw new InputError({ file, line: lines.length }, "the closing 0 is missing; is it cut off?");
}

const FOUND = /^(?:SATISFIABLE|OPTIMUM FOUND)$/;

function lastPrintedAnswer(lines: readonly string[], file: string): string[] {
  const marker = lines.findLastIndex((line) => /^(?:Answer: \d+(?: .*)?|ANSWER)$/.test(line));
  if (marker >= 0) {
    if (marker + 1 === lines.length) {
      throw new InputError({ file, line: marker + 1 }, "the output is cut off before this answer");
    }
    const shown = splitAnswer(lines[marker + 1], file, marker + 2);
    // The competition format prints facts.
    return lines[marker] === "ANSWER" ? shown.map((fact) => fact.replace(/\.$/, "")) : shown;
  }
  // At verbosity 0 there are only answers, their costs, and the verdict on the last line.
  const verdict = lines.findLastIndex((line) => line !== "");
  const answer = lines.findLastIndex((line, i) => i < verdict && !line.startsWith("Optimization:"));
  if (answer >= 0 && FOUND.test(lines[verdict]) && lines[answer] !== "Solving...") {
    return splitAnswer(lines[answer], file, answer + 1);
  }
  throw noAnswer(file, lines);
}

function noAnswer(file: string, verdicts: readonly string[]): InputError {
  let reason = `expected a file that starts with "${MAGIC} ${VERSION}", or an answer from clasp or clingo`;
  if (verdicts.some((line) => line === "UNSATISFIABLE" || line === "INCONSISTENT")) {
    reason = "the solver found no answer set, so there is no model to check";
  } else if (verdicts.some((line) => FOUND.test(line))) {
    reason = "the solver printed no answer; run it without --quiet";
  }
  return new InputError({ file }, reason);
}

/** Splits at the blanks outside strings and parentheses. */
function splitAnswer(text: string, file: string, line: number): string[] {
  const shown: string[] = [];
  let quoted = false;
  let depth = 0;
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') quoted = !quoted;
    else if (quoted) at += char === "\\" ? 1 : 0;
    else if (char === "(") depth++;
    else if (char === ")") depth--;
    else if (depth <= 0 && (char === " " || char === "\t")) {
      if (at > start) shown.push(text.slice(start, at));
      start = at + 1;
    }
  }
  if (quoted || depth > 0) {
    throw new InputError({ file, line }, "the answer ends inside a name; is it cut off?");
  }
  if (start < text.length) shown.push(text.slice(start));
  return shown;
}

/** clasp 3.3 drops the backslashes of a name in JSON, so such a name will match nothing. */
function lastJsonAnswer(text: string, file: string): string[] {
  let report: unknown;
  try {
    report = JSON.parse(text);
  } catch (cause) {
    throw new InputError({ file }, "it starts like a solver's JSON output, but is not JSON", {
      cause,
    });
  }
  const field = (value: unknown, name: string): unknown => Object(value)[name];
  const list = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
  const witnesses = list(field(report, "Call")).flatMap((call) => list(field(call, "Witnesses")));
  const shown = witnesses.map((witness) => field(witness, "Value")).findLast(Array.isArray);
  if (shown?.every((name) => typeof name === "string")) return shown;
  const result = field(report, "Result");
  throw noAnswer(file, typeof result === "string" ? [result] : []);
}
