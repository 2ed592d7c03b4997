// The variables of the proof. Plain bodies with the same literals share one, as in a checker.
//
// A hidden variable is one that no lemma may mention, so the search never decides or learns it.
// These are the bodies with weights, and the plain ones that short-body form leaves without an
// atom. Thus a proof needs no `w` step, and that of a short-body program no `e` step.
//
// Invariants: no conjunction repeats a literal. `slots` is less than half full.
import { list, mix, noTable, Table, table } from "./memory";
import { atoms, rules } from "./program";

export const HIDDEN: u8 = 1;
/** No plain body of the program, so that no `b` step can name it. */
export const WEIGHTED: u8 = 2;
/** An induced body of a wide disjunction: the members of its first member, less its second. */
export const EXCERPT: u8 = 4;

/** By variable. */
export const traits = list<u8>();
/** By variable: its number in the proof, or 0 while it has none. */
export const numbers = list<i32>();
/** The literals of conjunction v are `members` from `starts[v]` to `starts[v + 1]`. */
const starts = list<i32>();
const members = list<i32>();
/** Linear probing over the plain bodies. */
let slots = noTable<i32>();
let mask = 0;
let used = 0;

/** The set at hand, which `gather` fills and `clearGathered` empties. */
export const gathered = list<i32>();
/** By variable: one bit for each of its literals that is gathered. */
const gatheredSigns = list<u8>();

export function addAtoms(): void {
  traits.reserve(atoms + rules + 1);
  numbers.reserve(atoms + rules + 1);
  starts.reserve(atoms + rules + 2);
  starts.push(0);
  for (let atom = 0; atom <= atoms; atom++) numbers[newVariable(0)] = atom;
  mask = 63;
  slots = table<i32>(mask + 1);
}

export function sizeOf(variable: i32): i32 {
  return starts[variable + 1] - starts[variable];
}

export function membersOf(variable: i32): Table<i32> {
  return members.data.from(starts[variable]);
}

function signBit(literal: i32): u8 {
  return (1 + (literal & 1)) as u8;
}

export function isGathered(literal: i32): bool {
  return (gatheredSigns[literal >> 1] & signBit(literal)) !== 0;
}

export function gather(literal: i32): void {
  if (isGathered(literal)) return;
  gatheredSigns[literal >> 1] |= signBit(literal);
  gathered.push(literal);
}

/** Makes `isGathered` false for the literal, which stays in the list. */
export function ungather(literal: i32): void {
  gatheredSigns[literal >> 1] &= ~signBit(literal);
}

export function clearGathered(): void {
  while (gathered.length > 0) gatheredSigns[gathered.pop() >> 1] = 0;
}

/** A variable for the conjunction of what is gathered. */
export function newVariable(trait: u8): i32 {
  for (let i = 0; i < gathered.length; i++) members.push(gathered[i]);
  clearGathered();
  starts.push(members.length);
  traits.push(trait);
  numbers.push(0);
  gatheredSigns.push(0);
  return traits.length - 1;
}

function hashOf(literals: Table<i32>, size: i32): i32 {
  let hash = 0;
  for (let i = 0; i < size; i++) hash += mix(literals[i]);
  return hash;
}

function slotOfGathered(): i32 {
  let slot = hashOf(gathered.data, gathered.length) & mask;
  for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
    if (sizeOf(slots[slot]) !== gathered.length) continue;
    const literals = membersOf(slots[slot]);
    let same = 0;
    while (same < gathered.length && isGathered(literals[same])) same++;
    if (same === gathered.length) break;
  }
  return slot;
}

/** The plain body that has the gathered literals, or 0. */
export function findBody(): i32 {
  return slots[slotOfGathered()];
}

/** The plain body of what is gathered, which may be new. */
export function takeBody(): i32 {
  const slot = slotOfGathered();
  if (slots[slot] !== 0) {
    clearGathered();
    return slots[slot];
  }
  const body = newVariable(HIDDEN);
  slots[slot] = body;
  if (2 * ++used > mask) growSlots();
  return body;
}

/** Once all rules are in. */
export function trimBodies(): void {
  traits.trim();
  numbers.trim();
  starts.trim();
  members.trim();
}

function growSlots(): void {
  slots.free(mask + 1);
  mask = 2 * mask + 1;
  slots = table<i32>(mask + 1);
  for (let body = atoms + 1; body < traits.length; body++) {
    if (traits[body] & (WEIGHTED | EXCERPT)) continue;
    let slot = hashOf(membersOf(body), sizeOf(body)) & mask;
    while (slots[slot] !== 0) slot = (slot + 1) & mask;
    slots[slot] = body;
  }
}
