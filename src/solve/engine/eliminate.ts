// Bounded variable elimination: the clauses with a variable give way to their resolvents on it, where
// those are no more. It waits a little, so that a program that needs hardly any search is spared it.
//
// Invariants: only clauses that have a copy in ./resolution mention a variable that is not frozen.
// An eliminated variable is hidden and in no clause, and has a value only while an answer is read.
import { hidden, unassign, values, variables } from "./assignment";
import {
  axiomLiterals,
  axiomSize,
  axioms,
  DROPPED,
  INEQUALITY,
  isLive,
  nextAxiom,
  originOf,
  setMark,
} from "./axioms";
import { clearGathered, gather, isGathered, ungather } from "./bodies";
import { GARBAGE, learned, ticks } from "./clauses";
import { searchLiterals } from "./equivalences";
import { collectGarbage } from "./forget";
import { isHasty, literals, loadAxioms, substitute, unload } from "./load";
import { List, list, Table } from "./memory";
import { purge } from "./order";
import { backtrack } from "./propagate";
import {
  addCopy,
  addDerived,
  addResolvent,
  Copy,
  changed,
  copiesWith,
  copyAt,
  dropCopy,
  endResolution,
  resolve,
  resolvent,
  round,
  startResolution,
  startRound,
  subsumeByNew,
} from "./resolution";
import { supports } from "./supports";

/** For each word of the axioms. */
const TICKS_BEFORE: i64 = 2;
const ROUNDS: u8 = 3;
/** No longer clause is resolved on or made. A higher limit takes more memory, and saves no time. */
const LONGEST = 12;
const MOST_PAIRS: u64 = 1000;

/** By variable of the search. One that is added later is frozen too. */
const frozen = list<bool>();
let due = i64.MAX_VALUE;
/** Each is a number of pairs above a variable. */
const candidates = list<u64>();
/** The copies to resolve, for the variable at hand. */
const pairs = list<i32>();
/** For each eliminated variable: the axioms with one of its literals, their number, and that literal. */
const removed = list<i32>();

/** From now on, the host must freeze a variable before a search if it is to use it afterwards. */
export function allowElimination(): void {
  while (frozen.length < variables) frozen.push(false);
  due = isHasty ? ticks + 10 * (variables & 7) : TICKS_BEFORE * axioms.length;
}

/** Takes literals of the proof. */
export function freeze(members: Table<i32>, size: i32): void {
  for (let i = 0; i < size; i++) freezeLiteral(members[i]);
}

function freezeLiteral(literal: i32): void {
  const variable = searchLiterals[literal] >> 1;
  if (variable < frozen.length) frozen[variable] = true;
}

export function isEliminationDue(): bool {
  return ticks >= due;
}

export function eliminate(): void {
  due = i64.MAX_VALUE;
  backtrack(0);
  unload();
  startResolution();
  freezeSupports();
  for (let axiom = 0, end = axioms.length; axiom < end; axiom = nextAxiom(axiom)) takeIn(axiom);
  while (round < ROUNDS) {
    startRound();
    eliminateChanged();
  }
  endResolution();
  candidates.free();
  forgetEliminated();
  purge();
  loadAxioms();
}

function freezeSupports(): void {
  for (let next = 0; next < supports.length; next++) {
    const support = supports[next];
    for (let i = 0; i < support.headCount; i++) freezeLiteral(2 * support.heads[i]);
    freeze(support.guards, support.guardCount);
    for (let i = 0; i < support.termCount; i++) freezeLiteral(support.terms[2 * i]);
  }
}

/** No lemma can name a hidden variable, and no decision gives it a value, so its clauses stay. */
function takeIn(axiom: i32): void {
  const stated = axiomLiterals(axiom);
  const size = axiomSize(axiom);
  if (originOf(axiom) === INEQUALITY) freeze(stated, size);
  if (!isLive(axiom) || !substitute(axiom)) return;
  let open = 0;
  let stays = literals.length > LONGEST;
  for (let i = 0; i < size; i++) open += i32(values[searchLiterals[stated[i]]] === 0);
  for (let i = 0; i < literals.length; i++) if (hidden[literals[i] >> 1]) stays = true;
  if (stays) freeze(stated, size);
  else if (open === literals.length) addCopy(axiom, literals);
  else {
    setMark(axiom, DROPPED);
    addDerived(literals, axiom, axiom, true);
  }
}

function eliminateChanged(): void {
  candidates.length = 0;
  for (let v = 0; v < frozen.length; v++) {
    if (frozen[v] || hidden[v] || values[2 * v] !== 0 || changed[v] + 1 < round) continue;
    candidates.push((min<u64>(pairsOf(v), u32.MAX_VALUE) << 32) | (v as u64));
  }
  candidates.sort();
  for (let i = 0; i < candidates.length; i++) {
    const variable = candidates[i] as i32;
    if (pairsOf(variable) > MOST_PAIRS) continue;
    const sign = i32(copiesWith(2 * variable + 1).length < copiesWith(2 * variable).length);
    tryToEliminate(2 * variable + sign);
  }
}

function pairsOf(variable: i32): u64 {
  return (copiesWith(2 * variable).length as u64) * copiesWith(2 * variable + 1).length;
}

function tryToEliminate(pivot: i32): void {
  const firsts = copiesWith(pivot);
  const seconds = copiesWith(pivot ^ 1);
  let firstGates = firsts.length;
  let secondGates = seconds.length;
  if (findGate(pivot)) {
    firstGates = 1;
    secondGates = copyAt(firsts[0]).size - 1;
  } else if (findGate(pivot ^ 1)) {
    firstGates = copyAt(seconds[0]).size - 1;
    secondGates = 1;
  }
  pairs.length = 0;
  for (let i = 0; i < firsts.length; i++) {
    // Where a gate defines the variable, the resolvents with its clauses imply the others.
    for (let j = 0; j < (i < firstGates ? seconds.length : secondGates); j++) {
      if (!resolve(firsts[i], seconds[j], pivot)) continue;
      pairs.pushPair(firsts[i], seconds[j]);
      if (pairs.length > 2 * (firsts.length + seconds.length) || resolvent.length > LONGEST) return;
    }
  }
  for (let i = 0; i < pairs.length; i += 2) addResolvent(pairs[i], pairs[i + 1], pivot);
  for (let i = 0; i < firsts.length; i++) removed.push(copyAt(firsts[i]).axiom);
  removed.pushPair(firsts.length, pivot);
  dropAll(firsts);
  dropAll(seconds);
  hidden[pivot >> 1] = true;
  subsumeByNew();
}

/**
 * Looks for clauses that make the literal a conjunction: one by which the inputs imply it, and for
 * each input a binary one by which it implies that. They are moved to the front of their lists.
 */
function findGate(output: i32): bool {
  const binaries = copiesWith(output ^ 1);
  const others = copiesWith(output);
  gather(output);
  for (let i = 0; i < binaries.length; i++) gather(negatedInput(binaries[i], output));
  let found = 0;
  while (found < others.length && !isAllGathered(copyAt(others[found]))) found++;
  clearGathered();
  if (found === others.length) return false;
  swap(others, 0, found);
  const gate = copyAt(others[0]);
  for (let i = 0; i < gate.size; i++) if (gate.literals[i] !== output) gather(gate.literals[i]);
  for (let i = 0, front = 0; i < binaries.length; i++) {
    const literal = negatedInput(binaries[i], output);
    if (!isGathered(literal)) continue;
    ungather(literal);
    swap(binaries, front++, i);
  }
  clearGathered();
  return true;
}

/** Of a copy with the complement of the output. If it is not binary, the output itself. */
function negatedInput(offset: i32, output: i32): i32 {
  const copy = copyAt(offset);
  return copy.size === 2 ? copy.literals[0] ^ copy.literals[1] ^ output : output;
}

function isAllGathered(copy: Copy): bool {
  for (let i = 0; i < copy.size; i++) if (!isGathered(copy.literals[i])) return false;
  return true;
}

function swap(items: List<i32>, first: i32, second: i32): void {
  const item = items[first];
  items[first] = items[second];
  items[second] = item;
}

function dropAll(offsets: List<i32>): void {
  for (let i = 0; i < offsets.length; i++) dropCopy(offsets[i]);
  offsets.free();
}

function forgetEliminated(): void {
  for (let next = 0; next < learned.length; next++) {
    const clause = learned[next];
    for (let i = 0; i < clause.size; i++) {
      if (isEliminated(clause.literals[i] >> 1)) clause.flags |= GARBAGE;
    }
  }
  collectGarbage();
}

function isEliminated(variable: i32): bool {
  return hidden[variable] && variable < frozen.length && !frozen[variable] && !values[2 * variable];
}

/** Extends a total assignment. Each removed literal is false unless one of its clauses needs it. */
export function assignEliminated(): void {
  for (let end = removed.length; end > 0; end -= 2 + removed[end - 2]) {
    const pivot = removed[end - 1];
    let value: i8 = -1;
    for (let i = 0; i < removed[end - 2]; i++) if (!holds(removed[end - 3 - i])) value = 1;
    values[pivot] = value;
    values[pivot ^ 1] = -value;
  }
}

export function unassignEliminated(): void {
  for (let end = removed.length; end > 0; end -= 2 + removed[end - 2]) unassign(removed[end - 1]);
}

function holds(axiom: i32): bool {
  for (let i = 0; i < axiomSize(axiom); i++) {
    if (values[searchLiterals[axiomLiterals(axiom)[i]]] > 0) return true;
  }
  return false;
}
