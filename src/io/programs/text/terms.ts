// The spelling of ground terms, without white space. The reader accepts and the writer produces
// exactly what passes here, which is why any name survives a round trip.
import { MAX_ATOM } from "../../../base/limits.js";
import { BACKSLASH, CR, isDigit, LF, MINUS, QUOTE, ZERO } from "../../bytes/ascii.js";

export const OPEN = 40;
export const CLOSE = 41;
const COMMA = 44;
export const HASH = 35;
const UNDERSCORE = 95;
const PRIME = 39;

/**
 * Bytes past ASCII count as letters, except those that open UTF-8's spaces, arrows and other
 * signs: pasted from a paper, these would otherwise pass unseen as part of a name.
 */
function isLower(byte: number): boolean {
  return (
    (byte >= 97 && byte <= 122) || (byte > 127 && byte !== 0xc2 && byte !== 0xe2 && byte !== 0xef)
  );
}

export function isWordByte(byte: number): boolean {
  return (
    isLower(byte) ||
    (byte >= 65 && byte <= 90) ||
    isDigit(byte) ||
    byte === UNDERSCORE ||
    byte === PRIME
  );
}

export function wordEnd(bytes: Uint8Array, start: number, end = bytes.length): number {
  let at = start;
  while (at < end && isWordByte(bytes[at])) at++;
  return at;
}

/** The offset after the closing quote of the string that opens at `start`, or -1. */
export function stringEnd(bytes: Uint8Array, start: number, end = bytes.length): number {
  let escaped = false;
  for (let at = start + 1; at < end && bytes[at] !== LF && bytes[at] !== CR; at++) {
    if (bytes[at] === QUOTE && !escaped) return at + 1;
    escaped = bytes[at] === BACKSLASH && !escaped;
  }
  return -1;
}

export function isWordAt(bytes: Uint8Array, start: number, end: number, word: string): boolean {
  for (let i = 0; i < word.length; i++) if (bytes[start + i] !== word.charCodeAt(i)) return false;
  return wordEnd(bytes, start, end) === start + word.length;
}

function startsIdentifier(bytes: Uint8Array, start: number, end = bytes.length): boolean {
  let at = start;
  while (at < end && bytes[at] === UNDERSCORE) at++;
  return at < end && isLower(bytes[at]);
}

export function startsVariable(bytes: Uint8Array, at: number): boolean {
  return (
    isWordByte(bytes[at]) &&
    !isDigit(bytes[at]) &&
    bytes[at] !== PRIME &&
    !startsIdentifier(bytes, at)
  );
}

/** The end of the number, string or constant at `start`, or -1. */
function simpleTermEnd(bytes: Uint8Array, start: number, end: number): number {
  if (bytes[start] === QUOTE) return stringEnd(bytes, start, end);
  if (bytes[start] === HASH) {
    const known = isWordAt(bytes, start + 1, end, "inf") || isWordAt(bytes, start + 1, end, "sup");
    return known ? start + 4 : -1;
  }
  if (startsIdentifier(bytes, start, end)) return wordEnd(bytes, start, end);
  let at = start;
  while (at < end && isDigit(bytes[at])) at++;
  return at > start ? at : -1;
}

/**
 * Where the first `end` bytes stop being one ground term, or -1 if they are one. Terms are compared
 * by spelling, so a second spelling of one, as `(1)`, `f()`, `(1,2,)` or `-0`, is a fault too.
 */
export function termFault(bytes: Uint8Array, end = bytes.length): number {
  // The commas so far in the innermost brackets, and in those around them. Arguments count from 2.
  let commas = 0;
  const outer: number[] = [];
  let at = 0;
  for (;;) {
    // Nothing need come before the ")" of "()" and "(1,)".
    const lacksTerm = outer.length > 0 && bytes[at] === CLOSE && commas < 2;
    if (lacksTerm) commas++;
    else {
      const isNegated = bytes[at] === MINUS;
      if (isNegated) at++;
      if (at >= end) return end;
      if (isNegated && [ZERO, QUOTE, HASH].includes(bytes[at])) return at - 1;
      const isTuple = bytes[at] === OPEN;
      const mayTakeArguments = isTuple || startsIdentifier(bytes, at, end);
      const next = isTuple ? at : simpleTermEnd(bytes, at, end);
      if (next < 0) return at;
      at = next;
      if (mayTakeArguments && at < end && bytes[at] === OPEN) {
        outer.push(commas);
        commas = isTuple ? 0 : 2;
        at++;
        continue;
      }
    }
    for (; outer.length > 0 && at < end && bytes[at] === CLOSE; at++) {
      if (commas === 0) return at;
      commas = outer.pop() as number;
    }
    if (outer.length === 0) return at === end ? -1 : at;
    if (at >= end || bytes[at] !== COMMA) return at;
    commas++;
    at++;
  }
}

/** Whether a ground term is an atom, with no classical negation before it. */
export function isAtomTerm(bytes: Uint8Array, start = 0, end = bytes.length): boolean {
  return startsIdentifier(bytes, start, end) && !isWordAt(bytes, start, end, "not");
}

/** gringo prints `not q(_)` with an atom `#p_q(#p)`. */
export function isProjection(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === HASH && bytes[at + 1] === 112 && bytes[at + 2] === UNDERSCORE;
}

/** N for `x_N`, which is how an atom without a name is spelled, and otherwise 0. */
export function unnamedNumber(bytes: Uint8Array, end = bytes.length): number {
  if (end < 3 || bytes[0] !== 120 || bytes[1] !== UNDERSCORE || bytes[2] === ZERO) return 0;
  let number = 0;
  for (let at = 2; at < end; at++) {
    if (!isDigit(bytes[at])) return 0;
    number = number * 10 + (bytes[at] - ZERO);
  }
  return number <= MAX_ATOM ? number : 0;
}

/** The predicate and arity of an atom, as `#show` spells them. */
export function signature(atom: Uint8Array): string {
  const nameEnd = wordEnd(atom, 1);
  let arity = atom.length > nameEnd + 2 ? 1 : 0;
  for (let at = nameEnd, depth = 0; at < atom.length; at++) {
    if (atom[at] === QUOTE) at = stringEnd(atom, at) - 1;
    else if (atom[at] === OPEN) depth++;
    else if (atom[at] === CLOSE) depth--;
    else if (atom[at] === COMMA && depth === 1) arity++;
  }
  return `${Buffer.from(atom.subarray(0, nameEnd)).toString("latin1")}/${arity}`;
}
