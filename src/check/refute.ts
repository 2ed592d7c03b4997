// The backward check as a whole: from a proof to the refutation that every writer works from.
import { RejectedProofError, type Rejection } from "../base/errors.js";
import { pace, type WorkOptions } from "../base/work.js";
import { Origin, type StepChecker, type TheoryView, type TraceCursor } from "../kernel/index.js";
import type { Program } from "../model/program.js";
import type { ProofStream } from "../model/proof.js";
import { kindOf, StepCode, type StepCounts, type StepKind } from "../model/steps.js";
import {
  BackwardCheck,
  type BackwardResult,
  type BackwardTask,
  createMarks,
  isKept,
} from "./backward.js";
import { type Failure, ForwardCheck, forwardTask } from "./forward.js";
import { Hints } from "./hints.js";
import { Team } from "./team.js";
import { ProofWalk, type WalkOptions } from "./walk.js";
import { earliest } from "./wording.js";

export interface RefuteOptions extends Omit<WalkOptions, "strict">, WorkOptions {
  /** As `strict` for `check`. To a writer that word is about the output. */
  readonly inPaperFormat?: boolean;
  /** Kinds of step that count as needed, and are checked, even where nothing uses them. */
  readonly keep?: readonly StepKind[];
  readonly hints?: BackwardTask["hints"];
  /** Use as few of the program's rules as core-first propagation can, at the price of more lemmas. */
  readonly fewRules?: boolean;
  /** Also reject a proof that needs a top-level literal whose reason it has deleted. For a strict walk. */
  readonly honourDeletions?: boolean;
  /** Do without wasp's stronger loop nogoods if the proof can, at the price of a second pass. */
  readonly avoidsHeads?: boolean;
  readonly threads?: number;
}

const ORIGINS_OF_KIND: Partial<Record<StepKind, readonly Origin[]>> = {
  a: [Origin.Lemma],
  c: [Origin.Rule],
  s: [Origin.Support],
  l: [Origin.Loop, Origin.LoopBodies, Origin.LoopAtom],
  u: [Origin.Unfounded],
  e: [Origin.Extension],
  p: [Origin.Sum],
};

/** A way to add nogoods that hold in every answer set, and to take the pages that have them. */
export interface Axioms extends Pick<ProofWalk, "theory" | "takePages" | "recycle"> {
  readonly checker: Pick<StepChecker, "addCompletion" | "addLoopNogood">;
}

/** A proof's trace, which entries of it are needed, and what the lemmas follow from, where known. */
export interface Transcript {
  readonly file: string;
  readonly theory: TheoryView;
  readonly pages: readonly Int32Array[];
  /** The steps that were read. */
  readonly counts: StepCounts;
  /** Whether the proof claims the empty nogood. */
  readonly isFinished: boolean;
  /** Whether it does, and every needed lemma is RUP. */
  readonly isValid: boolean;
  /** By id: 0 if unused, else the id of the last lemma that uses the entry, or FOR_GOOD. */
  readonly lastUse: Int32Array;
  /** The entry at which the top level conflicts. Nothing after it is used. */
  readonly conflictId: number;
  readonly hints: Hints;
  readonly axioms: Axioms;
  /** Whether the entry, which is no deletion, is used or is of a kind to keep. */
  needs(entry: TraceCursor): boolean;
}

/** A checked proof. Only `refute` makes one. */
export interface Refutation extends Transcript {
  readonly isValid: true;
}

export function refute(
  program: Program,
  proof: ProofStream,
  options: RefuteOptions = {},
): Promise<Refutation> {
  const strict = options.inPaperFormat;
  return refuteAlong(new ProofWalk(program, proof, false, { ...options, strict }), proof, options);
}

/**
 * Throws a RejectedProofError with the first invalid step. An invalid step is forgiven only if the
 * proof does not need it: without all such steps, the conflict must come no later than with them.
 * So the verdict does not depend on which antecedents propagation picks, and not on the threads.
 */
export async function refuteAlong(
  walk: ProofWalk,
  proof: ProofStream,
  options: RefuteOptions,
): Promise<Refutation> {
  const { keep = [], honourDeletions = false } = options;
  const task = backwardTask(options);
  let invalid: Rejection | undefined;
  const pages = walk.pages(proof, (rejection, { code }) => {
    invalid ??= rejection;
    return !keep.includes(kindOf(code));
  });
  const whole = await runBackward(walk, proof.file, pages, task, options);
  if (isValid(whole) && options.avoidsHeads && needsHeads(whole)) {
    const skipped = walk.theory.loops.byHeads;
    const plain = await runBackward(walk, proof.file, whole.pages, { ...task, skipped }, options);
    if (isValid(plain)) return plain;
  }
  if (isValid(whole) && !honourDeletions) return whole;

  const maySkip = whole.isFinished && !keep.includes("a");
  const forward = new ForwardCheck(forwardTask(honourDeletions, maySkip ? "skip" : "stop"));
  for (const page of whole.pages)
    await pace(forward.feed(page, walk.theory.variables.count), options.signal);
  const failures: Failure[] = forward.failures;
  if (isValid(whole) && failures.length === 0) return whole;
  if (maySkip && failures.every(({ literals }) => literals.length > 0)) {
    const skipped = failures.map(({ id }) => id);
    const rest = await runBackward(walk, proof.file, whole.pages, { ...task, skipped }, options);
    if (isValid(rest) && rest.conflictId <= whole.conflictId) return rest;
  }
  const first = earliest([invalid, failures[0] && walk.wording.notRup(failures[0])]);
  throw new RejectedProofError(first ?? walk.wording.unfinished());
}

/**
 * Takes a proof's lemmas, extensions and deletions as they stand, for another checker to judge. Any
 * other step that fails is left out, and its line listed.
 */
export async function transcribe(
  program: Program,
  proof: ProofStream,
  options: RefuteOptions,
): Promise<Transcript & { readonly skippedLines: number[] }> {
  const walk = new ProofWalk(program, proof, false, { signal: options.signal, plainLoops: true });
  const { checker } = walk;
  const skippedLines: number[] = [];
  const pages = walk.pages(proof, (_, step) => {
    if (step.code !== StepCode.Extend) return skippedLines.push(step.line) > 0;
    const [variable, ...members] = step.numbers().map((number) => checker.literal(number));
    for (const member of members) checker.addLemma([variable, -member], 0);
    checker.addLemma([-variable, ...members], 0);
    return true;
  });
  const task = { ...backwardTask(options), pastFailures: true };
  return { ...(await runBackward(walk, proof.file, pages, task, options)), skippedLines };
}

/** Whether the proof needs one of wasp's stronger loop nogoods, which no step of the paper gives. */
export function needsHeads({ theory, lastUse }: Transcript): boolean {
  return theory.loops.byHeads.some((id) => lastUse[id] > 0);
}

function isValid(transcript: Transcript): transcript is Refutation {
  return transcript.isValid;
}

function backwardTask(options: RefuteOptions): BackwardTask {
  const kept = (options.keep ?? []).flatMap((kind) => ORIGINS_OF_KIND[kind] ?? []);
  return {
    direction: "backward",
    keptOrigins: kept.reduce((bits: number, origin) => bits | (1 << origin), 0),
    hints: options.hints ?? "none",
    implicitIsCore: !options.fewRules,
    skipped: [],
    pastFailures: false,
  };
}

async function runBackward(
  walk: ProofWalk,
  file: string,
  source: Iterable<Int32Array> | AsyncIterable<Int32Array>,
  task: BackwardTask,
  { threads, onProgress, signal }: RefuteOptions,
): Promise<Transcript> {
  const { theory } = walk;
  const { keptOrigins, pastFailures, hints } = task;
  // An unchecked proof needs a pass over its lemmas only for the propagator's reasons.
  const judges = !pastFailures || hints !== "none";
  const own = new BackwardCheck(task);
  const team = new Team<BackwardResult>(task, threads);
  const pages: Int32Array[] = [];
  try {
    for await (const page of source) {
      pages.push(page);
      if (judges) await team.feed(page, theory.variables.count, walk.lemmaWork);
    }
    const marks = createMarks(walk.maxId);
    const results: BackwardResult[] = [];
    if (judges && (walk.isFinished || pastFailures)) {
      // The workers have kept up with the reading, and start checking while this thread catches up.
      const others = team.finish(marks, signal);
      for (const page of pages) await pace(own.feed(page, theory.variables.count), signal);
      const report = (done: number, total: number): void =>
        onProgress?.({ phase: "checking", unit: "steps", done, total });
      results.push(await pace(own.finish(marks, report), signal), ...(await others));
    }
    const { lastUse } = marks;
    return {
      file,
      theory,
      pages,
      counts: walk.counts(),
      isFinished: walk.isFinished,
      isValid: walk.isFinished && results.length > 0 && results.every(({ valid }) => valid),
      lastUse,
      conflictId: results[0]?.conflictId ?? walk.maxId,
      hints: new Hints(results.flatMap((result) => result.hints ?? [])),
      axioms: walk,
      needs: (entry) => lastUse[entry.id] !== 0 || isKept(entry, keptOrigins),
    };
  } finally {
    team.dismiss();
  }
}
