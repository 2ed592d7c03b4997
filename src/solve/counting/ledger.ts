// Writes the counting steps. A definition waits until a step mentions its variable, and the step
// behind a nogood of the search until a conflict uses that nogood. Most never come up.
import { IntList, type Ints } from "../../base/int-list.js";
import { StepCode, type StepSink } from "../../model/steps.js";
import type { WeightBody } from "../../model/weight-body.js";
import type { Engine } from "../engine.js";

/** A literal of a `k` or `w` variable, and its multiplier. */
export type Premise = readonly [number: number, multiplier: number];

interface Definition {
  readonly code: StepCode;
  readonly bound: number;
  readonly literals: Ints;
  readonly weights?: Ints;
}

/** Literals here are the proof's signed numbers, unless they are said to be the engine's. */
export class Ledger {
  readonly engine: Engine;
  private readonly sink: StepSink | undefined;
  private readonly waiting = new Map<number, Definition>();
  /** For each hosted nogood, the length of its `p` step and then its numbers. */
  private readonly hosted = new IntList();

  constructor(engine: Engine, sink: StepSink | undefined) {
    this.engine = engine;
    this.sink = sink;
    engine.onTicket = (at) => {
      const { data } = this.hosted;
      this.logSum(data.subarray(at + 1, at + 1 + data[at]));
    };
  }

  /** The number of a literal of the engine that is an atom's or a counter's. */
  readonly spell = (literal: number): number => this.engine.calls.spell(literal);

  /** A new variable for "the weights of the true literals reach the bound". They default to 1. */
  define(bound: number, literals: Ints, weights?: Ints): number {
    return this.postpone({ code: StepCode.Count, bound, literals, weights });
  }

  /** A name for a weight body of the program. */
  name(body: WeightBody): number {
    return this.postpone({ code: StepCode.Weight, ...body });
  }

  /** Logs a `p` step. */
  sum(premises: readonly Premise[], others: readonly number[] = []): void {
    this.logSum([premises.length, ...premises.flat(), ...others]);
  }

  /** Logs an `a` step. */
  lemma(nogood: readonly number[]): void {
    for (const literal of nogood) this.state(literal);
    this.sink?.step(StepCode.Add, nogood);
  }

  /** Gives the search a nogood of the engine's literals, which is that of this `p` step. */
  host(nogood: Ints, premises: readonly Premise[], others: readonly number[]): void {
    const { hosted } = this;
    this.engine.given(nogood).addHostedNogood(hosted.length);
    if (!this.sink) return;
    hosted.push(1 + 2 * premises.length + others.length);
    hosted.push(premises.length);
    for (const premise of premises) hosted.pushAll(premise);
    hosted.pushAll(others);
  }

  /**
   * Derives a new variable for "more of the literals are true than of the counts", and returns it.
   * It must be RUP that some literal is true, and count i must stand for i + 2 of them or more.
   */
  exceeds(literals: readonly number[], counts: readonly number[] = []): number {
    const negated = counts.map((count) => -count);
    const claim = this.define(1 + counts.length, [...literals, ...negated]);
    for (let i = counts.length - 1; i >= 0; i--) {
      this.sum([once(-claim), once(counts[i])], negated.slice(i + 1));
    }
    for (const literal of literals) this.sum([once(-claim)], [literal, ...negated]);
    this.lemma([-claim]);
    return claim;
  }

  private postpone(definition: Definition): number {
    const number = this.engine.calls.freshNumber();
    if (this.sink) this.waiting.set(number, definition);
    return number;
  }

  private logSum(numbers: Ints): void {
    const end = 2 * numbers[0];
    for (let i = 1; i < numbers.length; i += i < end ? 2 : 1) this.state(numbers[i]);
    this.sink?.step(StepCode.Sum, numbers);
  }

  /** Without recursion, as a counter can count the outputs of another to any depth. */
  private state(literal: number): void {
    const { waiting } = this;
    for (const path = [Math.abs(literal)]; path.length > 0; ) {
      const height = path.length;
      const number = path[height - 1];
      const definition = waiting.get(number);
      for (const each of definition?.literals ?? []) {
        if (waiting.has(Math.abs(each))) path.push(Math.abs(each));
      }
      if (path.length > height) continue;
      path.pop();
      if (!definition) continue;
      const { code, bound, literals, weights } = definition;
      const step = [number, bound];
      for (let i = 0; i < literals.length; i++) step.push(literals[i], weights?.[i] ?? 1);
      this.sink?.step(code, step);
      waiting.delete(number);
    }
  }
}

export function once(literal: number): Premise {
  return [literal, 1];
}
