// Clauses and their watches.
//
// A clause is four words (active size, flags and search position, id, total size) and then its
// literals, the first two watched. Literals that are false among the first `fixed` of the trail sit
// behind the active ones, where only the analysis looks; a clause that is true there has none active.
//
// A watch is a blocker and the clause's address, plus one if two literals are active. The watches of a
// removed clause are stale, and so are those that a clause leaves behind when it joins the core.
// Propagation drops a stale watch when it looks at the clause. It never looks at a binary one, so then
// the list gets a flag, and is swept before it is read. From time to time all
// lists are swept, and the memory of removed clauses is reused.
import {
  capacity,
  coreWatches,
  encode,
  FALSE,
  NEEDS_SWEEP,
  otherWatches,
  positionOf,
  TRUE,
  truthOf,
} from "./assignment";
import {
  allocate,
  clear,
  endOf,
  enlarge,
  push,
  pushPair,
  release,
  setEnd,
  startOf,
  VECTOR,
} from "./memory";

export const LITERALS: usize = 16;
export const CORE: u32 = 1;
export const REMOVED: u32 = 2;
export const USED: u32 = 4;
/** The rest of the flag word is the byte offset at which the last search for a watch ended. */
export const FLAG_BITS: u32 = 3;

/** The address of each live clause or weight constraint (plus one), by id. */
let addresses: usize = 0;
export let idCapacity: u32 = 0;
let fixed: u32 = 0;
let live: u32 = 0;
let stale: u32 = 0;
const removed = memory.data(16);

export function activeSize(clause: usize): u32 {
  return load<u32>(clause);
}

export function flagsOf(clause: usize): u32 {
  return load<u32>(clause, 4);
}

export function setFlag(clause: usize, flag: u32): void {
  store<u32>(clause, flagsOf(clause) | flag, 4);
}

export function idOf(clause: usize): u32 {
  return load<u32>(clause, 8);
}

export function totalSize(clause: usize): u32 {
  return load<u32>(clause, 12);
}

export function literalAt(clause: usize, index: u32): u32 {
  return load<u32>(clause + (index << 2), LITERALS);
}

export function addressOf(id: u32): usize {
  return id < idCapacity ? load<usize>(addresses + (id << 2)) : 0;
}

export function setAddress(id: u32, address: usize): void {
  if (id >= idCapacity) {
    const grown = max(id + 1024, 2 * idCapacity);
    addresses = enlarge(addresses, idCapacity << 2, min<u32>(grown, 1 << 29) << 2);
    idCapacity = grown;
  }
  store<usize>(addresses + (id << 2), address);
}

/** Stores the clause of a nogood, whose signed literals are distinct. */
export function createClause(id: u32, nogood: usize, size: u32, core: bool): usize {
  const clause = allocate(LITERALS + (size << 2));
  store<u32>(clause, core ? CORE : 0, 4);
  store<u32>(clause, id, 8);
  store<u32>(clause, size, 12);
  for (let i: u32 = 0; i < size; i++) {
    store<u32>(clause + (i << 2), encode(load<i32>(nogood + (i << 2))) ^ 1, LITERALS);
  }
  setAddress(id, clause);
  live++;
  return clause;
}

function swap(clause: usize, a: u32, b: u32): void {
  const literal = literalAt(clause, a);
  store<u32>(clause + (a << 2), literalAt(clause, b), LITERALS);
  store<u32>(clause + (b << 2), literal, LITERALS);
}

const NOT_FALSE = u32.MAX_VALUE;

/** Any literal that is not false is a good watch. Of the false ones, the latest is undone first. */
function watchRank(literal: u32): u32 {
  return truthOf(literal) === FALSE ? positionOf(literal) : NOT_FALSE;
}

function moveBestWatchTo(clause: usize, index: u32): void {
  let best = index;
  let bestRank = watchRank(literalAt(clause, index));
  for (let i = index + 1; i < activeSize(clause) && bestRank !== NOT_FALSE; i++) {
    const rank = inline.always(watchRank(literalAt(clause, i)));
    if (rank > bestRank) {
      best = i;
      bestRank = rank;
    }
  }
  swap(clause, index, best);
}

function tableOf(clause: usize): usize {
  return flagsOf(clause) & CORE ? coreWatches : otherWatches;
}

/** Sets a flag that makes the clause's watches stale. */
function abandonWatches(clause: usize, flag: u32): void {
  if (activeSize(clause) === 2) {
    store<bool>(tableOf(clause) + literalAt(clause, 0) * VECTOR, true, NEEDS_SWEEP);
    store<bool>(tableOf(clause) + literalAt(clause, 1) * VECTOR, true, NEEDS_SWEEP);
  }
  setFlag(clause, flag);
  stale++;
}

function watch(clause: usize): void {
  if (activeSize(clause) < 2) return;
  const table = tableOf(clause);
  const tagged = activeSize(clause) === 2 ? clause + 1 : clause;
  pushPair(table + literalAt(clause, 0) * VECTOR, literalAt(clause, 1), tagged);
  pushPair(table + literalAt(clause, 1) * VECTOR, literalAt(clause, 0), tagged);
}

/** Orders and watches a clause. Returns false if a fixed literal satisfies it. */
export function attach(clause: usize): bool {
  let size = totalSize(clause);
  store<u32>(clause, 0);
  store<u32>(clause, flagsOf(clause) & ((1 << FLAG_BITS) - 1), 4);
  for (let i = size; i-- > 0; ) {
    const literal = literalAt(clause, i);
    if (truthOf(literal) === 0 || positionOf(literal) >= fixed) continue;
    if (truthOf(literal) === TRUE) return false;
    swap(clause, i, --size);
  }
  store<u32>(clause, size);
  if (size < 2) return true;
  moveBestWatchTo(clause, 0);
  moveBestWatchTo(clause, 1);
  watch(clause);
  return true;
}

/** Lets clauses that are attached from now on leave out what this many literals decide. */
export function fix(size: u32): void {
  fixed = size;
}

/** Drops all watches, so that every clause can be attached anew. */
export function detachAll(): void {
  for (let literal: u32 = 0; literal < 2 * capacity; literal++) {
    if (endOf(coreWatches + literal * VECTOR)) clear(coreWatches + literal * VECTOR);
    if (endOf(otherWatches + literal * VECTOR)) clear(otherWatches + literal * VECTOR);
  }
  reuseRemoved();
}

export function joinCore(clause: usize): void {
  if (flagsOf(clause) & CORE) return;
  abandonWatches(clause, CORE);
  watch(clause);
}

/** For a clause without watches. It stays in the core if it is binary, or was used since the last call. */
export function demoteIfUnused(clause: usize): void {
  const stays = flagsOf(clause) & USED || activeSize(clause) <= 2;
  store<u32>(clause, stays ? CORE : 0, 4);
}

export function removeClause(clause: usize): void {
  abandonWatches(clause, REMOVED);
  setAddress(idOf(clause), 0);
  push(removed, clause);
  live--;
  if (stale <= 64 + (live >> 2) + (capacity >> 2)) return;
  for (let literal: u32 = 0; literal < 2 * capacity; literal++) {
    sweep(coreWatches + literal * VECTOR, REMOVED);
    sweep(otherWatches + literal * VECTOR, REMOVED | CORE);
  }
  reuseRemoved();
}

export function sweep(watches: usize, staleFlags: u32): void {
  const end = endOf(watches);
  if (!end) return;
  let kept = startOf(watches);
  for (let at = kept; at < end; at += 8) {
    if (flagsOf(load<usize>(at, 4) & ~1) & staleFlags) continue;
    store<u64>(kept, load<u64>(at));
    kept += 8;
  }
  setEnd(watches, kept);
  store<bool>(watches, false, NEEDS_SWEEP);
}

function reuseRemoved(): void {
  for (let at = startOf(removed); at < endOf(removed); at += 4) {
    const clause = load<usize>(at);
    release(clause, LITERALS + (totalSize(clause) << 2));
  }
  clear(removed);
  stale = 0;
}
