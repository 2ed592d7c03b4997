// A reduced ordered BDD by the interval method (Abío, Nieuwenhuis, Oliveras, Rodríguez-Carbonell
// and Mayer-Eichberger). A node on level i says "the literals from i on reach k". It says the same
// for a whole interval of k, and is shared by all of them.
//
// The literals come heaviest first, and a sum that ignores its heaviest literal ignores the lighter
// ones too. So a node that is not constant depends on its own literal, and none is ever redundant.
import type { WeightBody } from "../../../model/weight-body.js";
import type { CircuitBuilder } from "./circuit.js";

const TRUE = -1;
const FALSE = -2;

interface Node {
  /** An operand of the circuit, or `TRUE` or `FALSE`. */
  readonly operand: number;
  /** The interval, with both ends. */
  readonly least: number;
  readonly most: number;
}

/** A node being made, with its branches as far as they are known. */
interface Pending {
  readonly need: number;
  taken: Node | undefined;
  skipped: Node | undefined;
}

/** The body must be neither always true nor always false. */
export function encodeBdd({ weights, bound }: WeightBody, builder: CircuitBuilder): number {
  const rest = new Float64Array(weights.length + 1);
  for (let i = weights.length - 1; i >= 0; i--) rest[i] = rest[i + 1] + weights[i];
  const levels = weights.map(() => new Level());
  const find = (level: number, need: number): Node | undefined => {
    if (need <= 0) return { operand: TRUE, least: -Infinity, most: 0 };
    if (need > rest[level]) return { operand: FALSE, least: rest[level] + 1, most: Infinity };
    return levels[level].find(need);
  };

  // The path from the root is kept by hand, because it is as long as the body.
  const path: Pending[] = [{ need: bound, taken: undefined, skipped: undefined }];
  for (;;) {
    const level = path.length - 1;
    const weight = weights[level];
    const pending = path[level];
    pending.taken ??= find(level + 1, pending.need - weight);
    pending.skipped ??= pending.taken && find(level + 1, pending.need);
    const { need, taken, skipped } = pending;
    if (!taken || !skipped) {
      path.push({ need: taken ? need : need - weight, taken: undefined, skipped: undefined });
      continue;
    }
    const node = {
      operand: choose(builder, level, taken.operand, skipped.operand),
      least: Math.max(taken.least + weight, skipped.least),
      most: Math.min(taken.most + weight, skipped.most),
    };
    if (level === 0) return node.operand;
    levels[level].add(node);
    path.pop();
    const parent = path[level - 1];
    if (parent.taken) parent.skipped = node;
    else parent.taken = node;
  }
}

/** `skipped` implies `taken`, so its term can do without the negated input. */
function choose(builder: CircuitBuilder, input: number, taken: number, skipped: number): number {
  if (taken === TRUE && skipped === FALSE) return input;
  builder.term(taken === TRUE ? [input] : [input, taken]);
  if (skipped !== FALSE) builder.term([skipped]);
  return builder.endGate();
}

/** A level can hold most of a million nodes, so it is cut into runs that are cheap to insert into. */
const LONGEST_RUN = 256;

/** The nodes of one level, whose intervals are disjoint, in order. */
class Level {
  /** Three numbers a node: least, most, operand. */
  private readonly runs: number[][] = [[]];
  /** For each run but the first, the start of its first interval. */
  private readonly borders: number[] = [];

  find(need: number): Node | undefined {
    const run = this.runs[countUpTo(this.borders, 1, need)];
    const at = 3 * (countUpTo(run, 3, need) - 1);
    if (at < 0 || run[at + 1] < need) return undefined;
    return { operand: run[at + 2], least: run[at], most: run[at + 1] };
  }

  add({ operand, least, most }: Node): void {
    const index = countUpTo(this.borders, 1, least);
    const run = this.runs[index];
    run.splice(3 * countUpTo(run, 3, least), 0, least, most, operand);
    if (run.length < 3 * LONGEST_RUN) return;
    const upper = run.splice(run.length / 2);
    this.runs.splice(index + 1, 0, upper);
    this.borders.splice(index, 0, upper[0]);
  }
}

/** How many of the ascending keys, which lie `stride` apart, are at most `key`. */
function countUpTo(keys: readonly number[], stride: number, key: number): number {
  let low = 0;
  let high = keys.length / stride;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keys[stride * middle] <= key) low = middle + 1;
    else high = middle;
  }
  return low;
}
