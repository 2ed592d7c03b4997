// Unit propagation, core first: a clause outside the core is looked at only when the core clauses
// and the weight constraints have nothing left to say, and the core goes again after each inference.
import {
  assign,
  coreWatches,
  FALSE,
  otherWatches,
  TRUE,
  trailAt,
  trailSize,
  unassignFrom,
  values,
} from "./assignment";
import { CORE, FLAG_BITS, LITERALS, REMOVED } from "./clauses";
import { endOf, grow, setEnd, startOf, VECTOR } from "./memory";
import { anyWeights, propagateWeights, undoWeights } from "./weights";

/** The trail positions up to which each kind of watch has been visited. */
let coreHead: u32 = 0;
let otherHead: u32 = 0;

/** Propagates to a fixpoint. Returns the reason of a conflict, or 0. */
export function propagate(): usize {
  let conflict = propagateCore();
  while (!conflict && otherHead < trailSize) {
    conflict = visitWatches<u8>(trailAt(otherHead++) ^ 1);
  }
  return conflict;
}

function propagateCore(): usize {
  while (coreHead < trailSize) {
    const literal = trailAt(coreHead++) ^ 1;
    let conflict: usize = anyWeights ? propagateWeights(literal) : 0;
    if (!conflict) conflict = inline.always(visitWatches<u32>(literal));
    if (conflict) return conflict;
  }
  return 0;
}

export function backtrack(size: u32): void {
  if (anyWeights) for (let at = size; at < coreHead; at++) undoWeights(trailAt(at) ^ 1);
  coreHead = min(coreHead, size);
  otherHead = min(otherHead, size);
  unassignFrom(size);
}

/**
 * The hot loop: visits the clauses that watch a literal that turned false. The type argument makes
 * the compiler emit two copies, u32 for the core and u8 for the other clauses.
 */
function visitWatches<Copy>(falsified: u32): usize {
  const inCore = sizeof<Copy>() === 4;
  const table = inCore ? coreWatches : otherWatches;
  const staleFlags = inCore ? REMOVED : REMOVED | CORE;
  const truths = values;
  const list = table + falsified * VECTOR;
  const end = endOf(list);
  let read = startOf(list);
  if (read === end) return 0;
  let write = read;
  let conflict: usize = 0;
  while (read < end) {
    const entry = load<u64>(read);
    read += 8;
    store<u64>(write, entry);
    write += 8;
    let implied = entry as u32;
    if (load<i8>(truths + implied) === TRUE) continue;
    const tagged = (entry >> 32) as usize;
    const clause = tagged & ~1;
    const flags = load<u32>(clause, 4);
    if (flags & staleFlags) {
      write -= 8;
      continue;
    }
    if (!(tagged & 1)) {
      implied = load<u32>(clause, LITERALS) ^ load<u32>(clause, LITERALS + 4) ^ falsified;
      store<u32>(write - 8, implied);
      if (load<i8>(truths + implied) === TRUE) continue;
      // Look for another watch, in a circle from where the last search ended.
      const first = clause + LITERALS + 8;
      const last = clause + LITERALS + (load<u32>(clause) << 2);
      const resume = first + (flags >> FLAG_BITS);
      let at = resume;
      while (at < last && load<i8>(truths + load<u32>(at)) === FALSE) at += 4;
      if (at === last) {
        at = first;
        while (at < resume && load<i8>(truths + load<u32>(at)) === FALSE) at += 4;
        if (at === resume) at = 0;
      }
      if (at) {
        const found = load<u32>(at);
        store<u32>(clause, (flags & ((1 << FLAG_BITS) - 1)) | ((at - first) << FLAG_BITS), 4);
        store<u32>(clause, implied, LITERALS);
        store<u32>(clause, found, LITERALS + 4);
        store<u32>(at, falsified);
        const target = table + found * VECTOR;
        if (load<usize>(target, 4) === load<usize>(target, 8)) grow(target);
        const free = load<usize>(target, 4);
        store<u32>(free, implied);
        store<u32>(free, clause, 4);
        store<usize>(target, free + 8, 4);
        write -= 8;
        continue;
      }
    }
    if (load<i8>(truths + implied) === FALSE) {
      conflict = clause;
      break;
    }
    inline.always(assign(implied, clause));
    if (!inCore) {
      conflict = propagateCore();
      if (conflict) break;
    }
  }
  if (write !== read) {
    for (; read < end; read += 8, write += 8) store<u64>(write, load<u64>(read));
    setEnd(list, write);
  }
  return conflict;
}
