import { LimitError } from "../../../base/errors.js";
import { IntList, type Ints } from "../../../base/int-list.js";
import { IntMap } from "../../../base/int-map.js";
import { MAX_ATOM } from "../../../base/limits.js";
import type { TheoryView } from "../../../kernel/index.js";
import { VariableKind } from "../../../kernel/index.js";
import { withFirst } from "../../../model/proof.js";
import { StepCode, type StepSink } from "../../../model/steps.js";
import type { WeightBody } from "../../../model/weight-body.js";

/**
 * Writes steps over internal literals. Each variable gets its number, and the step that defines it,
 * when it is first mentioned. A subclass says what that step is.
 */
export abstract class ProofNames {
  protected readonly theory: TheoryView;
  protected readonly sink: StepSink;
  private readonly numbers = new IntMap();
  private readonly buffer = new IntList();
  private largest: number;

  /** Fresh numbers lie above `largest`. */
  constructor(theory: TheoryView, sink: StepSink, largest: number) {
    this.theory = theory;
    this.sink = sink;
    this.largest = largest;
  }

  /** Writes whatever defines the variable, and returns the literal that then stands for it. */
  protected abstract define(variable: number): number;

  /** The internal literals that `define` will ask for. */
  protected operands(variable: number): Ints {
    const { variables, bodies, counting } = this.theory;
    const kind = variables.kind(variable);
    if (kind === VariableKind.Body) return bodies.table.get(bodies.flat(variables.ref(variable)));
    if (kind === VariableKind.Count) return counting.inequalityOf(variable)?.literals ?? [];
    return kind === VariableKind.Extension ? bodies.table.get(variables.ref(variable)) : [];
  }

  literal(literal: number): number {
    const variable = Math.abs(literal);
    if (this.numbers.get(variable) === 0) this.defineWithOperands(variable);
    return literal < 0 ? -this.numbers.get(variable) : this.numbers.get(variable);
  }

  literals(literals: Ints): number[] {
    return Array.from(literals, (literal) => this.literal(literal));
  }

  /** Writes an `a` or `d` step. */
  nogood(code: StepCode, literals: Int32Array, start = 0, end: number = literals.length): void {
    const { buffer, numbers } = this;
    buffer.clear();
    buffer.reserve(end - start);
    const { data } = buffer;
    for (let i = start; i < end; i++) {
      const sign = literals[i] >> 31;
      const number = numbers.get((literals[i] ^ sign) - sign);
      if (number === 0) {
        this.sink.step(code, this.literals(literals.subarray(start, end)));
        return;
      }
      data[i - start] = (number ^ sign) - sign;
    }
    this.sink.step(code, data, end - start);
  }

  fresh(): number {
    if (this.largest === MAX_ATOM) throw new LimitError(`a new variable would pass ${MAX_ATOM}`);
    return ++this.largest;
  }

  /** Writes a `b` or `e` step over numbers, and returns its variable. */
  conjunction(code: StepCode, name: number, members: readonly number[]): number {
    this.sink.step(code, [name].concat(members));
    return name;
  }

  /** Writes a `w` or `k` step over internal literals, and returns its variable. */
  protected weightStep(name: number, body: WeightBody, code: StepCode = StepCode.Weight): number {
    const pairs = body.literals.flatMap((literal, i) => [this.literal(literal), body.weights[i]]);
    this.sink.step(code, [name, body.bound].concat(pairs));
    return name;
  }

  /** Definitions can nest a million deep, so they wait on a stack of our own. */
  private defineWithOperands(root: number): void {
    const waiting = [root];
    while (waiting.length > 0) {
      const variable = waiting[waiting.length - 1];
      const before = waiting.length;
      if (this.numbers.get(variable) === 0) {
        for (const operand of this.operands(variable)) {
          if (this.numbers.get(Math.abs(operand)) === 0) waiting.push(Math.abs(operand));
        }
        if (waiting.length > before) continue;
        this.numbers.set(variable, this.define(variable));
      }
      waiting.pop();
    }
  }
}

/** Writes `l` steps, storing a set once for a run of steps over it. */
export class LoopSteps {
  private readonly sink: StepSink;
  private latest: unknown;

  constructor(sink: StepSink) {
    this.sink = sink;
  }

  /** `key` is the same for the same set, and `atoms` is asked only when it changes. */
  write(first: number, key: unknown, atoms: () => readonly number[]): void {
    if (key === this.latest) this.sink.step(StepCode.LoopAgain, [first]);
    else this.sink.step(StepCode.Loop, withFirst(atoms(), first));
    this.latest = key;
  }
}
