import { DrupeError, UsageError } from "../base/errors.js";
import { explanationToDot } from "../explain/dot.js";
import {
  explain as explainGround,
  type ExplainOptions as GroundOptions,
} from "../explain/explain.js";
import type { Explanation } from "../explain/explanation.js";
import { sourceToDot } from "../explain/source/dot.js";
import { explainSource, type SourceOptions } from "../explain/source/explain-source.js";
import type { SourceExplanation } from "../explain/source/explanation.js";
import { hasOwnWeights, readStatements, type Statement } from "../explain/source/statements.js";
import { findSuspects, type Suspects } from "../explain/source/suspects.js";
import { sourceToText } from "../explain/source/text.js";
import { explanationToText } from "../explain/text.js";
import { readBytes } from "../io/bytes/input.js";
import { shownStrings } from "../model/shown.js";
import type { CommonOptions, Job } from "./job.js";

export interface ExplainOptions extends GroundOptions, CommonOptions {
  /** The suspect facts, such as `"given/3"`. By default those of the files that hold only facts. */
  readonly facts?: readonly string[];
  /** Also find fewest suspects whose removal gives an answer set. */
  readonly fix?: boolean;
  /** Explain only the ground program, even if there are source files. */
  readonly ground?: boolean;
}

type View = "source" | "ground";

export type ExplainResult =
  | {
      readonly status: "inconsistent";
      /** What a refutation uses of the ground program. */
      readonly explanation: Explanation;
      /** A clash in the lines of the source, if the program is text and there is a grounder. */
      readonly source?: SourceExplanation;
      /** For people to read. By default the source, unless the file is a ground program. */
      toText(view?: View): string;
      /** The same as a Graphviz graph. */
      toDot(view?: View): string;
    }
  | {
      readonly status: "consistent";
      readonly answerSet: readonly number[];
      readonly shown: readonly string[];
    };

/**
 * Without one constraint a program can be exponentially harder, as a knight's tour is without "every
 * square is reached". So by default a round of shrinking ends after this, or a multiple of the verdict's time.
 */
const PATIENCE = { seconds: 5, verdicts: 3 };
const EXTRA_SECONDS = 3;
/** Ground text with more rules than this has not been written by hand. */
const HANDWRITTEN_RULES = 20_000;

export async function explain(job: Job, options: ExplainOptions): Promise<ExplainResult> {
  const { facts = [], fix, minimal, ground, timeLimit } = options;
  const started = performance.now();
  const program = await job.program();
  const { sources, grounder } = await job.sources();
  const needsSource = fix === true || facts.length > 0;
  const isText = sources.length > 0 && program.format === "text";
  if (needsSource && (ground || !(grounder || isText))) {
    throw new UsageError("--facts and --fix work on source files, not on a ground program");
  }
  // A file that is ground as it stands can do without its lines, and has to where no grounder is.
  const isSource = needsSource || (grounder !== undefined && !ground);
  const isExtra = isText && !ground && !job.hasProof && program.ruleCount <= HANDWRITTEN_RULES;
  const statements = isSource || isExtra ? await statementsOf(job, options) : undefined;
  if (needsSource && !statements) {
    throw new UsageError("--facts and --fix need a grounder, which would misread these weights");
  }
  const suspects = findSuspects(statements ?? [], facts);

  const deadline = started + 1000 * (timeLimit ?? Infinity);
  const shrinks = minimal && !isSource;
  const proof = await job.optionalProof();
  const found = await explainGround(program, proof, {
    ...options,
    minimal: shrinks,
    timeLimit: (deadline - performance.now()) / 1000,
  });
  if (found.status === "consistent") {
    return { ...found, shown: shownStrings(program, found.answerSet) };
  }
  const { explanation } = found;
  if (shrinks && !explanation.minimal) job.warn("time ran out, so this may not be minimal");

  const usual = Math.max(
    1000 * PATIENCE.seconds,
    PATIENCE.verdicts * (performance.now() - started),
  );
  const patience = minimal || timeLimit !== undefined ? Infinity : usual;
  const limits = { ...options, deadline, patience };
  const source =
    statements && (await (isSource ? explainSource : asExtra)(statements, suspects, limits));
  const sourceFor = (view: View = isSource ? "source" : "ground"): typeof source =>
    view === "source" ? source : undefined;
  return {
    ...found,
    ...(source && { source }),
    toText(view) {
      const shown = sourceFor(view);
      return shown ? sourceToText(shown) : explanationToText(explanation);
    },
    toDot(view) {
      const shown = sourceFor(view);
      return shown ? sourceToDot(shown) : explanationToDot(explanation);
    },
  };
}

/** The lines of ground text are not worth a long wait, or an error about the grounder. */
async function asExtra(
  statements: readonly Statement[],
  suspects: Suspects,
  options: SourceOptions,
): Promise<SourceExplanation | undefined> {
  const deadline = Math.min(options.deadline, performance.now() + 1000 * EXTRA_SECONDS);
  try {
    const source = await explainSource(statements, suspects, { ...options, deadline });
    return source.minimal && source.traced ? source : undefined;
  } catch (error) {
    if (error instanceof DrupeError) return undefined;
    throw error;
  }
}

/** Gives nothing for ground text that means something else to a grounder. */
async function statementsOf(job: Job, options: ExplainOptions): Promise<Statement[] | undefined> {
  const { signal } = options;
  const { sources, grounder } = await job.sources();
  const files = await Promise.all(sources.map((source) => readBytes(source, { signal })));
  const statements = await readStatements(files, signal);
  return !grounder && statements.some(hasOwnWeights) ? undefined : statements;
}
