import { mix } from "../../base/int-map.js";
import type { Assignment } from "./assignment.js";
import { NO_LITERAL } from "./literals.js";

const ABSENT = -1;
const NEVER = -2;
// The weight of a conflict grows by a share that falls from the first figure to the second: a short
// memory finds the hard part of a large program, and a steady order then suits long refutations.
const FIRST_GROWTH = 0.08;
const LAST_GROWTH = 0.015;
const GROWTH_DECAY = 0.9999;
const RESCALE_ABOVE = 1e100;

/** The paper's Select: the open variable most active in recent conflicts, with its last value. */
export class DecisionOrder {
  private readonly assignment: Assignment;
  private readonly activities: Float64Array;
  /** The sign bit of each variable's next decision. */
  private readonly phases: Uint8Array;
  /** A binary max-heap that holds every open candidate, and some assigned ones. */
  private readonly heap: Int32Array;
  /** Each variable's place in the heap, or `ABSENT`, or `NEVER` if it is no candidate. */
  private readonly places: Int32Array;
  private size = 0;
  private increment = 1;
  private growth = FIRST_GROWTH;

  constructor(assignment: Assignment) {
    const variables = assignment.levels.length;
    this.assignment = assignment;
    this.activities = new Float64Array(variables);
    this.phases = new Uint8Array(variables);
    this.heap = new Int32Array(variables);
    this.places = new Int32Array(variables).fill(NEVER);
  }

  /** Until the first conflicts, seed 0 decides by rising number and any other seed at random. */
  addCandidate(literal: number, seed: number): void {
    const variable = literal >> 1;
    const rank = seed === 0 ? 2 ** 32 / variable : mix(mix(seed) + variable) >>> 0;
    this.activities[variable] = rank / 2 ** 40;
    this.phases[variable] = literal & 1;
    this.siftUp(variable, this.size++);
  }

  prefer(literal: number): void {
    this.phases[literal >> 1] = literal & 1;
  }

  bump(variable: number): void {
    const { activities } = this;
    activities[variable] += this.increment;
    if (this.places[variable] > 0) this.siftUp(variable, this.places[variable]);
  }

  decay(): void {
    this.growth = Math.max(LAST_GROWTH, this.growth * GROWTH_DECAY);
    this.increment *= 1 + this.growth;
    if (this.increment < RESCALE_ABOVE) return;
    for (let i = 0; i < this.activities.length; i++) this.activities[i] /= RESCALE_ABOVE;
    this.increment /= RESCALE_ABOVE;
  }

  /** Call before the trail shrinks to this size. */
  backtrack(size: number): void {
    const { trail } = this.assignment;
    const { phases, places } = this;
    for (let i = size, end = this.assignment.size; i < end; i++) {
      const variable = trail[i] >> 1;
      phases[variable] = trail[i] & 1;
      if (places[variable] === ABSENT) this.siftUp(variable, this.size++);
    }
  }

  select(): number {
    const { values } = this.assignment;
    while (this.size > 0) {
      const variable = this.heap[0];
      if (values[2 * variable] === 0) return 2 * variable + this.phases[variable];
      this.removeTop();
    }
    return NO_LITERAL;
  }

  private siftUp(variable: number, from: number): void {
    const { heap, places, activities } = this;
    const activity = activities[variable];
    let place = from;
    while (place > 0) {
      const parent = heap[(place - 1) >> 1];
      if (activities[parent] >= activity) break;
      heap[place] = parent;
      places[parent] = place;
      place = (place - 1) >> 1;
    }
    heap[place] = variable;
    places[variable] = place;
  }

  private removeTop(): void {
    const { heap, places, activities } = this;
    const size = --this.size;
    places[heap[0]] = ABSENT;
    if (size === 0) return;
    const variable = heap[size];
    const activity = activities[variable];
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && activities[heap[child + 1]] > activities[heap[child]]) child++;
      if (activities[heap[child]] <= activity) break;
      heap[place] = heap[child];
      places[heap[child]] = place;
      place = child;
    }
    heap[place] = variable;
    places[variable] = place;
  }
}
