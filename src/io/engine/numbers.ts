// Decimal numbers, several digits at a time and without a branch on their length or sign, which are
// as good as random. A word holds one digit in each byte, the first in the lowest.

export const LF = 10;
export const CR = 13;
export const SPACE = 32;
const MINUS = 45;
const ZERO = 48;
/** What `fieldValue` gives for anything else than an integer of at most nine digits. */
export const NO_NUMBER = i32.MIN_VALUE;
/** 1 in every byte, in every 16 bits, and in both halves. */
const BYTES: u64 = u64.MAX_VALUE / 0xff;
const PAIRS: u64 = u64.MAX_VALUE / 0xffff;
const HALVES: u64 = u64.MAX_VALUE / 0xffffffff;

/** The end of the field at `start`: any one byte, and up to eight digits. */
export function fieldEnd(start: usize): usize {
  const word = load<u64>(start, 1) ^ (ZERO * BYTES);
  // A carry out of a byte that is no digit spoils only later bytes.
  const others = (word | (word + (0x80 - 10) * BYTES)) & (0x80 * BYTES);
  return start + 1 + <usize>(ctz(others) >> 3);
}

export function fieldValue(start: usize, end: usize): i32 {
  const first = <u32>load<u8>(start);
  const isNegative = first === MINUS;
  const count = end - start - <usize>isNegative;
  if (<bool>(<i32>(count === 0) | (<i32>!isNegative & <i32>(first - ZERO > 9)))) return NO_NUMBER;
  // The last eight bytes, less those before the digits.
  const before = <u64>(64 - 8 * min<usize>(count, 8));
  const digits = load<u64>(end - 8) & ((0xf * BYTES) << before);
  const pairs = (10 * digits + (digits >> 8)) & (0xff * PAIRS);
  const halves = (100 * pairs + (pairs >> 16)) & (0xffff * HALVES);
  let value = <i32>(10_000 * halves + (halves >> 32));
  if (count === 9) value += 100_000_000 * (first - ZERO);
  return select(-value, value, isNegative);
}

/** The four digits of each number below 10,000. It lies below the caller's part of the memory. */
const QUADS: usize = 1024;

export function fillQuads(): void {
  for (let n: u32 = 0; n < 10_000; n++) {
    const digits =
      (n / 1000) | (((n / 100) % 10) << 8) | (((n / 10) % 10) << 16) | ((n % 10) << 24);
    store<u32>(4 * n, digits, QUADS);
  }
}

/** The eight digits of a number below 10^8. */
function digitsOf(value: u32): u64 {
  const high = value / 10_000;
  const low = value - 10_000 * high;
  return <u64>load<u32>(4 * high, QUADS) | ((<u64>load<u32>(4 * low, QUADS)) << 32);
}

/** Stores a number and a space, and gives their end. It may spoil up to eight bytes after that. */
export function putField(start: usize, value: i32): usize {
  store<u8>(start, MINUS);
  const at = start + (value >>> 31);
  const size = <u32>abs(value);
  if (size >= 100_000_000) return putLongField(at, size);
  const digits = inline.always(digitsOf(size));
  const zeros = ctz(digits | ((<u64>1) << 56)) >> 3;
  store<u64>(at, (digits | (ZERO * BYTES)) >> (8 * zeros));
  store<u8>(at + 8 - <usize>zeros, SPACE);
  return at + 9 - <usize>zeros;
}

function putLongField(start: usize, size: u32): usize {
  const at = putField(start, size / 100_000_000) - 1;
  store<u64>(at, digitsOf(size % 100_000_000) | (ZERO * BYTES));
  store<u8>(at + 8, SPACE);
  return at + 9;
}
