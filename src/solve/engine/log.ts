// Spells clauses and axioms as proof steps, naming each body when it is first mentioned.
//
// `steps` holds whole steps, each as its code, a count and that many numbers, until the host takes
// them. Invariant: nothing here affects the search.
import {
  axiomLiterals,
  axiomSize,
  CONSTRAINT,
  DEFINITION,
  HOSTED,
  originOf,
  RESOLVENT,
  RULE,
  STATED,
  SUPPORT,
  setMark,
} from "./axioms";
import { EXCERPT, membersOf, numbers, sizeOf, traits, WEIGHTED } from "./bodies";
import { Clause } from "./clauses";
import { across, links, NO_LINK, proofLiteral } from "./equivalences";
import { List, list, Table } from "./memory";
import { Loop } from "./unfounded";

// As in model/steps.ts, but for the negative ones.
const BODY_STEP = 0;
const RULE_STEP = 1;
const SUPPORT_STEP = 2;
export const ADD_STEP = 3;
const EXTEND_STEP = 4;
export const DELETE_STEP = 5;
const LOOP_STEP = 6;
const UNFOUNDED_STEP = 7;
/** Asks the host for the steps of a hosted axiom. */
const HOST_STEP = -1;
/** In a traced log, for a lemma's `a` step: its id, a count, that many antecedents, its numbers. */
export const LEMMA_NOTE = -2;
/** The id of a lemma that other steps than such lemmas may need. */
export const KEEP_NOTE = -3;

/** Throws in the host. */
declare function outOfNumbers(): void;

export const steps = list<i32>();
let isLogging = false;
let isTraced = false;
export let isFullDialect = false;
let lastNumber = 0;
export let lastId = 0;
/** The step being written. Definitions that it needs overtake it. */
const step = list<i32>();

export function startLog(full: bool, traced: bool, last: i32): void {
  isLogging = true;
  isTraced = traced;
  isFullDialect = full;
  lastNumber = last;
}

export function freshNumber(): i32 {
  if (lastNumber === i32.MAX_VALUE) outOfNumbers();
  return ++lastNumber;
}

function send(code: i32): void {
  steps.pushPair(code, step.length);
  for (let i = 0; i < step.length; i++) steps.push(step[i]);
  step.length = 0;
}

/** The number of a literal of the proof. */
export function spell(literal: i32): i32 {
  const variable = literal >> 1;
  if (numbers[variable] === 0) name(variable);
  return literal & 1 ? -numbers[variable] : numbers[variable];
}

function name(body: i32): void {
  assert(body > 0 && !(traits[body] & WEIGHTED));
  numbers[body] = freshNumber();
  const isExcerpt = (traits[body] & EXCERPT) !== 0;
  const source = isExcerpt ? membersOf(body)[0] >> 1 : body;
  steps.pushPair(isFullDialect ? BODY_STEP : EXTEND_STEP, sizeOf(source) + i32(!isExcerpt));
  steps.push(numbers[body]);
  for (let i = 0; i < sizeOf(source); i++) {
    const member = membersOf(source)[i];
    if (!isExcerpt || member !== membersOf(body)[1]) steps.push(spell(member));
  }
}

/** An `a` or `d` step for a clause of search literals. */
export function logClause(code: i32, literals: Table<i32>, size: i32): void {
  if (!isLogging) return;
  for (let i = 0; i < size; i++) {
    step.push(spell(proofLiteral(literals[i] ^ 1)));
  }
  send(code);
}

/** `antecedents` are the ids of the lemmas that it was derived from. */
export function logLemma(lemma: Clause, antecedents: List<i32>): void {
  if (isTraced) {
    lemma.id = ++lastId;
    step.pushPair(lemma.id, antecedents.length);
    for (let i = 0; i < antecedents.length; i++) step.push(antecedents[i]);
  }
  logClause(isTraced ? LEMMA_NOTE : ADD_STEP, lemma.literals, lemma.size);
  if (lemma.size < 2) logKept(lemma);
}

/** Has the proof keep a lemma for as long as the search does. */
export function logKept(clause: Clause): void {
  if (!clause.id) return;
  step.push(clause.id);
  send(KEEP_NOTE);
  clause.id = 0;
}

export function restartIds(): void {
  lastId = 0;
}

/** Brings an axiom into the proof, with the links by which its literals imply the search's. */
export function logAxiom(axiom: i32): void {
  state(axiom);
  for (let i = 0; i < axiomSize(axiom); i++) link(axiomLiterals(axiom)[i]);
}

export function link(literal: i32): void {
  for (let from = literal; links[from] !== NO_LINK; ) {
    const axiom = links[from];
    links[from] = NO_LINK;
    state(axiom);
    from = across(axiom, from);
  }
}

function state(axiom: i32): void {
  const origin = originOf(axiom);
  if (!setMark(axiom, STATED) || !isLogging) return;
  if (!isFullDialect && origin !== HOSTED && origin !== RESOLVENT) return;
  const literals = axiomLiterals(axiom);
  const size = axiomSize(axiom);
  if (origin === DEFINITION) spell(literals[0]);
  else if (origin === RULE || origin === SUPPORT) {
    for (let i = 0; i < size; i++) step.push(spell(literals[i] & ~1));
    send(origin === RULE ? RULE_STEP : SUPPORT_STEP);
  } else if (origin === CONSTRAINT) {
    const body = freshNumber();
    step.push(body);
    for (let i = 0; i < size; i++) step.push(spell(literals[i] ^ 1));
    send(BODY_STEP);
    step.push(body);
    if (literals[size]) step.push(numbers[literals[size]]);
    send(RULE_STEP);
  } else if (origin === HOSTED) {
    step.push(literals[size]);
    send(HOST_STEP);
  } else if (origin === RESOLVENT && literals[size + 2]) {
    for (let i = 0; i < size; i++) step.push(spell(literals[i] ^ 1));
    send(ADD_STEP);
  }
}

export function logLoop(loop: Loop, first: i32): void {
  if (!isLogging) return;
  step.push(numbers[first]);
  for (let i = 0; i < loop.size; i++)
    if (loop.atoms[i] !== first) step.push(numbers[loop.atoms[i]]);
  send(LOOP_STEP);
}

/** A `u` step for a clause of atom literals, or without the loop the deletion of its nogood. */
export function logUnfounded(loop: Loop | null, clause: List<i32>): void {
  if (loop) {
    step.push(loop.size);
    for (let i = 0; i < loop.size; i++) step.push(numbers[loop.atoms[i]]);
  }
  for (let i = 0; i < clause.length; i++) step.push(spell(clause[i] ^ 1));
  send(loop ? UNFOUNDED_STEP : DELETE_STEP);
}
