// Takes proof steps, into a page as model/proof.ts lays it out; see ../proofs/proof-parser.ts.
import { CR, fieldEnd, fieldValue, LF, NO_NUMBER, SPACE } from "./numbers";

// The first words of the memory are results.
/** The end of the steps in the page, how many they are, and whether all are `l` steps. */
const PAGE_END: usize = 0;
const STEPS: usize = 4;
const ENDS_IN_LOOP: usize = 8;
/** If the line after them is plain too, its length, and how many numbers follow an empty header. */
const LINE_LENGTH: usize = 12;
const COUNT: usize = 16;

const HEADER: usize = 12;
const ADD = 3;
const DELETE = 5;
const LOOP_AGAIN = 9;

/** The code of a step that may have any literals as long as it has some, or else -1. */
function simpleCode(letter: i32): i32 {
  if (letter === 0x61) return ADD;
  if (letter === 0x64) return DELETE;
  return letter === 0x62 ? 0 : letter === 0x63 ? 1 : letter === 0x73 ? 2 : letter === 0x65 ? 4 : -1;
}

/** Stores the numbers after the letter, of which only the last is 0. Gives the line's end, or 0. */
function plainLine(line: usize, numbers: usize, isDeletion: bool): usize {
  let at = line + 1;
  let out = numbers;
  let value = 1;
  while (load<u8>(at) === SPACE && value !== 0) {
    const start = at + 1;
    at = inline.always(fieldEnd(start));
    value = inline.always(fieldValue(start, at));
    if (value === NO_NUMBER) return 0;
    store<i32>(out, value);
    out += 4;
  }
  if (value === 0) {
    if (load<u8>(at - 2) !== SPACE) return 0;
    out -= 4;
  } else if (isDeletion && value % 10 === 0) store<i32>(out - 4, load<i32>(out - 4) / 10);
  else return 0;
  if (load<u8>(at) === CR) at++;
  store<i32>(COUNT, (out - numbers) / 4);
  return load<u8>(at) === LF ? at + 1 : 0;
}

/** How many bytes agree from `a` and `b` on, up to `limit`. */
function commonLength(a: usize, b: usize, limit: usize): usize {
  for (let i: usize = 0; i < limit; i += 8) {
    const difference = load<u64>(a + i) ^ load<u64>(b + i);
    if (difference !== 0) return min(limit, i + <usize>(ctz(difference) >> 3));
  }
  return limit;
}

function same(a: usize, b: usize, length: usize): bool {
  return commonLength(a, b, length) === length;
}

/**
 * If the `length` bytes at `line` are those at `previous` with the first number and one other
 * exchanged, the new first number, and otherwise 0. The checker trusts this. `previous` must be a
 * plain `l` line of that length:
 *
 *     previous:  l X middle Y rest
 *     line:      l Y middle X rest
 */
function swappedFirst(previous: usize, line: usize, length: usize): i32 {
  // The two sizes take in the space after the number.
  const sizeX = fieldEnd(previous + 2) - previous - 1;
  const sizeY = fieldEnd(line + 2) - line - 1;
  if (sizeX + sizeY + 2 >= length) return 0;
  if (!same(previous, line, 2) || load<u8>(line + 1 + sizeY) !== SPACE) return 0;
  const oldMiddle = previous + 2 + sizeX;
  const newMiddle = line + 2 + sizeY;
  let middle = commonLength(oldMiddle, newMiddle, length - 2 - sizeX - sizeY);
  while (middle > 0 && load<u8>(oldMiddle + middle - 1) !== SPACE) middle--;
  const rest = sizeX + middle + sizeY + 2;
  const swapped =
    same(oldMiddle + middle, line + 2, sizeY) &&
    same(newMiddle + middle, previous + 2, sizeX) &&
    same(previous + rest, line + rest, length - rest);
  return swapped ? fieldValue(line + 2, line + 1 + sizeY) : 0;
}

function endStep(step: usize, code: i32, line: i32, count: i32): usize {
  store<i32>(step, code);
  store<i32>(step, line, 4);
  store<i32>(step, count, 8);
  return step + HEADER + 4 * count;
}

/**
 * Takes steps from `start` on, which is on line `line`, and gives the end of the last. If a plain
 * `l` line ends at `start`, `loopLength` is its length, and otherwise 0.
 */
export function takeSteps(
  start: usize,
  end: usize,
  page: usize,
  line: i32,
  loopLength: usize,
): usize {
  let at = start;
  let steps = 0;
  for (; loopLength > 0 && at + loopLength <= end; steps++, at += loopLength) {
    const first = swappedFirst(at - loopLength, at, loopLength);
    if (first === 0) break;
    store<i32>(page + HEADER, first);
    page = endStep(page, LOOP_AGAIN, line + steps, 1);
  }
  store<i32>(ENDS_IN_LOOP, 1);
  store<usize>(LINE_LENGTH, 0);
  for (; at < end; steps++) {
    const code = inline.always(simpleCode(load<u8>(at)));
    const next = plainLine(at, page + HEADER, code === DELETE);
    if (next === 0) break;
    if (code < 0 || load<i32>(COUNT) === 0) {
      store<usize>(LINE_LENGTH, next - at);
      break;
    }
    page = inline.always(endStep(page, code, line + steps, load<i32>(COUNT)));
    store<i32>(ENDS_IN_LOOP, 0);
    at = next;
  }
  store<usize>(PAGE_END, page);
  store<i32>(STEPS, steps);
  return at;
}
