// The weight propagator.
//
// "v holds exactly when the true literals weigh k or more" is two constraints of one shape: while a
// guard holds, the false terms may weigh at most an allowance. With guard v the terms are the literals
// and the allowance is their total minus k; with guard not-v they are the complements, and it is k - 1.
//
// A constraint is its slack (the allowance minus the propagated false terms, 64 bits), the allowance
// (64 bits), id, guard, term count, a used flag, the end of the stack, and the terms as (literal,
// weight), heaviest first. Then comes the stack: the propagated false terms, in the order they came.
// `occurrences` lists (constraint, weight) under each term, and with weight 0 under the guard's
// complement.
import {
  assign,
  coreWatches,
  encode,
  FALSE,
  HAS_OCCURRENCES,
  occurrences,
  positionOf,
  TRUE,
  trailAt,
  truthOf,
} from "./assignment";
import { allocate, endOf, pushPair, reserve, setEnd, startOf, VECTOR } from "./memory";

export const TERMS: usize = 40;
export let anyWeights: bool = false;
/** The propagated false literals that had occurrences, in the order of the trail. */
const accounted = memory.data(16);

export function allowanceOf(constraint: usize): i64 {
  return load<i64>(constraint, 8);
}

export function weightIdOf(constraint: usize): u32 {
  return load<u32>(constraint, 16);
}

export function weightAt(pair: usize): i64 {
  return load<u32>(pair, 4) as i64;
}

export function guardOf(constraint: usize): u32 {
  return load<u32>(constraint, 20);
}

/** Also the start of the stack. */
export function termsEnd(constraint: usize): usize {
  return constraint + TERMS + (load<u32>(constraint, 24) << 3);
}

export function stackEnd(constraint: usize): usize {
  return load<usize>(constraint, 32);
}

export function secondOf(pair: usize): usize {
  return pair + TERMS + (load<u32>(pair, 24) << 4);
}

/** Accounts for a term that turned false, and returns the slack. The guard comes with weight 0. */
function falsify(constraint: usize, literal: u32, weight: i64): i64 {
  const end = stackEnd(constraint);
  if (weight) {
    store<i64>(end, (weight << 32) | literal);
    store<usize>(constraint, end + 8, 32);
    store<i64>(constraint, load<i64>(constraint) - weight);
  }
  return load<i64>(constraint);
}

/** Sets the used flag, and returns whether it was clear. */
export function firstUse(constraint: usize): bool {
  const first = !load<u32>(constraint, 28);
  store<u32>(constraint, 1, 28);
  return first;
}

/** Makes the pair for `v k l1 w1 ...`, when every assigned literal has been propagated. */
export function createWeightBody(id: u32, numbers: usize, count: u32): usize {
  const terms = (count - 2) >> 1;
  const bound = load<i32>(numbers, 4) as i64;
  let total: i64 = 0;
  for (let i: u32 = 0; i < terms; i++) total += load<i32>(numbers + (i << 3), 12);
  const pair = allocate(2 * (TERMS + (terms << 4)));
  initialize(pair, id, numbers, terms, 0, total - bound);
  initialize(secondOf(pair), id, numbers, terms, 1, bound - 1);
  anyWeights = true;
  return pair;
}

function initialize(at: usize, id: u32, numbers: usize, terms: u32, flip: u32, allowed: i64): void {
  const guard = encode(load<i32>(numbers)) ^ flip;
  store<i64>(at, allowed, 8);
  store<u32>(at, id, 16);
  store<u32>(at, guard, 20);
  store<u32>(at, terms, 24);
  store<u32>(at, 0, 28);
  store<i64>(at, allowed);
  store<usize>(at, termsEnd(at), 32);
  for (let i: u32 = 0; i < terms; i++) {
    const literal = encode(load<i32>(numbers + (i << 3), 8)) ^ flip;
    const weight = load<u32>(numbers + (i << 3), 12);
    store<u32>(at + (i << 3), literal, TERMS);
    store<u32>(at + (i << 3), weight, TERMS + 4);
    addOccurrence(literal, at, weight);
    if (truthOf(literal) === FALSE) falsify(at, literal, weight);
  }
  addOccurrence(guard ^ 1, at, 0);
}

function addOccurrence(literal: u32, constraint: usize, weight: u32): void {
  pushPair(occurrences + literal * VECTOR, constraint, weight);
  store<bool>(coreWatches + literal * VECTOR, true, HAS_OCCURRENCES);
}

/** Takes back the latest constraint that is still in place. */
export function removeConstraint(constraint: usize): void {
  for (let term = constraint + TERMS; term < termsEnd(constraint); term += 8) {
    dropLastOccurrence(load<u32>(term));
  }
  dropLastOccurrence(guardOf(constraint) ^ 1);
}

function dropLastOccurrence(literal: u32): void {
  const list = occurrences + literal * VECTOR;
  setEnd(list, endOf(list) - 8);
}

/** Assigns what the constraint implies. Returns true on a conflict. */
export function propagateConstraint(constraint: usize): bool {
  const guard = guardOf(constraint);
  const slack = load<i64>(constraint);
  if (slack < 0) {
    if (truthOf(guard) === 0) assign(guard ^ 1, constraint + 1);
    return truthOf(guard) === TRUE;
  }
  if (truthOf(guard) !== TRUE) return false;
  const end = termsEnd(constraint);
  for (let term = constraint + TERMS; term < end && weightAt(term) > slack; term += 8) {
    if (truthOf(load<u32>(term)) === 0) assign(load<u32>(term), constraint + 1);
  }
  return false;
}

/** Accounts for a stretch of the trail in every constraint, even past a conflict. Returns that, or 0. */
export function propagateWeights(from: u32, to: u32): usize {
  reserve(accounted, (to - from) << 2);
  const first = endOf(accounted);
  let last = first;
  for (let position = from; position < to; position++) {
    const literal = trailAt(position) ^ 1;
    store<u32>(last, literal);
    last += load<u8>(coreWatches + literal * VECTOR, HAS_OCCURRENCES) << 2;
  }
  setEnd(accounted, last);
  let conflict: usize = 0;
  for (let next = first; next < last; next += 4) {
    const literal = load<u32>(next);
    const list = occurrences + literal * VECTOR;
    for (let at = startOf(list), end = endOf(list); at < end; at += 8) {
      const constraint = load<usize>(at);
      const slack = inline.always(falsify(constraint, literal, weightAt(at)));
      if (conflict || slack >= weightAt(constraint + TERMS)) continue;
      if (propagateConstraint(constraint)) conflict = constraint + 1;
    }
  }
  return conflict;
}

/** The weight of a term, by way of the shorter of the two lists that have it. */
export function weightIn(constraint: usize, literal: u32): i64 {
  const list = occurrences + literal * VECTOR;
  for (
    let at = startOf(list), term = constraint + TERMS;
    term < termsEnd(constraint);
    at += 8, term += 8
  ) {
    if (load<u32>(term) === literal) return weightAt(term);
    if (at === endOf(list)) break;
    if (load<usize>(at) === constraint) return weightAt(at);
  }
  return 0;
}

/** Takes back the literals past the first `size` of the trail. */
export function undoWeights(size: u32): void {
  while (endOf(accounted) > startOf(accounted)) {
    const literal = load<u32>(endOf(accounted) - 4);
    if (positionOf(literal) < size) return;
    setEnd(accounted, endOf(accounted) - 4);
    const list = occurrences + literal * VECTOR;
    for (let at = startOf(list), end = endOf(list); at < end; at += 8) {
      const constraint = load<usize>(at);
      store<i64>(constraint, load<i64>(constraint) + weightAt(at));
      if (weightAt(at)) store<usize>(constraint, stackEnd(constraint) - 8, 32);
    }
  }
}
