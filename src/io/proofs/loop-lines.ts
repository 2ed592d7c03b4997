// Recognizes an `l` line over the same set as the line before it. The checker trusts the answer,
// so both tests here are exact.
import * as ascii from "../bytes/ascii.js";

const { SPACE, ZERO } = ascii;

/** How many bytes agree from `a` and `b` on, up to `limit`. */
function commonLength(view: DataView, a: number, b: number, limit: number): number {
  let i = 0;
  while (i + 4 <= limit && view.getInt32(a + i, true) === view.getInt32(b + i, true)) i += 4;
  while (i < limit && view.getUint8(a + i) === view.getUint8(b + i)) i++;
  return i;
}

function same(view: DataView, a: number, b: number, length: number): boolean {
  return commonLength(view, a, b, length) === length;
}

/**
 * If the `length` bytes at `line` are those at `previous` with the first number and one other
 * exchanged, the new first number, and otherwise 0. `previous` must be a valid `l` line of that
 * length with single spaces:
 *
 *     previous:  l X middle Y rest
 *     line:      l Y middle X rest
 */
export function swappedFirst(
  view: DataView,
  previous: number,
  line: number,
  length: number,
): number {
  if (view.getUint8(line + 1) !== SPACE) return 0;
  let first = 0;
  // The two sizes take in the space after the number.
  let sizeY = 1;
  for (; ; sizeY++) {
    const digit = view.getUint8(line + 1 + sizeY) - ZERO;
    if (digit === SPACE - ZERO) break;
    if (digit < 0 || digit > 9 || sizeY > 9) return 0;
    first = first * 10 + digit;
  }
  let sizeX = 1;
  while (view.getUint8(previous + 1 + sizeX) > SPACE) sizeX++;
  const room = length - 2 - sizeX - sizeY;
  if (room <= 0) return 0;
  const oldMiddle = previous + 2 + sizeX;
  const newMiddle = line + 2 + sizeY;
  let middle = commonLength(view, oldMiddle, newMiddle, room);
  while (middle > 0 && view.getUint8(oldMiddle + middle - 1) !== SPACE) middle--;
  const rest = 2 + sizeX + middle + sizeY;
  const swapped =
    same(view, oldMiddle + middle, line + 2, sizeY) &&
    same(view, newMiddle + middle, previous + 2, sizeX) &&
    same(view, previous + rest, line + rest, length - rest);
  return swapped ? first : 0;
}

/** The numbers of the latest `Loop` step, for lines that the byte comparison cannot settle. */
export class LoopSet {
  private numbers: Int32Array = new Int32Array(0);
  private sum = 0;
  private sorted = false;

  /** Whether these are the same numbers in some order. If not, they become the set. */
  repeats(numbers: Int32Array, comparable: boolean): boolean {
    let sum = 0;
    for (let i = 0; i < numbers.length; i++) sum = (sum + numbers[i]) | 0;
    const copy = numbers.slice();
    const likely = comparable && sum === this.sum && copy.length === this.numbers.length;
    if (likely) {
      if (!this.sorted) this.numbers.sort();
      this.sorted = true;
      if (copy.sort().every((number, i) => number === this.numbers[i])) return true;
    }
    this.numbers = copy;
    this.sum = sum;
    this.sorted = likely;
    return false;
  }
}
