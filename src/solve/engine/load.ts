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
  values,
  variables,
} from "./assignment";
import { axiomLiterals, axiomSize, axioms, INEQUALITY, nextAxiom, originOf } from "./axioms";
import { clearGathered, gather, gathered, HIDDEN, isGathered, traits } from "./bodies";
import {
  attachAndAssert,
  binariesOf,
  Clause,
  freeClause,
  isReason,
  newClause,
  PENDING,
  propagateClauses,
  resizeWatches,
  ternariesOf,
  watch,
  watchesOf,
  watchTernary,
} from "./clauses";
import { representatives, searchLiterals } from "./equivalences";
import { enforce, newInequality, resizeOccurrences } from "./inequalities";
import { list, mix, Table, table } from "./memory";
import { addCandidate, resizeOrder } from "./order";
import { atoms } from "./program";
import { resizeReasons } from "./reasons";

/** A conflict on level 0. */
export let violated = NO_REASON;
/** With an odd seed, the build that asserts does early what small tests would never come to. */
export let isHasty = false;
let loaded = 0;
let isSimplified = false;
export const literals = list<i32>();
/** The clauses of the completion, until they are simplified. */
const clauses = list<Clause>();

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
    if (violated || originOf(loaded) === INEQUALITY || !substitute(loaded)) continue;
    const clause = newClause(literals, PENDING, loaded);
    addClause(clause);
    if (clause.size > 1 && !isSimplified) clauses.push(clause);
  }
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
  loadClauses();
  if (!violated) noteConflict(propagateClauses());
  if (violated) return;
  simplify();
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
  const ifFalse = (binariesOf(2 * variable).length >> 1) as f64;
  const ifTrue = (binariesOf(2 * variable + 1).length >> 1) as f64;
  const rank =
    seed === 0 ? 1 / (variable as f64) : (mix(mix(seed) + variable) as u32 as f64) / 2 ** 32;
  const score = 1024 * ifFalse * ifTrue + ifFalse + ifTrue + rank;
  return score / (score + 1e6);
}

/** Watches the completion anew, without true clauses, false literals and copies. */
function simplify(): void {
  for (let literal = 0; literal < 2 * variables; literal++) {
    binariesOf(literal).free();
    watchesOf(literal).free();
  }
  // Shifting a disjunction yields the same clause once for each head atom.
  const size = 2 << (32 - clz(clauses.length));
  const slots = table<Clause>(size);
  let kept = 0;
  for (let next = 0; next < clauses.length; next++) {
    const clause = clauses[next];
    if (isReason(clause)) continue;
    if (strip(clause) && isFirstCopy(clause, slots, size - 1)) clauses[kept++] = clause;
    else freeClause(clause);
  }
  clauses.length = kept;
  slots.free(size);
  reserveShortLists();
  for (let i = 0; i < kept; i++) {
    if (clauses[i].size === 3) watchTernary(clauses[i]);
    else watch(clauses[i]);
  }
  clauses.free();
  isSimplified = true;
}

/** Side by side and just as long as they will be, which suits the processor's cache. */
function reserveShortLists(): void {
  for (let next = 0; next < clauses.length; next++) {
    const clause = clauses[next];
    for (let i = 0; i < clause.size && clause.size <= 3; i++) {
      if (clause.size === 2) binariesOf(clause.literals[i]).length += 2;
      else ternariesOf(clause.literals[i]).length += 3;
    }
  }
  for (let literal = 0; literal < 2 * variables; literal++) {
    binariesOf(literal).makeRoom();
    ternariesOf(literal).makeRoom();
  }
}

/** Drops the false literals. False if the clause is true. */
function strip(clause: Clause): bool {
  const own = clause.literals;
  for (let i = 0; i < clause.size; i++) if (values[own[i]] > 0) return false;
  let kept = 0;
  for (let i = 0; i < clause.size; i++) if (values[own[i]] === 0) own[kept++] = own[i];
  assert(kept > 1);
  clause.size = kept;
  clause.cursor = 2;
  return true;
}

function isFirstCopy(clause: Clause, slots: Table<Clause>, mask: i32): bool {
  let hash = 0;
  for (let i = 0; i < clause.size; i++) {
    hash += mix(clause.literals[i]);
    gather(clause.literals[i]);
  }
  let slot = hash & mask;
  for (; changetype<usize>(slots[slot]); slot = (slot + 1) & mask) {
    const other = slots[slot];
    let same = 0;
    while (same < other.size && isGathered(other.literals[same])) same++;
    if (same === other.size) break;
  }
  clearGathered();
  if (changetype<usize>(slots[slot])) return false;
  slots[slot] = clause;
  return true;
}
