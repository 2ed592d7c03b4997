// Bounded variable elimination: the clauses with a variable give way to their resolvents on it, where
// those are no more. It waits until the search has taken about as long as it will.
//
// Invariants: only clauses that have a copy in ./resolution mention a variable that is not frozen.
// An eliminated variable is hidden and in no clause, and has a value only while an answer is read.
import { hidden, unassign, values, variables } from "./assignment";
import { axiomLiterals, axiomSize, axioms, DROPPED, INEQUALITY, isLive, nextAxiom, originOf, setMark } from "./axioms";
import { clearGathered, gather, isGathered } from "./bodies";
import { GARBAGE, learned, ticks } from "./clauses";
import { searchLiterals } from "./equivalences";
import { collectGarbage } from "./forget";
import { isHasty, literals, loadAxioms, substitute, unload } from "./load";
import { List, list, Table } from "./memory";
import { knob, note, mem } from "./memory"; //DEV
import { purge } from "./order";
import { backtrack } from "./propagate";
import { addCopy, addDerived, addResolvent, changed, copiesWith, copyAt, dropCopy, endResolution, resolve, resolvent, round, startResolution, startRound, subsumeByNew } from "./resolution";
import { supports } from "./supports";

/** For each word of the axioms. */
const TICKS_BEFORE = knob(11, 2) as i64;
const ROUNDS = knob(12, 3) as i32;
const LONGEST = knob(13, 32) as i32;
const MOST_PAIRS = knob(14, 1000) as i32;
const GROW = knob(15, 0) as i32; //DEV
const AGAIN = knob(16, 0) as i64; //DEV
const LITS = knob(17, 1000) as i32; //DEV

/** By variable of the search. One that is added later is frozen too. */
const frozen = list<bool>();
let due = i64.MAX_VALUE;
/** Each is a number of pairs above a variable. */
const candidates = list<u64>();
/** For each eliminated variable: the axioms with one of its literals, their number, and that literal. */
const removed = list<i32>();

/** From now on, the host must freeze a variable before a search if it is to use it afterwards. */
export function allowElimination(): void {
  while (frozen.length < variables) frozen.push(false);
  due = isHasty ? 0 : TICKS_BEFORE * axioms.length;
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
  due = AGAIN ? ticks * AGAIN : i64.MAX_VALUE;
  backtrack(0);
  unload();
  startResolution();
  freezeSupports();
  for (let axiom = 0, end = axioms.length; axiom < end; axiom = nextAxiom(axiom)) takeIn(axiom);
  while (round < (ROUNDS as u8)) {
    startRound();
    eliminateChanged();
  }
  mem(7); //DEV
  endResolution();
  candidates.free();
  forgetEliminated();
  purge();
  loadAxioms();
  let open = 0, fr = 0, el = 0, cl = 0; for (let v = 0; v < frozen.length; v++) if (!values[2 * v]) { open++; fr += i32(frozen[v]); el += i32(hidden[v] && !frozen[v]); } //DEV
  for (let axiom = 0; axiom < axioms.length; axiom = nextAxiom(axiom)) cl += i32(isLive(axiom)); //DEV
  note(8, open, fr, el); note(8, cl, axioms.length, 0); //DEV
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
    if (pairsOf(variable) > (MOST_PAIRS as u64)) continue;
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
  const isDefined = GATES && (findGate(pivot) || findGate(pivot ^ 1));
  let room = firsts.length + seconds.length + GROW;
  let lits = LITS; //DEV
  for (let i = 0; i < firsts.length; i++) lits += copyAt(firsts[i]).size; //DEV
  for (let i = 0; i < seconds.length; i++) lits += copyAt(seconds[i]).size; //DEV
  for (let i = 0; i < firsts.length; i++) {
    for (let j = 0; j < seconds.length; j++) {
      if (isDefined && !inGate(firsts[i]) && !inGate(seconds[j])) continue;
      if (!resolve(firsts[i], seconds[j], pivot)) continue;
      if (--room < 0 || resolvent.length > LONGEST) return;
      if ((lits -= resolvent.length) < 0) return; //DEV
    }
  }
  for (let i = 0; i < firsts.length; i++) {
    for (let j = 0; j < seconds.length; j++) if (!isDefined || inGate(firsts[i]) || inGate(seconds[j])) addResolvent(firsts[i], seconds[j], pivot);
    removed.push(copyAt(firsts[i]).axiom);
  }
  removed.pushPair(firsts.length, pivot);
  dropAll(firsts);
  dropAll(seconds);
  hidden[pivot >> 1] = true;
  subsumeByNew();
}

const GATES = knob(19, 0) !== 0; //DEV
const gate = list<i32>();
function inGate(offset: i32): bool {
  for (let i = 0; i < gate.length; i++) if (gate[i] === offset) return true;
  return false;
}
function findGate(output: i32): bool {
  const binaries = copiesWith(output ^ 1);
  const longs = copiesWith(output);
  for (let i = 0; i < binaries.length; i++) {
    const copy = copyAt(binaries[i]);
    if (copy.size === 2) gather(copy.literals[0] ^ copy.literals[1] ^ output);
  }
  gather(output);
  gate.length = 0;
  for (let i = 0; i < longs.length && gate.length === 0; i++) {
    const copy = copyAt(longs[i]);
    let k = 0;
    while (k < copy.size && isGathered(copy.literals[k])) k++;
    if (k === copy.size) gate.push(longs[i]);
  }
  clearGathered();
  if (gate.length === 0) return false;
  for (let k = 0; k < copyAt(gate[0]).size; k++) gather(copyAt(gate[0]).literals[k]);
  for (let i = 0; i < binaries.length; i++) {
    const copy = copyAt(binaries[i]);
    if (copy.size === 2 && isGathered(copy.literals[0] ^ copy.literals[1] ^ output)) gate.push(binaries[i]);
  }
  clearGathered();
  return true;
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
