// Prints rules and directives. An array is passed as the address that its entry 0 would have, since
// only the entries in question are in memory. See ../programs/write-numeric.ts.
import { DirectiveKind, RuleFlag, Section, wordAt } from "./layout";
import { LF, putField, SPACE } from "./numbers";

/** The values of an external, as aspif numbers them. */
const FREE = 0;
const TRUE = 1;
const RELEASE = 3;

let out: usize = 0;
/** The array that the indices below refer to. */
let words: usize = 0;

function word(index: i32): i32 {
  return wordAt(words, index);
}

function field(value: i32): void {
  if (<u32>value < 10) {
    store<u16>(out, (SPACE << 8) + 48 + value);
    out += 2;
  } else out = inline.always(putField(out, value));
}

function fields(first: i32, second: i32): void {
  inline.always(field(first));
  inline.always(field(second));
}

function list(start: i32, end: i32): void {
  inline.always(field(end - start));
  for (let i = start; i < end; i++) out = inline.always(putField(out, word(i)));
}

function pairs(start: i32, end: i32, weights: i32): void {
  field(end - start);
  for (let i = start; i < end; i++) fields(word(i), word(weights + i - start));
}

function text(bytes: usize, size: i32): void {
  for (let i = 0; i < size; i += 8) store<u64>(out + i, load<u64>(bytes + i));
  store<u8>(out + size, SPACE);
  out += size + 1;
}

/** Turns the last space into a line feed. */
function endLine(): void {
  store<u8>(out - 1, LF);
}

function counts(start: i32, end: i32): void {
  let negative = 0;
  for (let i = start; i < end; i++) negative += word(i) >>> 31;
  fields(end - start, negative);
}

/** The magnitude of one word, from `first` on, for each literal: the negative ones first. */
function bySign(start: i32, end: i32, first: i32): void {
  for (let i = start; i < end; i++) if (word(i) < 0) field(abs(word(first + i - start)));
  for (let i = start; i < end; i++) if (word(i) > 0) field(word(first + i - start));
}

function external(section: i32, atom: i32, value: i32): void {
  fields(section === Section.Aspif ? 5 : value === RELEASE ? 92 : 91, atom);
  // smodels numbers the values the other way round.
  if (section === Section.Aspif) field(value);
  else if (value !== RELEASE) field(2 - value);
}

function aspifRule(flags: i32, head: i32, start: i32, end: i32): void {
  fields(1, flags & RuleFlag.Choice);
  list(head, start);
  if (flags & RuleFlag.Weight) {
    const weights = start + ((end - start) >> 1);
    fields(1, word(end - 1));
    pairs(start, weights, weights);
  } else {
    inline.always(field(0));
    list(start, end);
  }
}

function smodelsRule(flags: i32, head: i32, start: i32, end: i32): void {
  if (flags === 0 && start - head === 1) fields(1, word(head));
  else {
    field(flags & RuleFlag.Choice ? 3 : 8);
    list(head, start);
  }
  inline.always(counts(start, end));
  inline.always(bySign(start, end, start));
}

function smodelsWeightRule(head: i32, start: i32, end: i32): void {
  const weights = start + ((end - start) >> 1);
  let isWeighted = false;
  for (let i = weights; i < end - 1; i++) if (word(i) !== 1) isWeighted = true;
  fields(isWeighted ? 5 : 2, word(head));
  if (isWeighted) field(word(end - 1));
  counts(start, weights);
  if (!isWeighted) field(word(end - 1));
  bySign(start, weights, start);
  if (isWeighted) bySign(start, weights, weights);
}

/** Prints the rules from `first` to `last` at `to`, and gives the end of the text. */
export function putRules(
  section: i32,
  first: i32,
  last: i32,
  to: usize,
  allFlags: usize,
  offsets: usize,
  data: usize,
): usize {
  out = to;
  words = data;
  for (let rule = first; rule < last; rule++) {
    const flags = wordAt(allFlags, rule);
    const head = wordAt(offsets, 2 * rule);
    const start = wordAt(offsets, 2 * rule + 1);
    const end = wordAt(offsets, 2 * rule + 2);
    if (flags & RuleFlag.External)
      external(section, word(head), flags & RuleFlag.Choice ? FREE : TRUE);
    else if (section === Section.Aspif) aspifRule(flags, head, start, end);
    else if (flags & RuleFlag.Weight) smodelsWeightRule(head, start, end);
    else smodelsRule(flags, head, start, end);
    endLine();
  }
  return out;
}

/** Its numbers run from `numbers` to `start`, and its literals from there to `end`. */
function aspifDirective(
  kind: i32,
  numbers: i32,
  start: i32,
  end: i32,
  bytes: usize,
  size: i32,
): void {
  if (kind === DirectiveKind.Output) {
    fields(4, size);
    text(bytes, size);
    list(start, end);
  } else if (kind === DirectiveKind.Minimize) {
    fields(2, word(numbers));
    pairs(start, end, numbers + 1);
  } else if (kind === DirectiveKind.Project) {
    field(3);
    list(start, end);
  } else if (kind === DirectiveKind.Heuristic) {
    fields(7, word(numbers));
    field(word(start));
    fields(word(numbers + 1), word(numbers + 2));
    list(start + 1, end);
  } else if (kind === DirectiveKind.External) external(Section.Aspif, word(start), word(numbers));
  else {
    field(10);
    text(bytes, size);
  }
}

/** The same for those directives that belong in the section. */
export function putDirectives(
  section: i32,
  first: i32,
  last: i32,
  to: usize,
  kinds: usize,
  ends: usize,
  ints: usize,
  texts: usize,
): usize {
  out = to;
  words = ints;
  for (let index = first; index < last; index++) {
    const kind = wordAt(kinds, index);
    const numbers = wordAt(ends, 3 * index + 1);
    const start = wordAt(ends, 3 * index + 3);
    const end = wordAt(ends, 3 * index + 4);
    const textStart = wordAt(ends, 3 * index + 2);
    const size = wordAt(ends, 3 * index + 5) - textStart;
    if (section === Section.Aspif)
      aspifDirective(kind, numbers, start, end, texts + textStart, size);
    else if (section !== Section.SmodelsRules) {
      if (kind !== DirectiveKind.Output) continue;
      field(word(start));
      text(texts + textStart, size);
    } else if (kind === DirectiveKind.Minimize) {
      fields(6, 0);
      counts(start, end);
      bySign(start, end, start);
      bySign(start, end, numbers + 1);
    } else if (kind === DirectiveKind.External) external(section, word(start), word(numbers));
    else continue;
    endLine();
  }
  return out;
}
