// The answer in what clasp, clingo or prove printed.
import { InputError } from "../../base/errors.js";
import type { Program } from "../../model/program.js";
import { forEachOutput } from "../../model/shown.js";

const FOUND = /^(?:SATISFIABLE|OPTIMUM FOUND)$/;

export function lastPrintedAnswer(
  lines: readonly string[],
  file: string,
  program?: Program,
): string[] | undefined {
  const split = (index: number): string[] => {
    const shown = splitAnswer(lines[index], irregularNames(program));
    if (shown) return shown;
    const reason = "the answer ends inside a name; is it cut off?";
    throw new InputError({ file, line: index + 1 }, reason);
  };
  const marker = lines.findLastIndex((line) => /^(?:Answer: \d+(?: .*)?|ANSWER)$/.test(line));
  if (marker >= 0) {
    if (marker + 1 === lines.length) {
      throw new InputError({ file, line: marker + 1 }, "the output is cut off before this answer");
    }
    const shown = split(marker + 1);
    // The competition format prints facts.
    return lines[marker] === "ANSWER" ? shown.map((fact) => fact.replace(/\.$/, "")) : shown;
  }
  // At verbosity 0 there are only answers, their costs, and the verdict on the last line.
  const verdict = lines.findLastIndex((line) => line !== "");
  const answer = lines.findLastIndex((line, i) => i < verdict && !line.startsWith("Optimization:"));
  if (answer >= 0 && FOUND.test(lines[verdict]) && lines[answer] !== "Solving...") {
    return split(answer);
  }
  return refuseVerdict(file, lines);
}

/** Says why there is no answer, if a solver's verdict stands in its place. */
function refuseVerdict(file: string, verdicts: readonly string[]): undefined {
  if (verdicts.some((line) => /^(?:(?:s )?UNSATISFIABLE|INCONSISTENT)$/.test(line))) {
    throw new InputError({ file }, "the solver found no answer set, so there is no model to check");
  }
  if (verdicts.some((line) => FOUND.test(line))) {
    throw new InputError({ file }, "the solver printed no answer; run it without --quiet");
  }
}

/** The names that are not one term, such as `two words`, which a symbol table may hold. */
function irregularNames(program: Program | undefined): Set<string> {
  const names = new Set<string>();
  if (!program) return names;
  forEachOutput(program, (name) => {
    if (termEnd(name, 0) !== name.length) names.add(name);
  });
  return names;
}

/** Splits into terms and irregular names, the longest first. Gives nothing if a term is left open. */
function splitAnswer(text: string, irregular: ReadonlySet<string>): string[] | undefined {
  const lengths = [...new Set(Array.from(irregular, (name) => name.length))].sort((a, b) => b - a);
  const shown: string[] = [];
  for (let at = 0; at < text.length; at++) {
    if (isBlank(text[at])) continue;
    const length = lengths.find((n) => {
      const endsWord = at + n === text.length || isBlank(text[at + n]);
      return endsWord && irregular.has(text.slice(at, at + n));
    });
    const end = length ? at + length : termEnd(text, at);
    if (end === undefined) return undefined;
    shown.push(text.slice(at, end));
    at = end;
  }
  return shown;
}

/** The first blank outside strings and parentheses, or the end of the text if all are closed. */
function termEnd(text: string, start: number): number | undefined {
  let quoted = false;
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const char = text[at];
    if (char === '"') quoted = !quoted;
    else if (quoted) at += char === "\\" ? 1 : 0;
    else if (char === "(") depth++;
    else if (char === ")") depth--;
    else if (depth <= 0 && isBlank(char)) return at;
  }
  return quoted || depth > 0 ? undefined : text.length;
}

function isBlank(char: string): boolean {
  return char === " " || char === "\t";
}

/** clasp 3.3 drops the backslashes of a name in JSON, so such a name will match nothing. */
export function lastJsonAnswer(text: string, file: string): string[] | undefined {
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
  return refuseVerdict(file, typeof result === "string" ? [result] : []);
}
