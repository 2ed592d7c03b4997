// The dense program, copied in by the host in the layout of model/program.ts.
//
// Variable v has the literals 2v (T v) and 2v + 1 (F v), and a nogood is kept as the clause of its
// complements. The proof's variables are 0, which is true, the atoms, and then bodies and others.
import { list, noTable, table } from "./memory";

export const TRUE = 0;
export const NO_LITERAL = -1;

export let atoms = 0;
export let rules = 0;
export let dataLength = 0;
export let data = noTable<i32>();
let flags = noTable<i32>();
let offsets = noTable<i32>();
/** By atom: whether the program assumes it false, as smodels does with the head of constraints. */
export let ruledOut = noTable<bool>();

/** Returns where the host puts flags, offsets and data, one after the other. */
export function reserveProgram(maxAtom: i32, ruleCount: i32, length: i32): usize {
  atoms = maxAtom;
  rules = ruleCount;
  dataLength = length;
  flags = table<i32>(3 * rules + 1 + length);
  offsets = flags.from(rules);
  data = offsets.from(2 * rules + 1);
  ruledOut = table<bool>(atoms + 1);
  return changetype<usize>(flags);
}

export function freeProgram(): void {
  flags.free(3 * rules + 1 + dataLength);
}

export function encode(literal: i32): i32 {
  return literal > 0 ? 2 * literal : 1 - 2 * literal;
}

export function isChoice(rule: i32): bool {
  return (flags[rule] & 1) !== 0;
}

export function isWeight(rule: i32): bool {
  return (flags[rule] & 2) !== 0;
}

export function headStart(rule: i32): i32 {
  return offsets[2 * rule];
}

export function headSize(rule: i32): i32 {
  return bodyStart(rule) - headStart(rule);
}

export function bodyStart(rule: i32): i32 {
  return offsets[2 * rule + 1];
}

export function bodyEnd(rule: i32): i32 {
  const end = offsets[2 * rule + 2];
  return isWeight(rule) ? bodyStart(rule) + ((end - bodyStart(rule)) >> 1) : end;
}

/** The sum at hand: each term is the complement of its weight above its literal, to sort by. */
export const terms = list<u64>();

export function term(literal: i32, weight: u32): u64 {
  return ((~weight as u64) << 32) | (literal as u64);
}

export function literalOf(term: u64): i32 {
  return term as i32;
}

export function weightOf(term: u64): i64 {
  return ~((term >> 32) as u32) as i64;
}

export function totalWeight(): i64 {
  let total: i64 = 0;
  for (let i = 0; i < terms.length; i++) total += weightOf(terms[i]);
  return total;
}

/** Puts a weight body in `terms`, in the canonical form of model/weight-body.ts. Returns its bound. */
export function readSum(rule: i32): i64 {
  const bound = max<i64>(0, data[headStart(rule + 1) - 1]);
  const start = bodyStart(rule);
  const end = bodyEnd(rule);
  terms.length = 0;
  for (let i = start; i < end && bound > 0; i++) {
    const weight = data[i + end - start];
    if (weight > 0) terms.push(((encode(data[i]) as u64) << 32) | (weight as u64));
  }
  terms.sort();
  let kept = 0;
  for (let i = 0; i < terms.length; ) {
    const literal = terms[i] >> 32;
    let weight: i64 = 0;
    for (; i < terms.length && terms[i] >> 32 === literal; i++) weight += terms[i] as u32;
    terms[kept++] = term(literal as i32, min(weight, bound) as u32);
  }
  terms.length = kept;
  terms.sort();
  return bound;
}
