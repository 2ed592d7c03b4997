// Unit propagation, core first: a clause outside the core is looked at only when the core clauses
// and the weight constraints have nothing left to say, and the core goes again after each inference.
//
// The trail is taken in rounds. A round first finds the watches whose blocker is not true, in loops
// that have no branch to mispredict and so can wait for many cache misses at once.
import {
  assign,
  coreWatches,
  FALSE,
  NEEDS_SWEEP,
  otherWatches,
  TRUE,
  trailAt,
  trailSize,
  unassignFrom,
  values,
} from "./assignment";
import { CORE, FLAG_BITS, LITERALS, REMOVED, sweep } from "./clauses";
import { endOf, pushPair, reserve, setEnd, startOf, VECTOR } from "./memory";
import { anyWeights, propagateWeights, undoWeights } from "./weights";

/** The most literals in a round. */
const ROUND: u32 = 256;

/** The trail positions up to which each kind of watch has been visited. */
let coreHead: u32 = 0;
let otherHead: u32 = 0;

/** Two vectors, since a round outside the core waits for rounds inside it. */
const buffers = memory.data(32);

/** Propagates to a fixpoint. Returns the reason of a conflict, or 0. */
export function propagate(): usize {
  let conflict = propagateCore();
  while (!conflict && otherHead < trailSize) {
    const from = otherHead;
    otherHead = min(trailSize, from + ROUND);
    conflict = round<u8>(from, otherHead);
  }
  return conflict;
}

function propagateCore(): usize {
  let conflict: usize = 0;
  while (!conflict && coreHead < trailSize) {
    const from = coreHead;
    coreHead = min(trailSize, from + ROUND);
    if (anyWeights) conflict = propagateWeights(from, coreHead);
    if (!conflict) conflict = round<u32>(from, coreHead);
  }
  return conflict;
}

/** Whether the core alone has been propagated since the trail had this size. */
export function isCoreOnlyFrom(size: u32): bool {
  return otherHead <= size;
}

export function backtrack(size: u32): void {
  undoWeights(size);
  coreHead = min(coreHead, size);
  otherHead = min(otherHead, size);
  unassignFrom(size);
}

/**
 * Visits the clauses that watch what a stretch of the trail makes false. The type argument makes the
 * compiler emit two copies, u32 for the core and u8 for the other clauses.
 */
function round<Copy>(from: u32, to: u32): usize {
  const inCore = sizeof<Copy>() === 4;
  const table = inCore ? coreWatches : otherWatches;
  const staleFlags = inCore ? REMOVED : REMOVED | CORE;
  const truths = values;

  let bytes: usize = 0;
  for (let position = from; position < to; position++) {
    const list = table + (trailAt(position) ^ 1) * VECTOR;
    if (load<bool>(list, NEEDS_SWEEP)) sweep(list, staleFlags);
    bytes += endOf(list) - startOf(list);
  }
  if (!bytes) return 0;

  // A place is the address of a watch and that of its list. Writing too many costs less than counting.
  const buffer = inCore ? buffers : buffers + VECTOR;
  reserve(buffer, 2 * bytes + 48);
  const places = startOf(buffer);
  const binaries = places + bytes;
  for (let position = from, end = places; position < to; position++) {
    const list = table + (trailAt(position) ^ 1) * VECTOR;
    let place = ((list as u64) << 32) | startOf(list);
    let at = end;
    end += endOf(list) - startOf(list);
    do {
      store<u64>(at, place);
      store<u64>(at, place + 8, 8);
      store<u64>(at, place + 16, 16);
      store<u64>(at, place + 24, 24);
      store<u64>(at, place + 32, 32);
      store<u64>(at, place + 40, 40);
      place += 48;
      at += 48;
    } while (at < end);
  }

  // Of the unblocked watches, binary ones are copied, and the others keep their places.
  let placesEnd = places;
  let binariesEnd = binaries;
  for (let at = places; at < binaries; at += 8) {
    const place = load<u64>(at);
    const watch = load<u64>(place as usize);
    const step = ((load<i8>(truths + (watch as u32)) !== TRUE) as u32) << 3;
    const binaryStep = step & (((watch >> 32) as u32) << 3);
    store<u64>(placesEnd, place);
    store<u64>(binariesEnd, watch);
    placesEnd += step - binaryStep;
    binariesEnd += binaryStep;
  }

  let conflict: usize = 0;
  for (let at = binaries; at < binariesEnd; at += 8) {
    const implied = load<u32>(at);
    if (load<i8>(truths + implied) === TRUE) continue;
    conflict = inline.always(infer<Copy>(implied, load<usize>(at, 4) - 1));
    if (conflict) return conflict;
  }

  let vacated = places;
  for (let at = places; at < placesEnd; at += 8) {
    const watch = load<usize>(at);
    const clause = load<usize>(watch, 4);
    if (!(load<u32>(clause, 4) & staleFlags)) {
      const falsified = (load<usize>(at, 4) - table) / VECTOR;
      const other = load<u32>(clause, LITERALS) ^ load<u32>(clause, LITERALS + 4) ^ falsified;
      store<u32>(watch, other);
      if (load<i8>(truths + other) === TRUE) continue;
      const found = inline.always(replaceWatch(clause, falsified, other, truths));
      if (!found) {
        conflict = inline.always(infer<Copy>(other, clause));
        if (conflict) break;
        continue;
      }
      inline.always(pushPair(table + found * VECTOR, other, clause));
    }
    store<u64>(vacated, load<u64>(at));
    vacated += 8;
  }

  // The last watch of a list fills each gap. Going backward, that watch is never a gap itself.
  while (vacated > places) {
    vacated -= 8;
    const list = load<usize>(vacated, 4);
    setEnd(list, endOf(list) - 8);
    store<u64>(load<usize>(vacated), load<u64>(endOf(list)));
  }
  return conflict;
}

/** Assigns a literal that is not true yet. Returns the reason of a conflict, or 0. */
function infer<Copy>(literal: u32, clause: usize): usize {
  if (load<i8>(values + literal) === FALSE) return clause;
  inline.always(assign(literal, clause));
  return sizeof<Copy>() === 4 ? 0 : propagateCore();
}

/**
 * Looks for a literal that is not false, in a circle from where the last search ended. Returns it, in
 * the position of the falsified one, or else 0.
 */
function replaceWatch(clause: usize, falsified: u32, other: u32, truths: usize): u32 {
  const flags = load<u32>(clause, 4);
  const first = clause + LITERALS + 8;
  const resume = first + (flags >> FLAG_BITS);
  const end = clause + LITERALS + (load<u32>(clause) << 2);
  let at = resume;
  while (load<i8>(truths + load<u32>(at)) === FALSE) {
    at += 4;
    at = select<usize>(first, at, at === end);
    if (at === resume) return 0;
  }
  const found = load<u32>(at);
  store<u32>(clause, (flags & ((1 << FLAG_BITS) - 1)) | ((at - first) << FLAG_BITS), 4);
  store<u32>(clause, other, LITERALS);
  store<u32>(clause, found, LITERALS + 4);
  store<u32>(at, falsified);
  return found;
}
