// What a solver's output claims about a program.
import { InputError, LimitError } from "../../base/errors.js";
import type { WorkOptions } from "../../base/work.js";
import { readAnswers } from "../../io/answers/read-answers.js";
import type { PrintedAnswer, RunSummary } from "../../io/answers/run-summary.js";
import { type Source, sourceName } from "../../io/bytes/source.js";
import { costLevels } from "../../model/cost.js";
import type { Program } from "../../model/program.js";
import type { Model } from "../../model/shown.js";

/** How the solver was run, as far as its output may not show it. */
export interface ClaimOptions {
  /** With `--project`: answer sets that agree on the projection count as one. */
  readonly project?: boolean;
  /** Its `--opt-mode`. `enum` is meant without a bound. */
  readonly optMode?: "opt" | "optN" | "enum" | "ignore";
  /** Its `--enum-mode`, if it computed consequences. */
  readonly enumMode?: "brave" | "cautious";
  /** It listed all answer sets. wasp never says so, and clasp not at verbosity 0. */
  readonly all?: boolean;
}

/** An answer set with this model and this cost exists. The output may leave either out. */
export interface Stated {
  readonly model?: Model;
  readonly cost?: readonly number[];
  readonly line?: number;
}

export interface Listed extends Stated {
  readonly model: { readonly shown: readonly string[] };
}

export interface Claim {
  readonly file: string;
  readonly project?: boolean;
  /** Answers that stand each for itself, such as those on the way to an optimum. */
  readonly single: readonly Stated[];
  /** No answer set costs less. All that follows is then about those of this cost. */
  readonly optimum?: readonly number[];
  /** Answers that are all different, and how many more were counted but not printed. */
  readonly listed?: readonly Listed[];
  readonly unprinted?: number;
  /** There is no answer set beside those. */
  readonly isComplete?: boolean;
  readonly consequences?: Consequences;
  /** Where the output disagrees with itself. */
  readonly contradiction?: string;
  /** In words, what one might take it to claim as well, but is left out here. */
  readonly unclear?: readonly string[];
}

export interface Consequences {
  readonly mode: "brave" | "cautious";
  /** Each has too few strings if brave, and too many if cautious, unless it is the final one. */
  readonly estimates: readonly { readonly shown: readonly string[]; readonly line: number }[];
  readonly isFinal: boolean;
}

/** An answer set has to be found for each. */
const MOST_UNPRINTED = 1_000_000;

/** Throws an InputError where the output claims nothing, or leaves open what it claims. */
export async function readClaim(
  source: Source,
  program: Program,
  options: ClaimOptions & WorkOptions,
): Promise<Claim> {
  const printed: PrintedAnswer[] = [];
  const summary = await readAnswers(
    source,
    program,
    (answer) => void printed.push(answer),
    options,
  );
  const file = sourceName(source);
  if (printed.every(isShown)) return claimOf(file, printed, summary, options);
  if (!options.all && !options.enumMode) return { file, single: printed };
  throw new InputError({ file }, "a model file claims only that it is an answer set");
}

/** A cost in the claim that is not one integer for each priority of the program. */
export function oddCost(
  { single, listed = [], optimum }: Claim,
  program: Program,
): Stated | undefined {
  const levels = costLevels(program).length;
  const isOdd = ({ cost }: Stated): boolean =>
    cost !== undefined && (cost.length !== levels || !cost.every(Number.isSafeInteger));
  return [...single, ...listed, { cost: optimum }].find(isOdd);
}

type Printed = PrintedAnswer & Listed;

function isShown(answer: PrintedAnswer): answer is Printed {
  return "shown" in answer.model;
}

function claimOf(
  file: string,
  printed: readonly Printed[],
  summary: RunSummary,
  options: ClaimOptions,
): Claim {
  const refuse = (reason: string): never => {
    throw new InputError({ file }, reason);
  };
  const { verdict, models, runs } = summary;
  if (runs > 1) refuse(`this is the output of ${runs} solver calls; a claim is that of one`);
  if (verdict === "unsatisfiable") {
    const contradiction = models
      ? `it counts ${models} answer sets and says there is none`
      : undefined;
    return { file, single: printed, isComplete: true, contradiction };
  }
  if (printed.length === 0 && !models && verdict !== "satisfiable" && verdict !== "optimum") {
    refuse("the solver stopped before it found anything, so it claims nothing");
  }
  const hasCosts = verdict === "optimum" || summary.cost || printed.some(({ cost }) => cost);
  if (hasCosts && options.optMode === "ignore") {
    refuse("the output has costs, so the solver did not run with --opt-mode=ignore");
  }
  if (summary.cost && options.optMode === "enum") {
    refuse("the output has a total cost, so the solver did not run with --opt-mode=enum");
  }
  const isStopped = summary.interrupted || summary.cutOffAt !== undefined || summary.more === true;
  const isDone = !isStopped && (summary.more === false || options.all === true);
  const run = { printed, summary, options, isStopped, isDone, refuse };
  const optimizes = hasCosts && options.optMode !== "enum";
  const claim = {
    file,
    project: options.project,
    ...(summary.consequences || options.enumMode
      ? consequencesOf(run, Boolean(optimizes))
      : optimizes
        ? optimizationOf(run)
        : { single: [], ...listOf(run, printed, models) }),
  };
  if ((claim.unprinted ?? 0) > MOST_UNPRINTED) {
    const reason = `it counts answer sets that it does not print, and at most ${MOST_UNPRINTED} such are judged`;
    throw new LimitError(reason, { file });
  }
  const unclear: string[] = [];
  if (summary.cutOffAt) unclear.push(`the answer on line ${summary.cutOffAt}, which is cut off`);
  if (options.all && !claim.isComplete && !claim.consequences) {
    unclear.push(
      "that these are all, since the output stops early or does not show where its list starts",
    );
  }
  return { ...claim, unclear };
}

interface Run {
  readonly printed: readonly Printed[];
  readonly summary: RunSummary;
  readonly options: ClaimOptions;
  /** Whether it says that it did not finish, and whether it is known that it did. */
  readonly isStopped: boolean;
  readonly isDone: boolean;
  refuse(reason: string): never;
}

type Parts = Omit<Claim, "file">;

/** `count` is how many there are said to be. With --quiet, clasp prints none or only the last. */
function listOf(run: Run, listed: readonly Printed[], count?: number): Partial<Parts> {
  const total = count ?? Math.max(1, listed.length);
  const isQuiet =
    listed.length === 0 || (listed.length === 1 && (listed[0].number ?? total) === total);
  const list = { listed, isComplete: run.isDone && (count !== undefined || listed.length > 0) };
  const unprinted = total - listed.length;
  const agrees = unprinted === 0 || (unprinted > 0 && (isQuiet || run.isStopped));
  if (total > 0 && agrees) return { ...list, unprinted };
  return { ...list, contradiction: `it lists ${listed.length} answers but counts ${total}` };
}

function optimizationOf(run: Run): Parts {
  const { printed, summary, options } = run;
  const last = printed.at(-1);
  const best = summary.cost ?? last?.cost;
  if (!summary.cost && summary.family !== "wasp" && !options.optMode && enumerates(run)) {
    run.refuse(
      "the costs do not fall, as with --opt-mode=enum, and the output does not show its bound; if there was none, pass --opt-mode=enum",
    );
  }
  const single: Stated[] = [...printed.slice(0, -1), { ...last, cost: last?.cost ?? best }];
  const agrees = !last?.cost || `${last.cost}` === `${best}`;
  const contradiction = `its last answer costs ${last?.cost?.join(" ")}, but its total is ${best?.join(" ")}`;
  if (summary.verdict !== "optimum") {
    // A run that is stopped may have found a better answer than it has printed.
    return { single: agrees ? single : [...single, { cost: best }] };
  }
  const optimum = best ?? run.refuse("the output says that it found an optimum, but not its cost");
  if (!agrees) return { single, optimum: last.cost, contradiction };
  const count = optimalCount(run);
  if (count === undefined) return { single, optimum };
  // The list starts where the numbers start again, and only JSON has none.
  const restart = printed.findLastIndex(({ number }) => number === 1);
  const start = restart > 0 ? restart : Math.max(0, printed.length - count);
  const list = listOf(run, printed.slice(start), count);
  return { single: printed.length > 0 ? printed.slice(0, start) : [], optimum, ...list };
}

/** Whether a cost rises, or stays where no list of optimal answers can be the reason. */
function enumerates({ printed, summary }: Run): boolean {
  const restarts = printed.findLastIndex(({ number }) => number === 1) > 0;
  const mayStay = restarts || summary.models === undefined || summary.optimal !== undefined;
  return printed.slice(1).some(({ cost }, i) => {
    const before = printed[i].cost;
    return isCheaper(before, cost) || (!mayStay && cost && `${before}` === `${cost}`);
  });
}

/** How many optimal answer sets clasp went on to list, if it did. For one, it prints no total. */
function optimalCount({ printed, summary, options }: Run): number | undefined {
  const { optimal = 1, models, family } = summary;
  if (family !== "clasp" || models === undefined) return undefined;
  const [before, last] = [printed.at(-2), printed.at(-1)];
  const isAgain = last?.number
    ? last.number < models
    : last?.cost && `${before?.cost}` === `${last.cost}`;
  return optimal > 1 || isAgain || options.optMode === "optN" ? optimal : undefined;
}

function consequencesOf(run: Run, optimizes: boolean): Parts {
  const { printed, summary, options, refuse } = run;
  const named = summary.consequences === "unnamed" ? undefined : summary.consequences;
  const mode =
    named ??
    options.enumMode ??
    refuse(
      "the output does not say whether its consequences are brave or cautious; pass --enum-mode",
    );
  if (mode !== (options.enumMode ?? mode))
    refuse(`the output says that its consequences are ${mode}`);
  if (summary.family === "clasp" && !summary.consequences && summary.models !== undefined) {
    refuse("the output lists answer sets, not consequences");
  }
  const single = optimizes ? printed.filter(({ estimate }) => !estimate) : [];
  const estimates = printed
    .filter(({ estimate }) => estimate || !optimizes)
    .map(({ model, line }) => ({ ...model, line }));
  const last = printed.at(-1);
  if (estimates.length === 0) refuse("the solver printed no consequences; run it without --quiet");
  const [least, most] = last?.estimate ?? [0, 0];
  const isFinal = run.isDone || (!run.isStopped && least === most);
  const consequences = { mode, estimates, isFinal };
  if (!optimizes) return { single, consequences };
  if (summary.verdict !== "optimum" || !(single.length > 0 || optimalCount(run))) {
    refuse(
      "consequences with costs depend on the order of the search, unless an optimum was found with --opt-mode=optN; if so, pass that",
    );
  }
  const optimum =
    summary.cost ?? last?.cost ?? refuse("the output does not give the optimum's cost");
  const other = printed.find(
    ({ estimate, cost = optimum }) => estimate && `${cost}` !== `${optimum}`,
  );
  const contradiction =
    other && `the consequences on line ${other.line} are not of the optimal cost`;
  return { single, optimum, consequences, contradiction };
}

function isCheaper(a: readonly number[] = [], b: readonly number[] = []): boolean {
  const level = a.findIndex((sum, i) => sum !== b[i]);
  return level >= 0 && a[level] < b[level];
}
