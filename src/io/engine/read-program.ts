// Takes rules, names and minimize statements; see ../programs/plain-lines.ts.
import { DirectiveKind, RuleFlag, Section } from "./layout";
import { CR, fieldEnd, fieldValue, LF, NO_NUMBER, SPACE } from "./numbers";

// The memory starts with two words for each array of Program and Directives: where its entry 0
// would be, and its length. Only the entries that are added here exist. The text is bytes.
const FLAGS: usize = 0;
const OFFSETS: usize = 8;
const DATA: usize = 16;
const KINDS: usize = 24;
const ENDS: usize = 32;
const INTS: usize = 40;
const TEXT: usize = 48;
/** Then comes the largest atom in the lines that were taken. */
const LARGEST: usize = 56;

let at: usize = 0;
let inputEnd: usize = 0;
let isPlain = true;
let largest = 0;

function lengthOf(list: usize): i32 {
  return load<i32>(list, 4);
}

function setLength(list: usize, length: i32): void {
  store<i32>(list, length, 4);
}

function put(list: usize, index: i32, word: i32): void {
  store<i32>(load<usize>(list) + 4 * index, word);
}

/** Adds entries that are yet to be put, and gives the index of the first. */
function extend(list: usize, count: i32): i32 {
  const first = lengthOf(list);
  setLength(list, first + count);
  return first;
}

function push(list: usize, word: i32): void {
  inline.always(put(list, inline.always(extend(list, 1)), word));
}

function demand(condition: bool): void {
  if (!condition) isPlain = false;
}

function accept(byte: i32): bool {
  if (load<u8>(at) !== byte) return false;
  at++;
  return true;
}

function field(start: usize): i32 {
  const end = inline.always(fieldEnd(start));
  const value = inline.always(fieldValue(start, end));
  if (value === NO_NUMBER) isPlain = false;
  else at = end;
  return value;
}

function integer(): i32 {
  // Types and counts nearly always have one digit.
  const start = at;
  const word = load<u32>(start) & 0xffffff;
  const digit = rotr(word - 0x203020, 8);
  if (digit < 10) {
    at = start + 2;
    return digit;
  }
  if ((word & 0xff) === SPACE) return inline.always(field(start + 1));
  isPlain = false;
  return 0;
}

function atLeast(least: i32): i32 {
  const value = integer();
  demand(value >= least);
  return value;
}

/** A count for which the input is long enough, so that the lists are too. */
function count(): i32 {
  const value = atLeast(0);
  demand(value <= <i32>(inputEnd - at) / 2);
  return isPlain ? value : 0;
}

function noted(literal: i32): i32 {
  demand(literal !== 0);
  largest = max(largest, abs(literal));
  return literal;
}

/** So many atoms, of which the first few are negated. */
function atoms(list: usize, size: i32, negative: i32): void {
  demand(negative <= size);
  const first = inline.always(extend(list, size));
  for (let i = 0; i < size && isPlain; i++) {
    const atom = inline.always(noted(inline.always(atLeast(1))));
    inline.always(put(list, first + i, select(-atom, atom, i < negative)));
  }
}

function literals(list: usize): void {
  for (let i = count(); i > 0 && isPlain; i--) push(list, inline.always(noted(integer())));
}

function endsLine(): bool {
  inline.always(accept(CR));
  demand(inline.always(accept(LF)));
  return isPlain;
}

function endRule(bodyStart: i32, flags: i32): void {
  if (!endsLine()) return;
  inline.always(push(OFFSETS, bodyStart));
  inline.always(push(OFFSETS, lengthOf(DATA)));
  inline.always(push(FLAGS, flags));
}

function endDirective(literalsStart: i32, kind: DirectiveKind): void {
  if (!endsLine()) return;
  push(ENDS, literalsStart);
  push(ENDS, lengthOf(INTS));
  push(ENDS, lengthOf(TEXT));
  push(KINDS, kind);
}

function aspifRule(): void {
  const head = atLeast(0);
  atoms(DATA, count(), 0);
  const start = lengthOf(DATA);
  const body = atLeast(0);
  demand(head <= 1 && body <= 1);
  if (body === 0) literals(DATA);
  else {
    const bound = integer();
    const size = count();
    extend(DATA, 2 * size);
    for (let i = 0; i < size && isPlain; i++) {
      put(DATA, start + i, noted(integer()));
      put(DATA, start + size + i, atLeast(0));
    }
    push(DATA, bound);
  }
  endRule(start, head * RuleFlag.Choice + body * RuleFlag.Weight);
}

function smodelsRule(type: i32): void {
  const hasWeights = type === 2 || type === 5;
  demand(type === 1 || type === 3 || type === 8 || hasWeights);
  const heads = type === 3 || type === 8 ? count() : 1;
  demand(heads > 0);
  atoms(DATA, heads, 0);
  const start = lengthOf(DATA);
  let bound = type === 5 ? atLeast(0) : 0;
  const size = count();
  const negative = atLeast(0);
  if (type === 2) bound = atLeast(0);
  atoms(DATA, size, negative);
  if (hasWeights) {
    for (let i = 0; i < size && isPlain; i++) push(DATA, type === 2 ? 1 : atLeast(0));
    push(DATA, bound);
  }
  endRule(start, hasWeights ? RuleFlag.Weight : type === 3 ? RuleFlag.Choice : 0);
}

function aspifMinimize(): void {
  push(INTS, integer());
  const size = count();
  const weights = extend(INTS, 2 * size);
  for (let i = 0; i < size && isPlain; i++) {
    put(INTS, weights + size + i, noted(integer()));
    put(INTS, weights + i, integer());
  }
  endDirective(weights + size, DirectiveKind.Minimize);
}

/** Its priority is its position, and no other directive comes before it. */
function smodelsMinimize(): void {
  integer();
  push(INTS, lengthOf(KINDS));
  const size = count();
  const weights = extend(INTS, size);
  atoms(INTS, size, atLeast(0));
  for (let i = 0; i < size && isPlain; i++) put(INTS, weights + i, atLeast(0));
  endDirective(weights + size, DirectiveKind.Minimize);
}

/** Takes a space and a name without controls: so many bytes, or with -1 the rest of the line. */
function name(length: i32): void {
  demand(accept(SPACE));
  const start = at;
  const target = load<usize>(TEXT) + lengthOf(TEXT);
  let size = 0;
  for (; size !== length && <i32>load<u8>(start + size) >= SPACE; size++) {
    store<u8>(target + size, load<u8>(start + size));
  }
  at = start + size;
  demand(size > 0 && (length < 0 || size === length));
  demand(load<u8>(start) !== SPACE && load<u8>(at - 1) !== SPACE);
  extend(TEXT, size);
}

function statement(section: i32): void {
  const first = field(at);
  const start = lengthOf(INTS);
  if (section === Section.SmodelsNames) {
    demand(first > 0);
    push(INTS, noted(first));
    name(-1);
    endDirective(start, DirectiveKind.Output);
  } else if (section === Section.SmodelsRules) {
    if (first === 6) smodelsMinimize();
    else smodelsRule(first);
  } else if (first === 1) aspifRule();
  else if (first === 2) aspifMinimize();
  else if (first === 4 && section !== Section.AspifRules) {
    name(atLeast(1));
    literals(INTS);
    endDirective(start, DirectiveKind.Output);
  } else isPlain = false;
}

/** Takes lines from `start` on, and gives the end of the last. */
export function takeStatements(section: i32, start: usize, end: usize): usize {
  inputEnd = end;
  isPlain = true;
  largest = 0;
  at = start;
  while (true) {
    const line = at;
    const data = lengthOf(DATA);
    const ints = lengthOf(INTS);
    const text = lengthOf(TEXT);
    store<i32>(LARGEST, largest);
    statement(section);
    if (isPlain) continue;
    setLength(DATA, data);
    setLength(INTS, ints);
    setLength(TEXT, text);
    return line;
  }
}
