// The loop part of the paper's NogoodPropagation. Of the atoms that have lost their source it takes
// a small unfounded set, and falsifies one atom at a time, as unit propagation often does the rest.
// Nothing is learned or logged until conflict analysis uses a loop, and most are never used.
//
// Invariants: `loops` is ordered along the trail, and a loop outlives the literals that it implies.
// Each support of a loop's atoms needs the loop, or fails by its blockers, which are false.
import { about, assign, BY_LOOP, NO_REASON, trailSize } from "./assignment";
import { clearGathered, gather, gathered, isGathered } from "./bodies";
import { searchLiterals } from "./equivalences";
import { allocate, List, list, noTable, release, Table, table } from "./memory";
import { atoms, NO_LITERAL } from "./program";
import {
  backtrackSources,
  byHead,
  clearUnfounded,
  falseGuard,
  lose,
  lost,
  startSources,
  truthOf,
  unfounded,
  updateSources,
} from "./sources";
import { components, PLAIN, Support } from "./supports";

@unmanaged
export class Loop {
  /** The size of the trail when it was found. */
  position: i32;
  size: i32;
  blockerCount: i32;
  /** Whether the blockers are just the external bodies, so that an `l` step says the same. */
  exact: i32;

  @inline get atoms(): Table<i32> {
    return changetype<Table<i32>>(changetype<usize>(this) + offsetof<Loop>());
  }

  /** Literals of the proof. */
  @inline get blockers(): Table<i32> {
    return this.atoms.from(this.size);
  }
}

/** The true atom of the loop that was last returned as a conflict. */
export let conflictAtom = 0;
const loops = list<Loop>();
/** The paper's U, and how much of it is false. */
const set = list<i32>();
let falsified = 0;
/** How many of `unfounded` are false. */
let settled = 0;
/** By literal, while a set is being built: set for T a if a is in it. */
let inSet = noTable<bool>();

export function startUnfounded(): void {
  startSources();
  inSet = table<bool>(2 * atoms + 2);
}

/** Falsifies one unfounded atom if there is any, or returns a conflict if it is true. */
export function propagateUnfounded(): usize {
  while (falsified < set.length && truthOf(2 * set[falsified]) < 0) falsified++;
  if (falsified === set.length) {
    const seed = nextUnfounded();
    if (seed === 0) return NO_REASON;
    findLoop(seed);
  }
  const atom = set[falsified];
  const reason = changetype<usize>(loops[loops.length - 1]) | BY_LOOP;
  if (truthOf(2 * atom) > 0) {
    conflictAtom = atom;
    return reason;
  }
  const literal = searchLiterals[2 * atom + 1];
  assign(literal, reason);
  about(literal).detail = atom;
  return NO_REASON;
}

/** The conflict with an unfounded set that the minimality test found. One of its atoms is true. */
export function conflictWith(found: List<i32>): usize {
  conflictAtom = 0;
  for (let i = 0; i < found.length; i++) {
    const atom = found[i];
    lose(atom);
    if (truthOf(2 * atom) <= 0) continue;
    if (!conflictAtom || positionOf(2 * atom) < positionOf(2 * conflictAtom)) conflictAtom = atom;
  }
  assert(conflictAtom !== 0);
  findLoop(conflictAtom);
  return changetype<usize>(loops[loops.length - 1]) | BY_LOOP;
}

export function backtrackUnfounded(size: i32): void {
  backtrackSources(size);
  set.length = 0;
  falsified = 0;
  settled = 0;
  while (loops.length > 0 && loops[loops.length - 1].position > size) {
    const loop = loops.pop();
    release(changetype<usize>(loop), offsetof<Loop>() + 4 * (loop.size + loop.blockerCount));
  }
}

function positionOf(literal: i32): i32 {
  return about(searchLiterals[literal]).position;
}

/** An unfounded atom that is not false, or 0. A true one ends the round soonest. */
function nextUnfounded(): i32 {
  for (; settled < unfounded.length; settled++) {
    if (truthOf(2 * unfounded[settled]) >= 0) return unfounded[settled];
  }
  settled = 0;
  clearUnfounded();
  updateSources();
  for (let i = 0; i < unfounded.length; i++) if (truthOf(2 * unfounded[i]) > 0) return unfounded[i];
  return unfounded.length > 0 ? unfounded[0] : 0;
}

function include(atom: i32): void {
  inSet[2 * atom] = true;
  set.push(atom);
}

/** Adds lost atoms to the seed until each support is blocked or needs the set, and stores that. */
function findLoop(seed: i32): void {
  set.length = 0;
  falsified = 0;
  include(seed);
  for (let next = 0; next < set.length; next++) {
    for (let i = byHead.starts[set[next]]; i < byHead.starts[set[next] + 1]; i++) {
      growOver(changetype<Support>(byHead.items[i]));
    }
  }
  let exact = true;
  for (let next = 0; next < set.length; next++) {
    for (let i = byHead.starts[set[next]]; i < byHead.starts[set[next] + 1]; i++) {
      const support = changetype<Support>(byHead.items[i]);
      if (blockIfExternal(support) && support.kind !== PLAIN) exact = false;
    }
  }
  const loop = changetype<Loop>(allocate(offsetof<Loop>() + 4 * (set.length + gathered.length)));
  loop.position = trailSize;
  loop.size = set.length;
  loop.blockerCount = gathered.length;
  loop.exact = exact ? 1 : 0;
  for (let i = 0; i < set.length; i++) {
    loop.atoms[i] = set[i];
    inSet[2 * set[i]] = false;
  }
  for (let i = 0; i < gathered.length; i++) loop.blockers[i] = gathered[i];
  clearGathered();
  loops.push(loop);
}

function growOver(support: Support): void {
  if (falseGuard(support) !== NO_LITERAL || trueHeadOutside(support, lost) !== NO_LITERAL) return;
  const terms = support.terms;
  let slack = support.fullSlack;
  for (let i = 0; i < 2 * support.termCount; i += 2) {
    if (inSet[terms[i]] || truthOf(terms[i]) < 0) slack -= terms[i + 1];
  }
  for (let i = 0; i < 2 * support.termCount && slack >= 0; i += 2) {
    const literal = terms[i];
    if (!lost[literal] || inSet[literal] || truthOf(literal) < 0) continue;
    if (components[literal >> 1] !== components[support.heads[0]]) continue;
    include(literal >> 1);
    slack -= terms[i + 1];
  }
}

/** Whether the support could do without the set. If so, gathers what keeps it from that. */
function blockIfExternal(support: Support): bool {
  const terms = support.terms;
  let slack = support.fullSlack;
  for (let i = 0; i < 2 * support.termCount; i += 2) if (inSet[terms[i]]) slack -= terms[i + 1];
  if (slack < 0) return false;
  let blocker = trueHeadOutside(support, inSet);
  for (let i = 0; i < support.guardCount; i++) {
    if (truthOf(support.guards[i]) < 0) blocker = betterBlocker(blocker, support.guards[i]);
  }
  if (blocker !== NO_LITERAL) {
    gather(blocker);
    return true;
  }
  for (let i = 0; i < 2 * support.termCount && slack >= 0; i += 2) {
    if (truthOf(terms[i]) >= 0) continue;
    gather(terms[i]);
    slack -= terms[i + 1];
  }
  assert(slack < 0);
  return true;
}

/** One that the nogood has already costs nothing, and an early one lets the search jump far. */
function betterBlocker(best: i32, other: i32): i32 {
  if (best === NO_LITERAL || isGathered(other)) return other;
  return isGathered(best) || positionOf(best) < positionOf(other) ? best : other;
}

/** F a for a true atom a of a disjunctive head that is not among the marked ones. */
function trueHeadOutside(support: Support, marked: Table<bool>): i32 {
  let best = NO_LITERAL;
  for (let i = 0; i < support.headCount && support.disjunctive; i++) {
    const literal = 2 * support.heads[i];
    if (!marked[literal] && truthOf(literal) > 0) best = betterBlocker(best, literal ^ 1);
  }
  return best;
}
