import { IntMap } from "../../base/int-map.js";
import { type DenseProgram, denseProgram } from "../../model/dense.js";
import type { Program } from "../../model/program.js";
import { StepCode } from "../../model/steps.js";
import { weightBody, weightBodyKey } from "../../model/weight-body.js";
import { FALSE } from "../search/literals.js";
import { Bodies } from "./bodies.js";

/** The variables of a program and of a proof's valid definitions, by their numbers. */
export class Vocabulary {
  readonly dense: DenseProgram;
  readonly bodies: Bodies;
  /** A number for each variable that a definition names. */
  readonly named = new Map<number, number>();
  lastNumber: number;
  private readonly variables = new IntMap();
  private sums: Map<string, number> | undefined;

  constructor(program: Program) {
    this.dense = denseProgram(program);
    this.bodies = new Bodies(this.dense.program);
    this.lastNumber = program.maxAtom;
  }

  /** Takes in a `b`, `e` or `w` step. */
  define(code: number, numbers: Int32Array): void {
    const rest = numbers.subarray(1);
    const variable = code === StepCode.Weight ? this.sum(rest) : this.conjunction(rest);
    this.variables.set(numbers[0], variable);
    this.named.set(variable, numbers[0]);
    this.lastNumber = Math.max(this.lastNumber, numbers[0]);
  }

  isDefined(number: number): boolean {
    return this.variables.get(number) !== 0;
  }

  /** A number that is neither defined nor in the program is an atom without rules. */
  literal(number: number): number {
    const variable = this.variables.get(Math.abs(number)) || this.dense.atomOf(Math.abs(number));
    return (variable === 0 ? FALSE : 2 * variable) ^ (number < 0 ? 1 : 0);
  }

  private conjunction(numbers: Int32Array): number {
    const literals = Array.from(numbers, (number) => this.literal(number));
    return this.bodies.find(literals) || this.bodies.extend(literals);
  }

  private sum(numbers: Int32Array): number {
    this.sums ??= new Map([...this.bodies.sums].map(([body, sum]) => [weightBodyKey(sum), body]));
    const literals = numbers
      .filter((_, i) => i % 2 === 1)
      .map((number) => Math.sign(number) * (this.literal(number) >> 1));
    const weights = numbers.filter((_, i) => i > 0 && i % 2 === 0);
    const sum = weightBody(literals, weights, numbers[0]);
    return this.sums.get(weightBodyKey(sum)) ?? this.bodies.addSum(sum);
  }
}
