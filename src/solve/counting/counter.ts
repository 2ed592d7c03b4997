// A totalizer: a binary tree over some literals, whose nodes have a variable for "j of my literals
// or more are true". Each is defined by a `k` step, so each nogood that ties a node to its halves
// is one `p` step. The tree grows only as far as it is asked to count.
import { type Ledger, once, type Premise } from "./ledger.js";

/** Literals here are the engine's. */
export class Counter {
  readonly size: number;
  /** For 1, 2 and so on. A leaf has its literal. */
  readonly outputs: number[] = [];
  private readonly ledger: Ledger;
  private readonly numbers: Int32Array;
  private readonly halves: Counter[] = [];

  constructor(
    ledger: Ledger,
    literals: Int32Array,
    numbers: Int32Array = literals.map(ledger.spell),
  ) {
    this.ledger = ledger;
    this.size = literals.length;
    this.numbers = numbers;
    if (this.size === 1) this.outputs.push(literals[0]);
    else {
      const middle = this.size >> 1;
      const part = (start: number, end?: number): Counter =>
        new Counter(ledger, literals.subarray(start, end), numbers.subarray(start, end));
      this.halves.push(part(0, middle), part(middle));
    }
  }

  /** The literal for a count from 1 to the size. */
  atLeast(count: number): number {
    while (this.outputs.length < count) this.extend();
    return this.outputs[count - 1];
  }

  private extend(): void {
    const { ledger } = this;
    const [left, right] = this.halves;
    const count = this.outputs.length + 1;
    for (const half of this.halves) half.atLeast(Math.min(count, half.size));
    const output = 2 * ledger.engine.calls.addVariable(ledger.define(count, this.numbers));
    this.outputs.push(output);
    for (let i = Math.max(0, count - right.size); i <= Math.min(count, left.size); i++) {
      this.forbid(output ^ 1, [i, count - i], 0);
    }
    for (let i = Math.max(0, count - 1 - right.size); i <= Math.min(count - 1, left.size); i++) {
      this.forbid(output, [i + 1, count - i], 1);
    }
  }

  /** Rules out the literal together with the halves reaching their counts, or for sign 1 not. */
  private forbid(literal: number, counts: readonly number[], sign: 0 | 1): void {
    const { ledger } = this;
    const nogood = [literal];
    const premises: Premise[] = [once(ledger.spell(literal))];
    const others: number[] = [];
    this.halves.forEach(({ size, outputs }, i) => {
      if (counts[i] === 0 || counts[i] > size) return;
      const part = outputs[counts[i] - 1] ^ sign;
      nogood.push(part);
      if (size === 1) others.push(ledger.spell(part));
      else premises.push(once(ledger.spell(part)));
    });
    ledger.host(nogood, premises, others);
  }
}
