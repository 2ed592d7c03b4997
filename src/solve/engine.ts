// The host's side of the search, which is the AssemblyScript module in ./engine. Its variable v has
// the literals 2v (T v) and 2v + 1 (F v). Variable 0 is true, and the atoms of the dense program
// come next.
import { LimitError } from "../base/errors.js";
import { IntList, type Ints } from "../base/int-list.js";
import { MAX_ATOM } from "../base/limits.js";
import { instantiate, wasmModule } from "../base/wasm.js";
import type { Work } from "../base/work.js";
import type { DenseProgram } from "../model/dense.js";
import type { Dialect, StepCode, StepSink } from "../model/steps.js";
import { Spool } from "./spool.js";

export const FALSE = 1;

/** What `run` returns. `Total` is an answer set unless there are head cycles. */
export const Outcome = { Paused: 0, Refuted: 1, Total: 2, TestDue: 3 } as const;

const RULES_PER_CALL = 1 << 14;
const HOST_STEP = -1;

/** A `...List` is the address of a list for `Engine.read`. "The input" is from `Engine.given`. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  reserveProgram(atoms: number, rules: number, length: number): number;
  reserveInput(length: number): number;
  /** The input is the program's assumptions. */
  start(): void;
  addRules(first: number, end: number): void;
  /** Runs the stages of setting up in turn, and says whether there is another. */
  prepare(stage: number, seed: number): boolean;
  startLog(full: boolean, isTraced: boolean, lastNumber: number): void;
  /** By variable, its number in the proof. */
  numberList(): number;
  stepList(): number;
  // To read back a traced log: all its pages as the input, from the last and then from the first.
  endPart(isRefutation: boolean): void;
  readBackward(): void;
  readForward(): void;

  // Before `prepare`, to follow a proof that has definitions of its own.
  /** The variable of each weight rule's body, in order. */
  sumList(): number;
  /** The plain body that has the input as its literals, or 0. This also works later. */
  bodyOf(): number;
  addConjunction(): number;
  nameVariable(variable: number, number: number): void;

  // After `prepare`, and before the first search.
  /** Lets the search do away with variables. Those that `addVariable` makes stay. */
  allowElimination(): void;
  /** After that: so do those of the input. Only these may be used between searches. */
  keep(): void;
  allowShrinking(): void;

  // Between searches.
  putClausesFirst(): void;
  setAssumptions(): void;
  prefer(): void;
  addVariable(number: number): number;
  /** Adds the input as a nogood that the proof has already, and returns a handle. */
  addNogood(isForgettable: boolean): number;
  /** False if the nogood has to stay. */
  removeNogood(handle: number): boolean;
  /** The same for a nogood that `onTicket` logs when it is first used. */
  addHostedNogood(ticket: number): void;
  /** The condition implies that the input, pairs of literal and weight, reaches the degree. */
  addSum(condition: number, degree: number): number;
  raiseDegree(sum: number, amount: number): void;
  freshNumber(): number;
  goToRoot(): void;
  /** For each literal of the input, the equivalent one that the search works with. */
  representativeList(): number;
  /** The nogoods of the plain rules that are over open atoms, each as its size and its literals. */
  nogoodList(): number;
  /** Pairs of a weight body's variable and the number of reasons that it has given. */
  usageList(): number;
  /** The proof's number for a literal. */
  spell(literal: number): number;

  // While searching.
  run(lastConflict: number): number;
  /** Makes `run` return `TestDue` rather than decide beyond this level. */
  setTestLevel(level: number): void;
  currentLevel(): number;
  /** Once the assumptions are propagated, makes the search decide what is near them first. */
  focus(): void;
  /** The input is an unfounded set of atoms, of which one is true. */
  reportUnfounded(): void;
  /** For each literal of the input 1 if it is true, -1 if it is false, and otherwise 0. */
  valueList(): number;
  /** The numbers of the true atoms. */
  answerList(): number;
  coreList(): number;
  /** With head cycles, the address of each atom's cyclic component, and otherwise 0. */
  cyclicComponents(): number;
  conflictCount(): number;
  decisionCount(): number;
  /** A measure of the work done that does not depend on the clock. */
  tickCount(): number;
  hurries(): boolean;
}

export interface LogOptions {
  /** A spool also gets notes on what each lemma was derived from, which `sendNeeded` reads. */
  readonly sink: StepSink;
  readonly dialect: Dialect;
  /** Fresh variables are numbered from above this. */
  readonly lastNumber: number;
}

const IMPORTS = {
  memory: {
    outOfMemory(): never {
      throw new LimitError(
        "the solver is out of memory: it can use 4 GB at most, and less under ulimit -v",
      );
    },
  },
  log: {
    outOfNumbers(): never {
      throw new LimitError(`a new variable would pass ${MAX_ATOM}`);
    },
  },
};

/** The engine's literal for a literal of a dense program. */
export function encode(literal: number): number {
  return literal > 0 ? 2 * literal : 1 - 2 * literal;
}

/** `Array.from` would make an object for each number, and grow the array step by step. */
export function toArray(numbers: Int32Array): number[] {
  return Array.from({ length: numbers.length }, (_, i) => numbers[i]);
}

const scratch = new IntList();

export class Engine {
  readonly calls: Exports = instantiate(wasmModule("solver"), IMPORTS);
  /** Logs the steps of a hosted nogood, without calling the engine. */
  onTicket: ((ticket: number) => void) | undefined;
  private sink: StepSink | undefined;
  private view = new Int32Array(0);

  /** Takes in the rules. `prepare` must follow. */
  *load({ program, numberOf }: Pick<DenseProgram, "program" | "numberOf">): Work {
    const { calls } = this;
    const { flags, offsets, data, maxAtom, ruleCount } = program;
    const at = calls.reserveProgram(maxAtom, ruleCount, data.length) >>> 2;
    this.words.set(flags, at);
    this.words.set(offsets, at + ruleCount);
    this.words.set(data, at + 3 * ruleCount + 1);
    this.given(program.assumptions).start();
    const numbers = this.read(calls.numberList());
    if (numberOf(maxAtom) !== maxAtom) {
      for (let atom = 1; atom <= maxAtom; atom++) numbers[atom] = numberOf(atom);
    }
    for (let rule = 0; rule < ruleCount; rule += RULES_PER_CALL) {
      calls.addRules(rule, Math.min(ruleCount, rule + RULES_PER_CALL));
      yield;
    }
  }

  *prepare(seed = 0, log?: LogOptions): Work {
    this.sink = log?.sink;
    if (log) this.calls.startLog(log.dialect === "full", log.sink instanceof Spool, log.lastNumber);
    for (let stage = 0; this.calls.prepare(stage, seed); stage++) yield;
  }

  /** All of the memory. Any call may replace it. */
  get words(): Int32Array {
    if (this.view.length === 0) this.view = new Int32Array(this.calls.memory.buffer);
    return this.view;
  }

  /** Sets the input of the next call. */
  given(input: Ints): Exports {
    const at = this.calls.reserveInput(input.length) >>> 2;
    this.words.set(input, at);
    return this.calls;
  }

  /** A view that lasts until the next call. */
  read(list: number): Int32Array {
    const { words } = this;
    const start = words[list >>> 2] >>> 2;
    return words.subarray(start, start + words[(list >>> 2) + 1]);
  }

  /** Searches for about a millisecond, and passes on the steps logged. */
  run(lastConflict: number): number {
    const outcome = this.calls.run(lastConflict);
    this.flush();
    return outcome;
  }

  /** Empties the spool into the sink, less the lemmas that neither a refutation nor the search needs. */
  *sendNeeded(spool: Spool, isRefutation: boolean, sink: StepSink): Work {
    this.calls.endPart(isRefutation);
    this.flush();
    for (const page of spool.pages("backward")) {
      this.given(page).readBackward();
      yield;
    }
    for (const page of spool.pages("forward")) {
      this.given(page).readForward();
      this.flush(sink);
      yield;
    }
    spool.clear();
  }

  private flush(sink = this.sink): void {
    if (!sink) return;
    const list = this.calls.stepList();
    const steps = this.read(list);
    this.words[(list >>> 2) + 1] = 0;
    if (sink instanceof Spool && !this.onTicket) sink.append(steps);
    else this.send(steps, sink);
  }

  private send(steps: Int32Array, sink: StepSink): void {
    for (let at = 0; at < steps.length; at += 2 + steps[at + 1]) {
      scratch.clear();
      scratch.pushAll(steps, at + 2, at + 2 + steps[at + 1]);
      if (steps[at] === HOST_STEP) this.onTicket?.(steps[at + 2]);
      else sink.step(steps[at] as StepCode, scratch.data, scratch.length);
    }
  }
}
