// Clauses of search literals, and unit propagation with two watched literals.
//
// Each literal has three lists, looked at when it becomes false. The axioms that come to two or three
// literals are short. They have no `Clause`, only an entry under each literal, its owner. Any other
// clause is listed under its watches, with a blocker.
//
// Invariants: an attached clause is watched by its first two literals. Once propagation is done, a
// watch is false only if the clause is true, or was attached when it was unit already. A clause
// repeats a literal only where the proof cannot state it without the repeat.
import {
  about,
  assign,
  BY_BINARY,
  BY_TERNARY,
  level,
  NO_REASON,
  record,
  records,
  setTrailSize,
  trail,
  trailSize,
  values,
} from "./assignment";
import { allocate, enlarge, LIST_BYTES, List, list, release, Table } from "./memory";

/** The proof lacks what the clause stands for. Its tag is then an axiom, or for `LOOP` a loop. */
export const PENDING: u16 = 1;
export const LOOP: u16 = 2;
/** It may be forgotten. Its tag is the latest conflict in which it took part. */
export const LEARNED: u16 = 4;
/** The proof has it literally, so forgetting it is a `d` step. */
export const LOGGED: u16 = 8;
export const GARBAGE: u16 = 16;
/** A passing copy of a short clause. Its cursor is the address at which its entry has the axiom. */
export const COPY: u16 = 32;

@unmanaged
export class Clause {
  size: i32;
  flags: u16;
  /** The number of levels among its literals, when that was least. */
  glue: u16;
  tag: i32;
  /** Where the latest search for a new watch ended. */
  cursor: i32;
  /** For a lemma that the proof may yet do without (see ./needed), and otherwise 0. */
  id: i32;

  @inline get literals(): Table<i32> {
    return changetype<Table<i32>>(changetype<usize>(this) + offsetof<Clause>());
  }
}

/**
 * The addresses of a literal's entries. Each entry is the other literals and then the axiom, or 0
 * once that is not pending. The list of its watches follows in memory.
 */
@unmanaged
export class Entries {
  binaries: usize;
  ternaries: usize;
  end: usize;
}

const LITERAL_BYTES = offsetof<Entries>() + LIST_BYTES;

/** The owner of the entry that was last returned as a conflict. */
export let conflictOwner = 0;
export const learned = list<Clause>();
/** The literals, watches and sources visited: a measure of work that does not depend on the clock. */
export let ticks: i64 = 0;
let watchLists: usize = 0;
let head = 0;

export function countTicks(count: i32): void {
  ticks += count;
}

export function resizeWatches(capacity: i32, larger: i32): void {
  watchLists = enlarge(watchLists, 2 * capacity, 2 * larger, LITERAL_BYTES);
}

export function entriesOf(literal: i32): Entries {
  return changetype<Entries>(watchLists + (literal as usize) * LITERAL_BYTES);
}

/** Pairs of a blocker and the clause. */
export function watchesOf(literal: i32): List<i32> {
  return changetype<List<i32>>(changetype<usize>(entriesOf(literal)) + offsetof<Entries>());
}

export function newClause(literals: List<i32>, flags: u16, tag: i32): Clause {
  const clause = changetype<Clause>(allocate(offsetof<Clause>() + 4 * literals.length));
  clause.size = literals.length;
  clause.flags = flags;
  clause.glue = min(literals.length, 0xffff) as u16;
  clause.tag = tag;
  clause.cursor = 2;
  clause.id = 0;
  for (let i = 0; i < literals.length; i++) clause.literals[i] = literals[i];
  return clause;
}

export function freeClause(clause: Clause): void {
  release(changetype<usize>(clause), offsetof<Clause>() + 4 * clause.size);
}

/** Watches the literals that are not false, or else were falsified last. */
export function attach(clause: Clause): void {
  if (clause.size < 2) return;
  const literals = clause.literals;
  for (let place = 0; place < 2; place++) {
    for (let i = place + 1; i < clause.size && values[literals[place]] < 0; i++) {
      const literal = literals[i];
      if (values[literal] < 0 && about(literal).level <= about(literals[place]).level) continue;
      literals[i] = literals[place];
      literals[place] = literal;
    }
  }
  for (let i = 0; i < 2; i++)
    watchesOf(literals[i]).pushPair(literals[1 - i], changetype<i32>(clause));
  if (clause.flags & LEARNED) learned.push(clause);
}

/** Attaches a clause and assigns its literal if it is unit. False if it is violated. */
export function attachAndAssert(clause: Clause): bool {
  attach(clause);
  const literals = clause.literals;
  if (clause.size === 0 || values[literals[0]] < 0) return false;
  if (values[literals[0]] === 0 && (clause.size === 1 || values[literals[1]] < 0)) {
    assign(literals[0], changetype<usize>(clause));
  }
  return true;
}

export function isReason(clause: Clause): bool {
  for (let i = 0; i < min(2, clause.size); i++) {
    const literal = clause.literals[i];
    if (values[literal] > 0 && about(literal).reason === changetype<usize>(clause)) return true;
  }
  return false;
}

/** Takes the clauses marked `GARBAGE` out of a watch list. */
export function sweep(watches: List<i32>): void {
  let kept = 0;
  for (let i = 0; i < watches.length; i += 2) {
    if (changetype<Clause>(watches[i + 1]).flags & GARBAGE) continue;
    watches[kept++] = watches[i];
    watches[kept++] = watches[i + 1];
  }
  watches.length = kept;
}

/** Stops watching one clause. */
export function detach(clause: Clause): void {
  for (let i = 0; i < 2 && clause.size > 1; i++) {
    const watches = watchesOf(clause.literals[i]);
    let at = 0;
    while (watches[at + 1] !== changetype<i32>(clause)) at += 2;
    watches[at] = watches[watches.length - 2];
    watches[at + 1] = watches[watches.length - 1];
    watches.length -= 2;
  }
}

export function backtrackClauses(size: i32): void {
  head = min(head, size);
}

/**
 * Propagates what is on the trail so far, but not what that implies. Returns a violated clause, if
 * there is one. This is the hottest loop, so it keeps the assignment in locals.
 */
export function propagateClauses(): usize {
  const value = values;
  const queue = trail;
  const lists = watchLists;
  const base = records;
  const current = level;
  let size = trailSize;
  let next = head;
  let conflict = NO_REASON;
  let owner = 0;
  for (const stop = size; next < stop && !conflict; ) {
    owner = queue[next++] ^ 1;
    const entries = changetype<Entries>(lists + (owner as usize) * LITERAL_BYTES);
    let at = entries.binaries;
    for (const end = entries.ternaries; at < end; at += 8) {
      const other = load<i32>(at);
      const truth = value[other];
      if (truth > 0) continue;
      if (truth < 0) {
        conflict = at | BY_BINARY;
        break;
      }
      inline.always(record(value, base, other, current, at | BY_BINARY, size)).detail = owner;
      queue[size++] = other;
    }
    if (conflict) break;
    for (const end = entries.end; at < end; at += 12) {
      const first = load<i32>(at);
      const second = load<i32>(at, 4);
      const sum = (value[first] as i32) + value[second];
      if (sum >= 0) continue;
      if (sum === -2) {
        conflict = at | BY_TERNARY;
        break;
      }
      const other = first ^ ((first ^ second) & value[first]);
      inline.always(record(value, base, other, current, at | BY_TERNARY, size)).detail = owner;
      queue[size++] = other;
    }
    if (conflict || watchesOf(owner).length === 0) continue;
    setTrailSize(size);
    conflict = visitWatches(owner);
    size = trailSize;
  }
  setTrailSize(size);
  ticks += next - head;
  head = next;
  conflictOwner = owner;
  return conflict;
}

function visitWatches(falsified: i32): usize {
  const value = values;
  const watches = watchesOf(falsified);
  const start = changetype<usize>(watches.data);
  const end = start + 4 * watches.length;
  let kept = start;
  ticks += watches.length >> 1;
  let conflict = NO_REASON;
  let at = start;
  while (at < end) {
    const entry = load<u64>(at);
    at += 8;
    store<u64>(kept, entry);
    kept += 8;
    if (value[entry as i32] > 0) continue;
    const clause = changetype<Clause>((entry >> 32) as usize);
    const literals = clause.literals;
    const other = literals[0] ^ literals[1] ^ falsified;
    if (value[other] > 0) {
      store<i32>(kept - 8, other);
      continue;
    }
    const size = clause.size;
    const cursor = clause.cursor;
    let i = cursor;
    while (i < size && value[literals[i]] < 0) i++;
    if (i === size) {
      i = 2;
      while (i < cursor && value[literals[i]] < 0) i++;
      if (i === cursor) i = size;
    }
    if (i < size) {
      const replacement = literals[i];
      clause.cursor = i;
      literals[0] = other;
      literals[1] = replacement;
      literals[i] = falsified;
      inline.always(watchesOf(replacement)).pushPair(other, changetype<i32>(clause));
      kept -= 8;
    } else if (value[other] === 0) inline.always(assign(other, changetype<usize>(clause)));
    else {
      conflict = changetype<usize>(clause);
      break;
    }
  }
  for (; at < end; at += 8, kept += 8) store<u64>(kept, load<u64>(at));
  watches.length = ((kept - start) >> 2) as i32;
  return conflict;
}
