// The paper's Select: the open variable most active in recent conflicts. It gets the value
// saved at a long backjump, or else the one that satisfies more of the lemmas so far.
//
// Invariant: `heap` is a binary max-heap by activity, which holds every open variable that is not
// hidden, and some assigned ones.
import { hidden, values } from "./assignment";
import { list, noTable } from "./memory";
import { NO_LITERAL } from "./program";

const NEVER = 0;
const ABSENT = -1;
const RESCALE_ABOVE = 1e100;
/** How much more each conflict counts than the one before. */
const GROWTH = 1.13;
const SAVED: u8 = 2;

let activities = noTable<f64>();
/** The sign bit of each variable's next decision, and whether that is `SAVED`. */
let phases = noTable<u8>();
/** By variable: its positive less its negative occurrences in learned clauses. */
let balances = noTable<i32>();
/** Each variable's place in the heap, counted from 1, or `ABSENT`, or `NEVER`. */
let places = noTable<i32>();
const heap = list<i32>();
let known = 0;
let increment: f64 = 1;

export function resizeOrder(capacity: i32, larger: i32): void {
  activities = activities.enlarged(capacity, larger);
  phases = phases.enlarged(capacity, larger);
  balances = balances.enlarged(capacity, larger);
  places = places.enlarged(capacity, larger);
  if (heap.length === 0) heap.push(0);
  known = larger;
}

/** `activity` is below 1, so that it only counts until the first conflicts. */
export function addCandidate(literal: i32, activity: f64): void {
  const variable = literal >> 1;
  assert(places[variable] === NEVER);
  activities[variable] = activity;
  suggest(literal);
  places[variable] = ABSENT;
  requeue(variable);
}

export function requeue(variable: i32): void {
  if (places[variable] !== ABSENT) return;
  heap.push(variable);
  siftUp(variable, heap.length - 1);
}

export function suggest(literal: i32): void {
  phases[literal >> 1] = (literal & 1) as u8;
}

export function savePhase(literal: i32): void {
  phases[literal >> 1] = ((literal & 1) as u8) | SAVED;
}

export function noteOccurrence(literal: i32): void {
  const variable = literal >> 1;
  const balance = balances[variable] + 1 - 2 * (literal & 1);
  balances[variable] = balance;
  if (balance !== 0 && !(phases[variable] & SAVED)) phases[variable] = u8(balance < 0);
}

export function activityOf(literal: i32): f64 {
  return activities[literal >> 1];
}

export function bump(variable: i32): void {
  activities[variable] += increment;
  if (places[variable] > 1) siftUp(variable, places[variable]);
}

export function topActivity(): f64 {
  return heap.length > 1 ? activities[heap[1]] : 0;
}

/** Raises an open variable above the top activity, the less the higher its rank. */
export function putFirst(variable: i32, top: f64, rank: i32): void {
  activities[variable] = top + increment / (1 + rank);
  siftUp(variable, places[variable]);
}

export function decay(): void {
  increment *= GROWTH;
  if (increment < RESCALE_ABOVE) return;
  for (let i = 0; i < known; i++) activities[i] /= RESCALE_ABOVE;
  increment /= RESCALE_ABOVE;
}

/** The next decision, or `NO_LITERAL` if the assignment is total. */
export function select(): i32 {
  for (let skipped = 0; heap.length > 1; skipped++) {
    const variable = heap[1];
    if (values[2 * variable] === 0) return 2 * variable + (phases[variable] & 1);
    if (skipped > 16 + (heap.length >> 5)) {
      purge();
      continue;
    }
    places[variable] = ABSENT;
    const last = heap.pop();
    if (heap.length > 1) siftDown(last, 1);
  }
  return NO_LITERAL;
}

/** Takes out all assigned variables in linear time, and the hidden ones for good. */
export function purge(): void {
  let kept = 1;
  for (let i = 1; i < heap.length; i++) {
    const variable = heap[i];
    places[variable] = hidden[variable] ? NEVER : values[2 * variable] === 0 ? kept : ABSENT;
    if (places[variable] === kept) heap[kept++] = variable;
  }
  heap.length = kept;
  for (let place = (kept - 1) >> 1; place > 0; place--) siftDown(heap[place], place);
}

function siftUp(variable: i32, from: i32): void {
  const items = heap.data;
  const activity = activities[variable];
  let place = from;
  for (; place > 1 && activities[items[place >> 1]] < activity; place >>= 1) {
    items[place] = items[place >> 1];
    places[items[place]] = place;
  }
  items[place] = variable;
  places[variable] = place;
}

function siftDown(variable: i32, from: i32): void {
  const items = heap.data;
  const size = heap.length;
  const activity = activities[variable];
  let place = from;
  for (let child = 2 * place; child < size; child = 2 * place) {
    if (child + 1 < size) child += i32(activities[items[child + 1]] > activities[items[child]]);
    if (activities[items[child]] <= activity) break;
    items[place] = items[child];
    places[items[place]] = place;
    place = child;
  }
  items[place] = variable;
  places[variable] = place;
}
