// Closes the gaps in a solver's log. The log is restated in the wasp dialect without its invalid
// steps, and a solver that follows it derives each lemma in turn, mostly by propagation alone. It
// takes no lemma on the checker's word: a dropped lemma or the change of dialect may open new gaps,
// and this way the result also suits a checker that propagates less than ours.

import { RejectedProofError, type RejectionCode, UsageError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { IntMap } from "../../base/int-map.js";
import { DEFAULT_REPAIR_CONFLICTS } from "../../base/limits.js";
import type { Progress, ProgressListener } from "../../base/progress.js";
import { SetTable } from "../../base/set-table.js";
import { pace, type Work } from "../../base/work.js";
import { findGaps } from "../../check/gaps.js";
import type { Program } from "../../model/program.js";
import {
  Proof,
  ProofBuilder,
  putHeader,
  STEP_HEADER,
  StepCursor,
  withFirst,
} from "../../model/proof.js";
import { StepCode, type StepSink } from "../../model/steps.js";
import { Prover } from "../../solve/prover.js";

export interface RepairOptions {
  /** The most conflicts to spend on one gap, by default 100,000. It may be `Infinity`. */
  readonly conflicts?: number;
  /** Once it is aborted, its reason is thrown. */
  readonly signal?: AbortSignal;
  readonly onProgress?: ProgressListener;
  /** Take the use of wasp's stronger loop nogoods for a gap. */
  readonly plainLoops?: boolean;
}

export interface RepairResult {
  /** A valid proof: the input itself if it had no gap, and otherwise one in the wasp dialect. */
  readonly proof: Proof;
  /** The lines of the input whose lemmas had to be derived. */
  readonly repaired: number[];
  /** The lines of the input that were left out. */
  readonly dropped: { line: number; reason: string }[];
}

/**
 * Throws `RejectedProofError` if the empty nogood cannot be derived. wasp leaves that step out of
 * some logs of inconsistent programs, so its absence is a gap too, on the line after the last step.
 */
export async function repair(
  program: Program,
  proof: Proof,
  options: RepairOptions = {},
): Promise<RepairResult> {
  const { conflicts = DEFAULT_REPAIR_CONFLICTS } = options;
  if (!(conflicts >= 0)) throw new UsageError(`${conflicts} is not a number of conflicts`);
  options.signal?.throwIfAborted();
  const { invalid, notRup, refuted } = await findGaps(program, proof, options);
  if (refuted && invalid.length === 0 && notRup.length === 0) {
    return { proof, repaired: [], dropped: [] };
  }

  const invalidLines = new Set(invalid.map(({ line }) => line));
  const log = restate(program, proof, invalidLines);
  const added = refuted ? [] : [log.lastLine];
  const closer = new GapCloser(program, { ...options, conflicts });
  const closed = await pace(
    closer.close(log, refuted ? log.lastLine : null),
    options.signal,
    () => {
      if (closer.progress) options.onProgress?.(closer.progress);
    },
  );
  const dropped = [...invalid, ...closer.dropped].sort((a, b) => a.line - b.line);
  const repaired = new Set([...notRup, ...closer.reopened, ...added]);
  for (const { line } of dropped) repaired.delete(line);
  return { proof: closed, repaired: [...repaired].sort((a, b) => a - b), dropped };
}

interface RestatedLog {
  readonly definitions: Proof;
  readonly others: Proof;
  readonly lastLine: number;
}

function append(page: IntList, code: StepCode, line: number, numbers: ArrayLike<number>): void {
  page.reserve(STEP_HEADER);
  putHeader(page.data, page.length, code, line, numbers.length);
  page.length += STEP_HEADER;
  page.pushAll(numbers);
}

/**
 * The valid steps in the wasp dialect, with their old line numbers. The definitions come first, so
 * that the solver may use any variable at any gap, and the empty nogood comes last, on `lastLine`.
 */
function restate(program: Program, proof: Proof, invalid: Set<number>): RestatedLog {
  const weightHeads = headsOfWeightRules(program);
  const definitions = new IntList();
  const others = new IntList();
  let lastLine = 1;
  for (const step = new StepCursor(proof.pages); step.next(); ) {
    const { code, line } = step;
    const numbers = step.numbers();
    lastLine = line;
    if (code === StepCode.Add && numbers.length === 0) break;
    lastLine++;
    if (invalid.has(line)) continue;
    if (code === StepCode.Body || code === StepCode.Extend || code === StepCode.Weight) {
      append(definitions, code === StepCode.Body ? StepCode.Extend : code, line, numbers);
    } else if (code === StepCode.Rule || code === StepCode.Support) {
      // A whole disjunctive head, or a subset of a weight body, is not in the implicit completion.
      const wholeHead = code === StepCode.Rule && numbers.length > 2;
      const atom = code === StepCode.Support ? numbers[0] : (numbers.at(1) ?? 0);
      if (!wholeHead && !weightHeads.has(atom)) continue;
      const nogood = numbers.map((number, i) => (i === 0 ? number : -number));
      append(others, StepCode.Add, line, nogood);
    } else append(others, code, line, numbers);
  }
  append(others, StepCode.Add, lastLine, []);
  const asProof = (page: IntList): Proof => new Proof("wasp", proof.file, [page.view()]);
  return { definitions: asProof(definitions), others: asProof(others), lastLine };
}

/** 0 stands for the head of a constraint. */
function headsOfWeightRules(program: Program): Set<number> {
  const heads = new Set<number>();
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (!program.isWeight(rule)) continue;
    const head = program.head(rule);
    for (const atom of head.length > 0 ? head : [0]) heads.add(atom);
  }
  return heads;
}

function rejection(
  { file }: Proof,
  line: number | null,
  code: RejectionCode,
  why: string,
): RejectedProofError {
  const reason = `the empty nogood is ${line === null ? "missing" : "not established"}, and ${why}`;
  return new RejectedProofError({ file, line, step: line === null ? null : "a 0", code, reason });
}

/** Copies a restated log, with a derivation before each lemma that needs one. */
class GapCloser implements StepSink {
  readonly dropped: RepairResult["dropped"] = [];
  /** The lemmas that needed a derivation once an earlier one was dropped. */
  readonly reopened: number[] = [];
  progress: Progress | undefined;
  private readonly options: RepairOptions & { readonly conflicts: number };
  private readonly prover: Prover;
  private readonly output = new ProofBuilder();
  private derivedSteps = 0;
  /** The nogoods that the prover has adopted, and for each the handle of a live copy plus one. */
  private readonly nogoods = new SetTable();
  private readonly latestCopy = new IntMap();
  private readonly earlierCopy = new IntMap();
  /** The log's latest loop, and whether it is also the latest in the output. */
  private loop: Int32Array = new Int32Array(0);
  private loopIsLatest = false;
  private externalBodies: number[] | undefined;

  constructor(program: Program, options: GapCloser["options"]) {
    this.options = options;
    this.prover = new Prover(program);
  }

  /** Takes the prover's steps. */
  step(code: StepCode, numbers: ArrayLike<number>, count?: number): void {
    this.derivedSteps++;
    if (code === StepCode.Loop) this.loopIsLatest = false;
    this.output.step(code, numbers, count);
  }

  /** `claim` is the line of the empty nogood in the input, if it has one. */
  *close({ definitions, others: log }: RestatedLog, claim: number | null): Work<Proof> {
    const { conflicts } = this.options;
    yield* definitions.send(this.output);
    yield* this.prover.start(definitions, this);
    const total = Object.values(log.counts()).reduce((sum, count) => sum + count);
    for (let step = new StepCursor(log.pages), done = 0; step.next(); done++) {
      const { code, line } = step;
      const numbers = step.numbers();
      this.progress = { phase: "repairing", unit: "steps", done, total };
      if (done % 64 === 0) yield;
      if (code === StepCode.Add) {
        const before = this.derivedSteps;
        const status = yield* this.prover.derive(numbers, conflicts);
        // An answer set, at whichever lemma it turns up, shows that the empty nogood is false.
        if (status === "consistent") {
          throw rejection(log, claim, "consistent", "the program has an answer set");
        }
        if (status === "unknown") {
          if (numbers.length === 0) throw rejection(log, claim, "over-budget", this.overBudget);
          this.dropped.push({ line, reason: this.overBudget });
          continue;
        }
        if (this.dropped.length > 0 && this.derivedSteps > before) this.reopened.push(line);
      }
      this.copy(code, numbers);
    }
    return this.output.build("wasp", log.file);
  }

  private get overBudget(): string {
    return `a search of ${this.options.conflicts} conflicts did not derive it`;
  }

  private copy(code: StepCode, numbers: Int32Array): void {
    if (code === StepCode.Loop || code === StepCode.LoopAgain) this.copyLoop(code, numbers);
    else if (code !== StepCode.Delete || this.release(numbers)) this.output.step(code, numbers);
    if (code === StepCode.Add) this.adopt(numbers);
    if (code === StepCode.Unfounded) this.adopt(numbers.subarray(1 + numbers[0]));
  }

  private copyLoop(code: StepCode, numbers: Int32Array): void {
    if (code === StepCode.Loop) {
      this.loop = numbers;
      this.externalBodies = this.prover.externalBodies(numbers);
    }
    if (code === StepCode.Loop || this.loopIsLatest) this.output.step(code, numbers);
    else this.output.step(StepCode.Loop, withFirst(this.loop, numbers[0]));
    this.loopIsLatest = true;
    if (this.externalBodies) this.prover.adoptLoop(numbers[0], this.externalBodies);
  }

  private adopt(numbers: Int32Array): void {
    const nogood = this.nogoods.intern(numbers);
    const handle = this.prover.adopt(this.nogoods.get(nogood));
    this.earlierCopy.set(handle, this.latestCopy.get(nogood));
    this.latestCopy.set(nogood, handle + 1);
  }

  /** Whether a deletion may stay. Leaving one out is always sound. */
  private release(numbers: Int32Array): boolean {
    const nogood = this.nogoods.find(numbers);
    const handle = this.latestCopy.get(nogood) - 1;
    if (handle < 0 || !this.prover.release(handle)) return false;
    this.latestCopy.set(nogood, this.earlierCopy.get(handle));
    return true;
  }
}
