// The clauses that variable elimination works on: copies of axioms over open literals of the search,
// each listed under all its literals. Every resolvent becomes an axiom, which knows its two parents.
//
// Invariants: a copy repeats no literal and has no hidden one. Its axiom is dropped when it is.
import { variables } from "./assignment";
import { axioms, closeAxiom, DROPPED, openAxiom, RESOLVENT, setMark } from "./axioms";
import { proofLiteral } from "./equivalences";
import { enlarge, LIST_BYTES, List, list, noTable, release, Table, table } from "./memory";
import { NO_LITERAL } from "./program";

/** Subsumption looks at no more clauses than this for one. */
const MOST_LOOKS = 200;
const HEADER = 3;

@unmanaged
export class Copy {
  /** 0 once it is dropped. */
  axiom: i32;
  size: i32;
  /** One of 32 bits for each variable. */
  signature: i32;

  @inline get literals(): Table<i32> {
    return changetype<Table<i32>>(changetype<usize>(this) + offsetof<Copy>());
  }
}

/** A copy is known by its offset here. */
const copies = list<i32>();
let occurrenceLists: usize = 0;
/** By literal: the copy that was last marked with it, plus one. */
let owners = noTable<i32>();
/** By variable: the latest round in which it gained or lost a clause. */
export let changed = noTable<u8>();
export let round: u8 = 0;
/** The copies before this one have been tried for subsumption. */
let tried = 0;
/** The clause that `resolve` has found. */
export const resolvent = list<i32>();

export function startResolution(): void {
  occurrenceLists = enlarge(0, 0, 2 * variables, LIST_BYTES);
  owners = table<i32>(2 * variables);
  changed = table<u8>(variables);
  copies.reserve(axioms.length);
  round = 0;
}

export function endResolution(): void {
  for (let literal = 0; literal < 2 * variables; literal++) occurrencesOf(literal).free();
  release(occurrenceLists, 2 * variables * LIST_BYTES);
  owners.free(2 * variables);
  changed.free(variables);
  copies.free();
}

/** Valid until the next copy is added. */
export function copyAt(offset: i32): Copy {
  return changetype<Copy>(copies.data.from(offset));
}

/** Some of them may have been dropped. */
function occurrencesOf(literal: i32): List<i32> {
  return changetype<List<i32>>(occurrenceLists + (literal as usize) * LIST_BYTES);
}

export function copiesWith(literal: i32): List<i32> {
  const offsets = occurrencesOf(literal);
  let kept = 0;
  for (let i = 0; i < offsets.length; i++)
    if (copyAt(offsets[i]).axiom) offsets[kept++] = offsets[i];
  offsets.length = kept;
  return offsets;
}

export function addCopy(axiom: i32, literals: List<i32>): void {
  const offset = copies.length;
  let signature = 0;
  for (let i = 0; i < literals.length; i++) {
    signature |= 1 << (literals[i] >> 1);
    occurrencesOf(literals[i]).push(offset);
    changed[literals[i] >> 1] = round;
  }
  copies.pushPair(axiom, literals.length);
  copies.push(signature);
  for (let i = 0; i < literals.length; i++) copies.push(literals[i]);
}

export function dropCopy(offset: i32): void {
  const copy = copyAt(offset);
  setMark(copy.axiom, DROPPED);
  copy.axiom = 0;
  for (let i = 0; i < copy.size; i++) changed[copy.literals[i] >> 1] = round;
}

/** Adds a clause that follows from two axioms. See `RESOLVENT`. */
export function addDerived(literals: List<i32>, first: i32, second: i32, hasMerged: bool): void {
  const axiom = openAxiom();
  for (let i = 0; i < literals.length; i++) axioms.push(proofLiteral(literals[i]));
  closeAxiom(axiom, RESOLVENT);
  axioms.pushPair(first, second);
  axioms.push(i32(hasMerged));
  addCopy(axiom, literals);
}

function mark(offset: i32): void {
  const copy = copyAt(offset);
  for (let i = 0; i < copy.size; i++) owners[copy.literals[i]] = offset + 1;
}

/** Resolves on a literal of the first copy. False if the result always holds. */
export function resolve(first: i32, second: i32, pivot: i32): bool {
  resolvent.length = 0;
  mark(first);
  for (let i = 0, copy = copyAt(second); i < copy.size; i++) {
    const literal = copy.literals[i];
    if (literal === (pivot ^ 1) || owners[literal] === first + 1) continue;
    if (owners[literal ^ 1] === first + 1) return false;
    resolvent.push(literal);
  }
  for (let i = 0, copy = copyAt(first); i < copy.size; i++) {
    if (copy.literals[i] !== pivot) resolvent.push(copy.literals[i]);
  }
  return true;
}

export function addResolvent(first: i32, second: i32, pivot: i32): void {
  if (!resolve(first, second, pivot)) return;
  const hasMerged = resolvent.length < copyAt(first).size + copyAt(second).size - 2;
  addDerived(resolvent, copyAt(first).axiom, copyAt(second).axiom, hasMerged);
}

/** Tries for subsumption each copy that may be a part of one from the previous round. */
export function startRound(): void {
  const previous = round++;
  tried = copies.length;
  for (let offset = 0; offset < tried; offset += HEADER + copyAt(offset).size) {
    const copy = copyAt(offset);
    let i = 0;
    while (i < copy.size && changed[copy.literals[i] >> 1] >= previous) i++;
    if (i === copy.size) subsumeBy(offset);
  }
  subsumeByNew();
}

export function subsumeByNew(): void {
  for (; tried < copies.length; tried += HEADER + copyAt(tried).size) subsumeBy(tried);
}

/** Drops the copies that contain this one, and shortens those that do but for one sign. */
function subsumeBy(offset: i32): void {
  const copy = copyAt(offset);
  if (!copy.axiom) return;
  let rarest = NO_LITERAL;
  let fewest = MOST_LOOKS;
  for (let i = 0; i < copy.size; i++) {
    const literal = copy.literals[i];
    const count = occurrencesOf(literal).length + occurrencesOf(literal ^ 1).length;
    if (count >= fewest) continue;
    rarest = literal;
    fewest = count;
  }
  if (rarest === NO_LITERAL) return;
  mark(offset);
  subsumeAmong(occurrencesOf(rarest), offset);
  subsumeAmong(occurrencesOf(rarest ^ 1), offset);
}

function subsumeAmong(others: List<i32>, offset: i32): void {
  const size = copyAt(offset).size;
  const signature = copyAt(offset).signature;
  for (let next = 0, end = others.length; next < end; next++) {
    const other = copyAt(others[next]);
    if (signature & ~other.signature || !other.axiom || others[next] === offset) continue;
    let same = 0;
    let pivot = NO_LITERAL;
    for (let i = 0; i < other.size; i++) {
      if (owners[other.literals[i]] === offset + 1) same++;
      else if (owners[other.literals[i] ^ 1] === offset + 1) pivot = other.literals[i] ^ 1;
    }
    if (same < size - i32(pivot !== NO_LITERAL)) continue;
    if (same < size) addResolvent(offset, others[next], pivot);
    dropCopy(others[next]);
  }
}
