// Clark's completion as a checker has it, less the clauses that can never matter.
//
// Invariant: unit propagation on these axioms yields nothing that it would not yield in a checker
// with a variable for every body and slack propagation for weight bodies.
import {
  addBinary,
  addInequality,
  addUnit,
  axioms,
  CONSTRAINT,
  closeAxiom,
  DEFINITION,
  IMPLICIT,
  openAxiom,
  RULE,
  SUPPORT,
} from "./axioms";
import {
  addAtoms,
  clearGathered,
  EXCERPT,
  gather,
  gathered,
  HIDDEN,
  membersOf,
  newVariable,
  sizeOf,
  takeBody,
  traits,
  WEIGHTED,
} from "./bodies";
import { Groups } from "./graph";
import { List, list, Table } from "./memory";
import {
  atoms,
  bodyEnd,
  bodyStart,
  data,
  dataLength,
  encode,
  headSize,
  headStart,
  isChoice,
  isWeight,
  literalOf,
  readSum,
  ruledOut,
  rules,
  TRUE,
  terms,
  totalWeight,
  weightOf,
} from "./program";

const WIDE = 16;

/** For each head atom of each rule in turn, its induced body, or 0 if the rule is a constraint. */
export const inducedBodies = list<i32>();
/** The variable of each weight rule's body, in order. */
export const sums = list<i32>();

export function startCompletion(assumed: List<i32>): void {
  addAtoms();
  inducedBodies.reserve(rules);
  axioms.reserve(min(1 << 27, 4 * dataLength + 4 * atoms));
  addUnit(TRUE, IMPLICIT);
  for (let i = 0; i < assumed.length; i++) {
    if (assumed[i] < 0) ruledOut[-assumed[i]] = true;
    addUnit(encode(assumed[i]), IMPLICIT);
  }
}

export function addRule(rule: i32): void {
  const start = headStart(rule);
  const end = bodyStart(rule);
  const choice = isChoice(rule);
  const sum = isWeight(rule) ? addSum(rule) : 0;
  if (start === end && (choice || sum)) {
    if (!choice) addUnit(2 * sum + 1, IMPLICIT);
  } else if (!choice && !sum && (start === end || (start + 1 === end && ruledOut[data[start]]))) {
    addConstraint(rule, start === end ? 0 : data[start]);
    if (start < end) inducedBodies.push(0);
  } else if (!choice && !sum && isWide(rule)) addWideDisjunction(rule);
  else {
    let body = 0;
    for (let i = start; i < end; i++) {
      if (!choice || !body) body = inducedBody(rule, sum, data[i]);
      inducedBodies.push(body);
    }
  }
}

function gatherBody(rule: i32): void {
  for (let i = bodyStart(rule), end = bodyEnd(rule); i < end; i++) gather(encode(data[i]));
}

/** Constraints are most of a typical large program, and their bodies need no variable. */
function addConstraint(rule: i32, head: i32): void {
  gatherBody(rule);
  const axiom = openAxiom();
  for (let i = 0; i < gathered.length; i++) axioms.push(gathered[i] ^ 1);
  closeAxiom(axiom, CONSTRAINT);
  axioms.push(head);
  clearGathered();
}

/** With many head atoms, none of which is repeated or negated in the body. */
function isWide(rule: i32): bool {
  const width = headSize(rule);
  if (width < WIDE) return false;
  gatherBody(rule);
  const size = gathered.length + width;
  for (let i = headStart(rule); i < bodyStart(rule); i++) gather(2 * data[i] + 1);
  const isPlain = gathered.length === size;
  clearGathered();
  return isPlain;
}

/**
 * In linear space. The first induced body is complete, which is enough to enforce the rule. Each
 * other one only implies its literals, along two chains of hidden variables: for the head atoms
 * after its own, and for those before it and the body.
 */
function addWideDisjunction(rule: i32): void {
  const start = headStart(rule);
  const end = bodyStart(rule);
  const shift = inducedBodies.length - start;
  inducedBodies.push(inducedBody(rule, 0, data[start]));
  gatherBody(rule);
  for (let i = start; i < end; i++) gather(2 * data[i] + 1);
  const whole = newVariable(HIDDEN | WEIGHTED);
  let before = newVariable(HIDDEN | WEIGHTED);
  for (let i = end; i < bodyEnd(rule); i++) addBinary(2 * before + 1, encode(data[i]), IMPLICIT);
  for (let i = start + 1; i < end; i++) {
    before = chain(before, data[i - 1]);
    gather(2 * whole);
    gather(2 * data[i] + 1);
    inducedBodies.push(newVariable(HIDDEN | EXCERPT));
    addBinary(2 * inducedBodies[shift + i] + 1, 2 * before, DEFINITION);
  }
  for (let i = end - 2, after = 0; i > start; i--) {
    after = chain(after, data[i + 1]);
    addBinary(2 * inducedBodies[shift + i] + 1, 2 * after, DEFINITION);
  }
}

/** A new variable that implies the previous one, if any, and that the atom is false. */
function chain(previous: i32, atom: i32): i32 {
  const link = newVariable(HIDDEN | WEIGHTED);
  if (previous) addBinary(2 * link + 1, 2 * previous, IMPLICIT);
  addBinary(2 * link + 1, 2 * atom + 1, IMPLICIT);
  return link;
}

/** The rule's body, with the other atoms of a disjunctive head negated. */
function inducedBody(rule: i32, sum: i32, atom: i32): i32 {
  for (let i = headStart(rule); i < bodyStart(rule) && !isChoice(rule); i++) {
    if (data[i] !== atom) gather(2 * data[i] + 1);
  }
  if (sum && gathered.length === 0) return sum;
  if (sum) gather(2 * sum);
  else gatherBody(rule);
  const known = traits.length;
  const body = sum ? newVariable(HIDDEN | WEIGHTED) : takeBody();
  if (body >= known) defineConjunction(body, sum ? IMPLICIT : DEFINITION);
  return body;
}

export function defineConjunction(body: i32, origin: i32): void {
  const literals = membersOf(body);
  const size = sizeOf(body);
  for (let i = 0; i < size; i++) addBinary(2 * body + 1, literals[i], origin);
  const axiom = openAxiom();
  axioms.push(2 * body);
  for (let i = 0; i < size; i++) axioms.push(literals[i] ^ 1);
  closeAxiom(axiom, origin);
}

function addSum(rule: i32): i32 {
  const body = newVariable(HIDDEN | WEIGHTED);
  const bound = readSum(rule);
  addImplication(2 * body, 0, bound);
  addImplication(2 * body + 1, 1, totalWeight() - bound + 1);
  sums.push(body);
  return body;
}

/** Clauses stand in for the inequality wherever they propagate exactly as its slack does. */
function addImplication(condition: i32, sign: i32, degree: i64): void {
  if (degree <= 0) return;
  const total = totalWeight();
  const lightest = total > 0 ? weightOf(terms[terms.length - 1]) : 0;
  if (total < degree) addUnit(condition ^ 1, IMPLICIT);
  else if (lightest >= degree) {
    const axiom = openAxiom();
    axioms.push(condition ^ 1);
    for (let i = 0; i < terms.length; i++) axioms.push(literalOf(terms[i]) ^ sign);
    closeAxiom(axiom, IMPLICIT);
  } else if (total - lightest < degree) {
    for (let i = 0; i < terms.length; i++) {
      addBinary(condition ^ 1, literalOf(terms[i]) ^ sign, IMPLICIT);
    }
  } else addInequality(condition, sign, degree);
}

/** Ties each atom to its bodies, once all rules are in. */
export function finishCompletion(): void {
  /** Twice each induced body, plus one if its rule is a choice. */
  const byAtom = Groups.create(atoms + 1);
  while (byAtom.wantsPass()) {
    for (let rule = 0, next = 0; rule < rules; rule++) {
      for (let i = headStart(rule); i < bodyStart(rule); i++) {
        const body = inducedBodies[next++];
        if (body) byAtom.add(data[i], 2 * body + i32(isChoice(rule)));
      }
    }
  }
  for (let atom = 1; atom <= atoms; atom++) {
    const start = byAtom.starts[atom];
    completeAtom(atom, byAtom.items.from(start), byAtom.starts[atom + 1] - start);
  }
  byAtom.free();
}

function completeAtom(atom: i32, entries: Table<i32>, count: i32): void {
  let plain = true;
  for (let i = 0; i < count; i++) if (traits[entries[i] >> 1] & WEIGHTED) plain = false;
  for (let i = 0; i < count; i++) {
    if (!(entries[i] & 1)) addBinary(entries[i] ^ 1, 2 * atom, plain ? RULE : IMPLICIT);
  }
  if (ruledOut[atom]) return;
  for (let i = 0; i < count; i++) gather(entries[i] & ~1);
  const axiom = openAxiom();
  axioms.push(2 * atom + 1);
  for (let i = 0; i < gathered.length; i++) {
    const body = gathered[i] >> 1;
    axioms.push(2 * body);
    if (gathered.length > 1 && !(traits[body] & WEIGHTED) && sizeOf(body) > 1)
      traits[body] &= ~HIDDEN;
  }
  closeAxiom(axiom, plain ? SUPPORT : IMPLICIT);
  clearGathered();
}
