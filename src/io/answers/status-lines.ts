// The lines of a solver's text output that are not answers.
import { type PrintedAnswer, type RunSummary, VERDICTS } from "./run-summary.js";

/** What a line does to the parser, beside what it adds to the summary. */
export type Status =
  | { readonly kind: "banner" | "verdict" | "other" }
  | { readonly kind: "marker"; readonly number?: number }
  | { readonly kind: "about-answer"; readonly facts: Pick<PrintedAnswer, "cost" | "estimate"> };

const BANNER: Status = { kind: "banner" };
const OTHER: Status = { kind: "other" };

/** Statistics, and the tables of higher verbosities. */
const NOISE =
  /^(?:[A-Z][\w .-]*[\w.] *:(?: |$)|-{8,}|={8,}|ID:T |#free\/|\d+:[A-Z]\||\[?Thread|Accumulated )|\|$/;

/** Reads a line without its blanks and "% ". Gives nothing for one that may be a part of an answer. */
export function readStatus(text: string, summary: RunSummary): Status | undefined {
  if (/^(?:\w*(?:clasp|clingo)\S* version |Solving\.\.\.$|Reading from )/.test(text)) {
    summary.family = "clasp";
    return BANNER;
  }
  if (/^(?:WASP|I?-?DLV2?) [[\d]/.test(text)) {
    summary.family = "wasp";
    return BANNER;
  }
  const marker = /^(?:Answer: (\d+)(?: .*)?|ANSWER)$/.exec(text);
  if (marker) return { kind: "marker", number: marker[1] ? Number(marker[1]) : undefined };
  const word = text.replace(/^s /, "");
  if (Object.hasOwn(VERDICTS, word)) {
    summary.verdict = VERDICTS[word];
    summary.runs++;
    // Our own verdict comes before the answer.
    return word === text ? { kind: "verdict" } : BANNER;
  }
  const cost = readCost(text);
  if (cost) return { kind: "about-answer", facts: { cost } };
  const estimate = /^Consequences: \[(\d+);(\d+)\]/.exec(text);
  if (estimate) {
    summary.consequences ??= "unnamed";
    return {
      kind: "about-answer",
      facts: { estimate: [Number(estimate[1]), Number(estimate[2])] },
    };
  }
  if (!NOISE.test(text) || text.startsWith("Best model:")) return undefined;
  const [, key, value] = /^(.*?) *: *(.*)$/.exec(text) ?? [];
  noteTotal(key, value, summary);
  return OTHER;
}

/** clasp's sums, highest priority first; wasp's `sum@level`; or DLV's `[sum:level]`. */
function readCost(text: string): number[] | undefined {
  const rest = /^(?:Optimization:|COST|Cost \(\[Weight:Level\]\):) (.*)$/.exec(text)?.[1];
  if (rest === undefined) return undefined;
  return [...rest.matchAll(/(-?\d+)(?:[@:](-?\d+))?/g)]
    .sort((a, b) => Number(b[2] ?? 0) - Number(a[2] ?? 0))
    .map(([, sum]) => Number(sum));
}

/** One of the totals that follow the verdict, which JSON has under the same names. */
export function noteTotal(key: string, value: string, summary: RunSummary): void {
  const number = Number.parseInt(value, 10);
  if (key === "Models" && number >= 0) {
    summary.family = "clasp";
    summary.models = number;
    summary.more = value.includes("+");
  } else if (key === "Optimal" && number >= 0) summary.optimal = number;
  else if (key === "Optimization") summary.cost = value.match(/-?\d+/g)?.map(Number);
  else if (key === "Brave") summary.consequences = "brave";
  else if (key === "Cautious") summary.consequences = "cautious";
  else if (key === "Consequences") summary.consequences ??= "unnamed";
  else if (key === "Calls" && number > 1) summary.runs = Math.max(summary.runs, number);
  else if (key === "INTERRUPTED" || key === "TIME LIMIT") summary.interrupted = true;
}
