// Copies axioms into the search: over its literals, and without what level 0 has settled.
//
// Invariants: all this happens on level 0. Literals merge only if the proof can restate the clause,
// and so name them all. Once `violated` is set it stays, and no clause is freed.
import { resizeAnalysis } from "./analyze";
import {
  capacity,
  hidden,
  level,
  NO_REASON,
  resizeAssignment,
  trailSize,
  values,
  variables,
} from "./assignment";
import {
  axiomLiterals,
  axiomSize,
  axioms,
  clearMark,
  DROPPED,
  INEQUALITY,
  INTRODUCED,
  isLive,
  nextAxiom,
  originOf,
  setMark,
} from "./axioms";
import { clearGathered, gather, gathered, HIDDEN, isGathered, traits } from "./bodies";
import {
  attachAndAssert,
  Clause,
  Entries,
  entriesOf,
  freeClause,
  GARBAGE,
  isReason,
  newClause,
  PENDING,
  propagateClauses,
  resizeWatches,
  sweep,
  watchesOf,
} from "./clauses";
import { representatives, searchLiterals } from "./equivalences";
import { enforce, newInequality, resizeOccurrences } from "./inequalities";
import { allocate, list, mix, outOfMemory, release } from "./memory";
import { addCandidate, resizeOrder } from "./order";
import { atoms } from "./program";
import { keepReasons, resizeReasons } from "./reasons";

/** A conflict on level 0. */
export let violated = NO_REASON;
/** With an odd seed, the build that asserts does early what small tests would never come to. */
export let isHasty = false;
let loaded = 0;
export const literals = list<i32>();
/** The copies of axioms that are watched. */
const clauses = list<Clause>();
/** The block with the entries of all short clauses. */
let entryBlock: usize = 0;
let entryBytes: usize = 0;
const units = list<i32>();

export function noteConflict(conflict: usize): void {
  if (!violated) violated = conflict;
}

/** Makes room for the representatives that are new. */
export function addVariables(): void {
  const first = variables;
  const old = capacity;
  resizeAssignment(representatives.length);
  if (capacity > old) {
    resizeWatches(old, capacity);
    resizeOccurrences(old, capacity);
    resizeReasons(old, capacity);
    resizeAnalysis(old, capacity);
    resizeOrder(old, capacity);
  }
  for (let v = first; v < variables; v++) hidden[v] = (traits[representatives[v]] & HIDDEN) !== 0;
}

export function addClause(clause: Clause): void {
  assert(level === 0);
  if (!attachAndAssert(clause)) noteConflict(changetype<usize>(clause));
}

/** Loads the clauses among the axioms that are new. */
export function loadClauses(): void {
  for (; loaded < axioms.length; loaded = nextAxiom(loaded)) {
    if (isLive(loaded) && substitute(loaded)) watchCopy(loaded);
  }
}

function watchCopy(axiom: i32): void {
  if (violated) return;
  const clause = newClause(literals, PENDING, axiom);
  addClause(clause);
  if (clause.size > 1) clauses.push(clause);
}

/** Takes all copies of axioms out of the search. Level 0 must be propagated, without conflict. */
export function unload(): void {
  keepReasons();
  release(entryBlock, entryBytes);
  for (let i = 0; i < clauses.length; i++) clauses[i].flags |= GARBAGE;
  for (let literal = 0; literal < 2 * variables; literal++) {
    memory.fill(changetype<usize>(entriesOf(literal)), 0, offsetof<Entries>());
    sweep(watchesOf(literal));
    if (watchesOf(literal).length === 0) watchesOf(literal).free();
  }
  for (let i = 0; i < clauses.length; i++) if (!isReason(clauses[i])) freeClause(clauses[i]);
  clauses.length = 0;
}

/** Loads all live axioms, none of which the search may have yet, and propagates them. */
export function loadAxioms(): void {
  for (let axiom = 0; axiom < axioms.length; axiom = nextAxiom(axiom)) {
    if (isLive(axiom)) measure(axiom);
  }
  layOutEntries();
  for (loaded = 0; loaded < axioms.length; loaded = nextAxiom(loaded)) {
    if (isLive(loaded)) place(loaded);
  }
  for (let literal = 0; literal < 2 * variables; literal++) dropRepeats(entriesOf(literal));
  for (let i = 0; i < units.length; i++) if (substitute(units[i])) watchCopy(units[i]);
  units.free();
  for (let size = -1; size < trailSize && !violated; ) {
    size = trailSize;
    noteConflict(propagateClauses());
  }
}

/** Counts the bytes of its entries. */
function measure(axiom: i32): void {
  clearMark(axiom, INTRODUCED);
  if (!substitute(axiom)) setMark(axiom, DROPPED);
  else if (literals.length === 2) for (let i = 0; i < 2; i++) entriesOf(literals[i]).binaries += 8;
  else if (literals.length === 3)
    for (let i = 0; i < 3; i++) entriesOf(literals[i]).ternaries += 12;
}

/** Leaves each list's start where its end belongs, for `place` to advance. */
function layOutEntries(): void {
  let bytes: u64 = 0;
  for (let literal = 0; literal < 2 * variables; literal++) {
    bytes += (entriesOf(literal).binaries as u64) + entriesOf(literal).ternaries;
  }
  if (bytes > 0x7fff0000) outOfMemory();
  entryBytes = bytes as usize;
  entryBlock = allocate(entryBytes);
  for (let literal = 0, at = entryBlock; literal < 2 * variables; literal++) {
    const entries = entriesOf(literal);
    const start = at;
    entries.end = start + entries.binaries;
    at = entries.end + entries.ternaries;
    entries.binaries = start;
    entries.ternaries = start;
  }
}

function place(axiom: i32): void {
  substitute(axiom);
  const size = literals.length;
  // Units wait, since a new value would change what was measured.
  if (size < 2) units.push(axiom);
  else if (size > 3) watchCopy(axiom);
  else if (size === 2) {
    for (let i = 0; i < 2; i++) {
      const entries = entriesOf(literals[i]);
      store<i32>(entries.ternaries, literals[1 - i]);
      store<i32>(entries.ternaries, axiom, 4);
      entries.ternaries += 8;
    }
  } else {
    for (let i = 0; i < 3; i++) {
      const entries = entriesOf(literals[i]);
      store<i32>(entries.end, literals[(i + 1) % 3]);
      store<i32>(entries.end, literals[(i + 2) % 3], 4);
      store<i32>(entries.end, axiom, 8);
      entries.end += 12;
    }
  }
}

/** Shifting a disjunction, for one, yields a binary clause twice. Both its lists keep the last. */
function dropRepeats(entries: Entries): void {
  let kept = entries.ternaries;
  for (let at = kept - 8; at >= entries.binaries; at -= 8) {
    if (isGathered(load<i32>(at))) setMark(load<i32>(at, 4), DROPPED);
    else {
      gather(load<i32>(at));
      kept -= 8;
      store<u64>(kept, load<u64>(at));
    }
  }
  entries.binaries = kept;
  clearGathered();
}

/** Puts the open literals of an axiom in `literals`, unless it always holds. */
export function substitute(axiom: i32): bool {
  const stated = axiomLiterals(axiom);
  let isNameable = true;
  let holds = false;
  literals.length = 0;
  for (let i = 0, size = axiomSize(axiom); i < size && !holds; i++) {
    const literal = searchLiterals[stated[i]];
    holds = values[literal] > 0 || isGathered(literal ^ 1);
    if (values[literal] !== 0) continue;
    if (hidden[literal >> 1]) isNameable = false;
    literals.push(literal);
    gather(literal);
  }
  if (isNameable && gathered.length < literals.length) {
    literals.length = gathered.length;
    for (let i = 0; i < gathered.length; i++) literals[i] = gathered[i];
  }
  clearGathered();
  return !holds;
}

export function loadCompletion(seed: i32): void {
  isHasty = !ASC_NO_ASSERT && (seed & 1) === 1;
  loadAxioms();
  if (violated) return;
  for (let axiom = 0; axiom < axioms.length; axiom = nextAxiom(axiom)) {
    if (originOf(axiom) !== INEQUALITY) continue;
    if (values[searchLiterals[axiomLiterals(axiom)[0]]] > 0) continue;
    noteConflict(enforce(newInequality(axiom)));
  }
  for (let v = 1; v < variables; v++) {
    if (hidden[v] || values[2 * v] !== 0) continue;
    // Atoms are first tried false, and bodies true.
    addCandidate(2 * v + i32(representatives[v] <= atoms), firstActivity(v, seed));
  }
}

/** Highest where both values imply much. Seed 0 breaks ties by number, and any other at random. */
function firstActivity(variable: i32, seed: i32): f64 {
  const ifFalse = openBinaries(2 * variable);
  const ifTrue = openBinaries(2 * variable + 1);
  const rank =
    seed === 0 ? 1 / (variable as f64) : (mix(mix(seed) + variable) as u32 as f64) / 2 ** 32;
  const score = 1024 * ifFalse * ifTrue + ifFalse + ifTrue + rank;
  return score / (score + 1e6);
}

function openBinaries(literal: i32): f64 {
  const entries = entriesOf(literal);
  let count = 0;
  for (let at = entries.binaries; at < entries.ternaries; at += 8) {
    count += i32(values[load<i32>(at)] === 0);
  }
  return count;
}
