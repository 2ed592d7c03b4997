// Takes the rules and names that grounders write: one statement on a line, single spaces, at most
// nine digits a number. It stops before any other line, which is left to the general reader, as are
// all errors. Reading is over before a JavaScript loop would be compiled, hence WebAssembly.
//
// The memory is a row of equal regions. The first has the input, and each other one a list: its
// length, then its words. See ../plain-lines.ts.

const REGION: usize = 1 << 20;
/** As in Program, with offsets from the start of this call's data. */
const FLAGS: usize = 1 * REGION;
const OFFSETS: usize = 2 * REGION;
const DATA: usize = 3 * REGION;
/** For each output the ends of its condition and its text, then those. The text is bytes. */
const ENDS: usize = 4 * REGION;
const CONDITIONS: usize = 5 * REGION;
const TEXT: usize = 6 * REGION;
memory.grow(<i32>((7 * REGION) >> 16));

const ASPIF = 0;
const SMODELS_RULES = 2;
const SMODELS_NAMES = 3;
const CHOICE = 1;
const WEIGHT = 2;
const SPACE = 32;

let at: usize = 0;
let isPlain = true;

function lengthOf(list: usize): i32 {
  return load<i32>(list);
}

function push(list: usize, word: i32): void {
  store<i32>(list, lengthOf(list) + 1);
  store<i32>(list + 4 * lengthOf(list), word);
}

function demand(condition: bool): void {
  if (!condition) isPlain = false;
}

function digits(): i32 {
  const first = at;
  let next = first;
  let value = 0;
  for (; <u32>load<u8>(next) - 48 < 10; next++) value = 10 * value + load<u8>(next) - 48;
  at = next;
  demand(next - first - 1 < 9);
  return value;
}

function accept(byte: i32): bool {
  if (load<u8>(at) !== byte) return false;
  at++;
  return true;
}

function integer(): i32 {
  demand(accept(SPACE));
  return accept(45) ? -digits() : digits();
}

function atLeast(least: i32): i32 {
  const value = integer();
  demand(value >= least);
  return value;
}

function literal(): i32 {
  const value = integer();
  demand(value !== 0);
  return value;
}

function atoms(count: i32, negative: i32): void {
  demand(negative <= count);
  for (let i = 0; i < count && isPlain; i++) push(DATA, i < negative ? -atLeast(1) : atLeast(1));
}

function literals(list: usize): void {
  for (let i = atLeast(0); i > 0 && isPlain; i--) push(list, literal());
}

function aspifRule(): void {
  const head = atLeast(0);
  atoms(atLeast(0), 0);
  push(OFFSETS, lengthOf(DATA));
  const body = atLeast(0);
  demand(head <= 1 && body <= 1);
  if (body === 0) literals(DATA);
  else {
    const bound = integer();
    const count = atLeast(0);
    demand(<usize>count < REGION / 32);
    const weights = DATA + 4 * (lengthOf(DATA) + count + 1);
    for (let i = 0; i < count && isPlain; i++) {
      push(DATA, literal());
      store<i32>(weights + 4 * i, atLeast(0));
    }
    if (isPlain) store<i32>(DATA, lengthOf(DATA) + count);
    push(DATA, bound);
  }
  endRule(head * CHOICE + body * WEIGHT);
}

function smodelsRule(type: i32): void {
  const hasWeights = type === 2 || type === 5;
  demand(type === 1 || type === 3 || type === 8 || hasWeights);
  atoms(type === 3 || type === 8 ? atLeast(1) : 1, 0);
  push(OFFSETS, lengthOf(DATA));
  let bound = type === 5 ? atLeast(0) : 0;
  const count = atLeast(0);
  const negative = atLeast(0);
  if (type === 2) bound = atLeast(0);
  atoms(count, negative);
  if (hasWeights) {
    for (let i = 0; i < count && isPlain; i++) push(DATA, type === 2 ? 1 : atLeast(0));
    push(DATA, bound);
  }
  endRule(hasWeights ? WEIGHT : type === 3 ? CHOICE : 0);
}

function endRule(flags: i32): void {
  push(OFFSETS, lengthOf(DATA));
  push(FLAGS, flags);
}

/** Takes a space and a name without controls: so many bytes, or with -1 the rest of the line. */
function name(length: i32): void {
  demand(accept(SPACE));
  const start = at;
  while (<i32>(at - start) !== length && <i32>load<u8>(at) >= SPACE) at++;
  const size = <i32>(at - start);
  demand(size > 0 && (length < 0 || size === length));
  demand(isPlain && load<u8>(start) !== SPACE && load<u8>(at - 1) !== SPACE);
  memory.copy(TEXT + 4 + lengthOf(TEXT), start, size);
  store<i32>(TEXT, lengthOf(TEXT) + size);
}

function statement(section: i32): void {
  const first = digits();
  if (section === SMODELS_RULES) smodelsRule(first);
  else if (section !== SMODELS_NAMES && first === 1) aspifRule();
  else {
    demand(section === SMODELS_NAMES ? first > 0 : section === ASPIF && first === 4);
    name(section === SMODELS_NAMES ? -1 : atLeast(1));
    if (section === SMODELS_NAMES) push(CONDITIONS, first);
    else literals(CONDITIONS);
    push(ENDS, lengthOf(CONDITIONS));
    push(ENDS, lengthOf(TEXT));
  }
}

/** Empties the lists, takes lines from `start` on, and gives the end of the last. A 0 ends the input. */
export function take(section: i32, start: usize): usize {
  for (let list = FLAGS; list <= TEXT; list += REGION) store<i32>(list, 0);
  isPlain = true;
  for (at = start; ; ) {
    const line = at;
    const rules = lengthOf(FLAGS);
    const ends = lengthOf(ENDS);
    statement(section);
    accept(13);
    if (isPlain && accept(10)) continue;
    // These two say how much of the other lists counts.
    store<i32>(FLAGS, rules);
    store<i32>(ENDS, ends);
    return line;
  }
}
