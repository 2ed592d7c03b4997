// What a checker has without any lemma, or gets by one step: clauses and inequalities over the
// proof's variables. The search works on simplified copies, and comes back here to log them.
//
// An axiom is known by its offset. It is a header (size, marks, origin), its
// literals, and then what its origin says.
import { list, Table } from "./memory";
import { literalOf, terms, weightOf } from "./program";

/** No step: an assumption, or a part of what the weight propagator has from the start. */
export const IMPLICIT = 0;
/** A `b` step. The clause starts with the body. */
export const DEFINITION = 1;
/** A `c` step. The clause is the body and then the head atom. */
export const RULE = 2;
/** An `s` step. The clause is the atom and then its bodies. */
export const SUPPORT = 3;
/** `b` and `c` for a body that has no variable here. Its false head atom, or 0, follows. */
export const CONSTRAINT = 4;
/**
 * No step. Unless the first literal holds, the weights of the other true ones reach the degree.
 * The weights follow, heaviest first, and then the degree in two words.
 */
export const INEQUALITY = 5;
/** Steps that the host writes, when it is sent the number that follows. */
export const HOSTED = 6;
/**
 * The resolvent of the two axioms that follow, less what level 0 had ruled out. Then comes whether
 * literals merged, in which case it is an `a` step. Otherwise the two propagate as much as it does.
 */
export const RESOLVENT = 7;

/** The proof has its step. */
export const STATED = 8;
/** The proof propagates as much as the search's present copy of it. */
export const INTRODUCED = 16;
/** The search does without it. */
export const DROPPED = 32;
const SIZE_SHIFT = 6;

export const axioms = list<i32>();

export function openAxiom(): i32 {
  axioms.push(0);
  return axioms.length - 1;
}

export function closeAxiom(axiom: i32, origin: i32): void {
  axioms[axiom] = ((axioms.length - axiom - 1) << SIZE_SHIFT) | origin;
}

export function addUnit(literal: i32, origin: i32): void {
  axioms.pushPair((1 << SIZE_SHIFT) | origin, literal);
}

export function addBinary(first: i32, second: i32, origin: i32): void {
  axioms.push((2 << SIZE_SHIFT) | origin);
  axioms.pushPair(first, second);
}

/** Says that the condition implies that `terms`, with each literal XOR `sign`, reach the degree. */
export function addInequality(condition: i32, sign: i32, degree: i64): i32 {
  const axiom = openAxiom();
  axioms.push(condition ^ 1);
  for (let i = 0; i < terms.length; i++) axioms.push(literalOf(terms[i]) ^ sign);
  closeAxiom(axiom, INEQUALITY);
  for (let i = 0; i < terms.length; i++) axioms.push(weightOf(terms[i]) as i32);
  axioms.pushPair(degree as i32, (degree >> 32) as i32);
  return axiom;
}

export function axiomSize(axiom: i32): i32 {
  return axioms[axiom] >>> SIZE_SHIFT;
}

export function originOf(axiom: i32): i32 {
  return axioms[axiom] & 7;
}

/** Valid until the next axiom is added. */
export function axiomLiterals(axiom: i32): Table<i32> {
  return axioms.data.from(axiom + 1);
}

export function nextAxiom(axiom: i32): i32 {
  const size = axiomSize(axiom);
  const origin = originOf(axiom);
  if (origin === INEQUALITY) return axiom + 2 * size + 2;
  if (origin === RESOLVENT) return axiom + size + 4;
  return axiom + size + (origin === CONSTRAINT || origin === HOSTED ? 2 : 1);
}

/** The words after its literals. */
export function appendixOf(axiom: i32): Table<i32> {
  return axiomLiterals(axiom).from(axiomSize(axiom));
}

/** Whether it is a clause that the search needs. */
export function isLive(axiom: i32): bool {
  return originOf(axiom) !== INEQUALITY && !hasMark(axiom, DROPPED);
}

export function hasMark(axiom: i32, mark: i32): bool {
  return (axioms[axiom] & mark) !== 0;
}

/** Says whether the mark is new. */
export function setMark(axiom: i32, mark: i32): bool {
  const isNew = !hasMark(axiom, mark);
  axioms[axiom] |= mark;
  return isNew;
}

export function clearMark(axiom: i32, mark: i32): void {
  axioms[axiom] &= ~mark;
}
