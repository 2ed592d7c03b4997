// Reads back a traced log, which the host has held in pages: backward to find the last use of each
// lemma, and forward to leave out those without one and delete the others right after it.
//
// Invariants: ids count from 1 in each part of the log that is read back. A clause has an id only
// while its lemma is in the current part and not kept, and its deletion is then not logged.
import { Clause, freeClause, learned, newClause } from "./clauses";
import {
  ADD_STEP,
  DELETE_STEP,
  KEEP_NOTE,
  LEMMA_NOTE,
  lastId,
  logKept,
  restartIds,
  steps,
} from "./log";
import { List, list, noTable, Table, table } from "./memory";

const UNUSED = 0;
const KEPT = -1;

/** By id: the id of the last lemma that is needed and was derived from it, or one of the above. */
let lastUses = noTable<i32>();
/** By id: the numbers of a lemma that is still to be deleted. */
let spelled = noTable<Clause>();
let size = 0;
const offsets = list<i32>();
const numbers = list<i32>();

/** Ends a part of the log. Unless that refutes the program, the search may need all that it has. */
export function endPart(isRefutation: bool): void {
  for (let i = 0; i < learned.length && !isRefutation; i++) logKept(learned[i]);
  lastUses.free(size);
  spelled.free(size);
  size = lastId + 1;
  lastUses = table<i32>(size);
  spelled = table<Clause>(size);
  restartIds();
}

export function findLastUses(page: List<i32>): void {
  for (let at = 0; at < page.length; at += 2 + page[at + 1]) {
    if (page[at] === KEEP_NOTE) lastUses[page[at + 2]] = KEPT;
    else if (page[at] === LEMMA_NOTE) offsets.push(at + 2);
  }
  while (offsets.length > 0) {
    const note = page.data.from(offsets.pop());
    for (let i = 0; i < note[1] && lastUses[note[0]] !== UNUSED; i++) {
      if (lastUses[note[2 + i]] === UNUSED) lastUses[note[2 + i]] = note[0];
    }
  }
}

export function logNeeded(page: List<i32>): void {
  for (let at = 0; at < page.length; at += 2 + page[at + 1]) {
    const rest = page.data.from(at + 2);
    if (page[at] === LEMMA_NOTE) logIfNeeded(rest, page[at + 1]);
    else if (page[at] !== KEEP_NOTE) copy(page[at], rest, page[at + 1]);
  }
}

function logIfNeeded(note: Table<i32>, length: i32): void {
  const id = note[0];
  if (lastUses[id] === UNUSED) return;
  numbers.length = 0;
  for (let i = 2 + note[1]; i < length; i++) numbers.push(note[i]);
  copy(ADD_STEP, numbers.data, numbers.length);
  if (lastUses[id] !== KEPT) spelled[id] = newClause(numbers, 0, 0);
  for (let i = 0; i < note[1]; i++) {
    const used = note[2 + i];
    if (lastUses[used] !== id) continue;
    lastUses[used] = UNUSED;
    copy(DELETE_STEP, spelled[used].literals, spelled[used].size);
    freeClause(spelled[used]);
  }
}

function copy(code: i32, from: Table<i32>, count: i32): void {
  steps.pushPair(code, count);
  for (let i = 0; i < count; i++) steps.push(from[i]);
}
