import { IntList, type Ints } from "../../../base/int-list.js";

/**
 * A monotone circuit over the literals of a weight body. A gate is an OR of terms and a term an AND
 * of operands, so a gate without terms is false and a term without operands is true. As rules, a
 * gate is an atom and each term one rule for it.
 *
 * Operand i is `inputs[i]` if there is one, and otherwise gate `i - inputs.length`. Gates come
 * after their operands. The last gate is the output, and it needs all the others.
 *
 * No gate negates, and a literal and its complement are unrelated inputs. So a positive loop
 * through the body stays positive, and whenever some inputs decide the body, unit propagation
 * carries that to the output.
 */
export interface Circuit {
  readonly inputs: readonly number[];
  readonly gateCount: number;
  readonly termCount: number;
  /** The terms of gate g are those from `gateStarts[g]` to `gateStarts[g + 1]`. */
  readonly gateStarts: Int32Array;
  /** The operands of term t lie in `operands` from `termStarts[t]` to `termStarts[t + 1]`. */
  readonly termStarts: Int32Array;
  readonly operands: Int32Array;
}

/** The heads and body literals of the circuit's rules. A count of rules would favour long ones. */
export function circuitSize(circuit: Circuit): number {
  return circuit.termCount + circuit.operands.length;
}

/**
 * Calls `visit` with each term in order, given a variable for each gate: with the variable of the
 * term's gate, and the term's literals in an array that is reused.
 */
export function forEachTerm(
  { inputs, gateCount, gateStarts, termStarts, operands }: Circuit,
  variableOf: (gate: number) => number,
  visit: (variable: number, literals: readonly number[]) => void,
): void {
  const literals: number[] = [];
  for (let gate = 0; gate < gateCount; gate++) {
    for (let term = gateStarts[gate]; term < gateStarts[gate + 1]; term++) {
      let count = 0;
      for (let i = termStarts[term]; i < termStarts[term + 1]; i++) {
        const operand = operands[i];
        literals[count++] =
          operand < inputs.length ? inputs[operand] : variableOf(operand - inputs.length);
      }
      if (literals.length > count) literals.length = count;
      visit(variableOf(gate), literals);
    }
  }
}

/** Made once, since losing a size contest is routine and a stack trace is costly. */
const TOO_LARGE = new Error("the circuit is larger than allowed");

/** Collects gates: the terms of one, then `endGate`. */
export class CircuitBuilder {
  private readonly inputs: readonly number[];
  private readonly maxSize: number;
  private readonly gateStarts = new IntList();
  private readonly termStarts = new IntList();
  private readonly operands = new IntList();

  private constructor(inputs: readonly number[], maxSize: number) {
    this.inputs = inputs;
    this.maxSize = maxSize;
    this.gateStarts.push(0);
    this.termStarts.push(0);
  }

  /**
   * The circuit that `encode` makes, or nothing as soon as it passes `maxSize`. `encode` returns the
   * output: an input, or its last gate.
   */
  static build(
    inputs: readonly number[],
    maxSize: number,
    encode: (builder: CircuitBuilder) => number,
  ): Circuit | undefined {
    const builder = new CircuitBuilder(inputs, maxSize);
    try {
      const output = encode(builder);
      if (output < inputs.length) builder.gate([output]);
    } catch (error) {
      if (error === TOO_LARGE) return undefined;
      throw error;
    }
    return {
      inputs,
      gateCount: builder.gateStarts.length - 1,
      termCount: builder.termStarts.length - 1,
      gateStarts: builder.gateStarts.view(),
      termStarts: builder.termStarts.view(),
      operands: builder.operands.view(),
    };
  }

  term(operands: Ints): void {
    if (this.termStarts.length + this.operands.length + operands.length > this.maxSize) {
      throw TOO_LARGE;
    }
    this.operands.pushAll(operands);
    this.termStarts.push(this.operands.length);
  }

  /** Returns the gate as an operand. */
  endGate(): number {
    this.gateStarts.push(this.termStarts.length - 1);
    return this.inputs.length + this.gateStarts.length - 2;
  }

  gate(...terms: Ints[]): number {
    for (const term of terms) this.term(term);
    return this.endGate();
  }
}
