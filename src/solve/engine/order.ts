// The paper's Select: the open variable most active in recent conflicts, with its last value.
//
// Invariant: `heap` is a binary max-heap by activity, which holds every open variable that is not
// hidden, and some assigned ones.
import { values } from "./assignment";
import { list, noTable } from "./memory";
import { NO_LITERAL } from "./program";
import { P } from "./tune";

const NEVER = 0;
const ABSENT = -1;
const RESCALE_ABOVE = 1e100;

let activities = noTable<f64>();
/** The sign bit of each variable's next decision. */
export let phases = noTable<u8>();
export let firstPhases = noTable<u8>();
/** Each variable's place in the heap, counted from 1, or `ABSENT`, or `NEVER`. */
let places = noTable<i32>();
const heap = list<i32>();
let known = 0;
let increment: f64 = 1;
let growth: f64 = 0;

export function resizeOrder(capacity: i32, larger: i32): void {
  activities = activities.enlarged(capacity, larger);
  phases = phases.enlarged(capacity, larger);
  firstPhases = firstPhases.enlarged(capacity, larger);
  places = places.enlarged(capacity, larger);
  if (heap.length === 0) heap.push(0);
  known = larger;
}

/** `activity` is below 1, so that it only counts until the first conflicts. */
export function addCandidate(literal: i32, activity: f64): void {
  const variable = literal >> 1;
  if (places[variable] !== NEVER) return;
  activities[variable] = activity;
  phases[variable] = (literal & 1) as u8;
  firstPhases[variable] = (literal & 1) as u8;
  places[variable] = ABSENT;
  requeue(variable);
}

export function requeue(variable: i32): void {
  if (places[variable] !== ABSENT) return;
  heap.push(variable);
  siftUp(variable, heap.length - 1);
}

export function activityOf(literal: i32): f64 {
  return activities[literal >> 1];
}

export function bump(variable: i32): void {
  activities[variable] += increment;
  if (places[variable] > 1) siftUp(variable, places[variable]);
}

export function decay(): void {
  growth = growth === 0 ? P[0] : max(P[1], growth * P[2]);
  increment *= 1 + growth;
  if (increment < RESCALE_ABOVE) return;
  for (let i = 0; i < known; i++) activities[i] /= RESCALE_ABOVE;
  increment /= RESCALE_ABOVE;
}

/** The next decision, or `NO_LITERAL` if the assignment is total. */
export function select(): i32 {
  while (heap.length > 1) {
    const variable = heap[1];
    if (values[2 * variable] === 0) return 2 * variable + phases[variable];
    places[variable] = ABSENT;
    const last = heap.pop();
    if (heap.length > 1) siftDown(last);
  }
  return NO_LITERAL;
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

function siftDown(variable: i32): void {
  const items = heap.data;
  const size = heap.length;
  const activity = activities[variable];
  let place = 1;
  for (let child = 2; child < size; child = 2 * place) {
    if (child + 1 < size) child += i32(activities[items[child + 1]] > activities[items[child]]);
    if (activities[items[child]] <= activity) break;
    items[place] = items[child];
    places[items[place]] = place;
    place = child;
  }
  items[place] = variable;
  places[variable] = place;
}
