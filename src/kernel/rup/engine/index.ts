// The propagation engine, in AssemblyScript: a multiset of nogoods and weight bodies, the literals
// that they imply (the top level), and the RUP test. Literals come in as signed variables; each nogood
// has distinct literals and an id above 0. Top-level literals stay when their reason is removed.
//
// Invariants, which the debug build asserts:
// - A variable is on the trail at most once, and every variable has been reserved.
// - Between calls the trail is the top level. Unless it conflicts, it is fully propagated.
// - A clause that implies a literal or conflicts has no other literal that is not false, and the
//   false terms of a weight reason outweigh the allowance.
import { analyze, hints, markGiven, used } from "./analyze";
import {
  assign,
  decode,
  encode,
  FALSE,
  marks,
  positionOf,
  reasonAt,
  TRUE,
  trailAt,
  trailSize,
  truthOf,
} from "./assignment";
import {
  activeSize,
  addressOf,
  attach,
  createClause,
  demoteIfUnused,
  detachAll,
  fix,
  idCapacity,
  joinCore,
  literalAt,
  removeClause,
  setAddress,
  totalSize,
} from "./clauses";
import { clear, enlarge, push } from "./memory";
import { backtrack, isCoreOnlyFrom, propagate } from "./propagate";
import { createWeightBody, propagateConstraint, removeConstraint, secondOf } from "./weights";

export { recordHints } from "./analyze";
export { reserveVariables } from "./assignment";

/** Where the host puts the numbers for the next call. */
let input: usize = 0;
let inputBytes: usize = 0;
/** The reason of a conflict at the top level, or 0. */
let topConflict: usize = 0;
const reached = memory.data(16);

export function reserveInput(count: u32): usize {
  input = enlarge(input, inputBytes, count << 2);
  inputBytes = count << 2;
  return input;
}

/** The ids that the latest analysis used for the first time; negated for top-level reasons. */
export function usedVector(): usize {
  return used;
}

export function hintsVector(): usize {
  return hints;
}

/** The literals that the latest failed `isRup` implied. */
export function reachedVector(): usize {
  return reached;
}

/** The number of top-level literals, or -1 on a conflict. */
export function topSize(): i32 {
  return topConflict ? -1 : trailSize;
}

/** Attaches a clause, and assigns its one literal that is not false, if that is all it has. */
function enter(clause: usize): void {
  if (!attach(clause) || topConflict) return;
  const size = activeSize(clause);
  if (size === 0 || truthOf(literalAt(clause, 0)) === FALSE) topConflict = clause;
  else if (size === 1 || truthOf(literalAt(clause, 1)) === FALSE) {
    if (truthOf(literalAt(clause, 0)) === 0) assign(literalAt(clause, 0), clause);
  }
}

/** Core nogoods are propagated before the others. `fixes` fixes the top level so far: see `reattach`. */
export function addNogood(id: u32, size: u32, core: bool, fixes: bool): i32 {
  if (fixes && !topConflict) fix(trailSize);
  enter(createClause(id, input, size, core));
  if (!topConflict) topConflict = propagate();
  return topSize();
}

/** Takes `v k l1 w1 ...`, heaviest first, with v not among the l. */
export function addWeightBody(id: u32, count: u32): i32 {
  if (topConflict) return topSize();
  const pair = createWeightBody(id, input, count);
  setAddress(id, pair + 1);
  if (propagateConstraint(pair)) topConflict = pair + 1;
  else if (propagateConstraint(secondOf(pair))) topConflict = secondOf(pair) + 1;
  else topConflict = propagate();
  return topSize();
}

export function has(id: u32): bool {
  return addressOf(id) !== 0;
}

/** Whether the nogood implies a top-level literal, or is the top level's conflict. */
export function isReason(id: u32): bool {
  const clause = addressOf(id);
  if (!clause) return false;
  for (let i: u32 = 0; i < totalSize(clause); i++) {
    const literal = literalAt(clause, i);
    if (truthOf(literal) !== FALSE)
      return truthOf(literal) === TRUE && reasonAt(positionOf(literal)) === clause;
  }
  return clause === topConflict;
}

/** Weight bodies must go in the reverse of the order they came in. */
export function remove(id: u32): void {
  const address = addressOf(id);
  if (address & 1) {
    removeConstraint(secondOf(address - 1));
    removeConstraint(address - 1);
    setAddress(id, 0);
  } else if (address) removeClause(address);
}

export function promote(id: u32): void {
  const address = addressOf(id);
  if (address && !(address & 1)) joinCore(address);
}

/** Takes back the conflict and all but `size` top-level literals, none older than a weight body. */
export function retract(size: u32): void {
  topConflict = 0;
  memory.fill(marks + size, 0, trailSize - size);
  backtrack(size);
}

/**
 * Watches and propagates every nogood anew, leaving out what the first `fixedSize` top-level literals
 * decide. Call it again after retracting any of those. With `demotes`, the nogoods that no analysis
 * has met since the last such call leave the core.
 */
export function reattach(fixedSize: u32, demotes: bool): void {
  detachAll();
  fix(fixedSize);
  for (let id: u32 = 0; id < idCapacity; id++) {
    const address = addressOf(id);
    if (!address || address & 1) continue;
    if (demotes) demoteIfUnused(address);
    enter(address);
  }
  if (!topConflict) topConflict = propagate();
}

/**
 * Whether propagation from the input conflicts. If the core was not enough, the antecedents join it.
 * With `deep` they are always found, with those of top-level literals, whose reasons must be there.
 */
export function isRup(size: u32, deep: bool): bool {
  const top = trailSize;
  let conflict = topConflict;
  let refused: u32 = 0;
  let assumed: u32 = 0;
  for (; assumed < size && !conflict; assumed++) {
    const literal = encode(load<i32>(input + (assumed << 2)));
    if (truthOf(literal) === 0) assign(literal, 0);
    else if (truthOf(literal) === FALSE) {
      refused = literal;
      break;
    }
  }
  const implied = trailSize;
  if (!conflict && !refused) conflict = propagate();
  const holds = conflict !== 0 || refused !== 0;
  if (!holds) {
    clear(reached);
    for (let at = implied; at < trailSize; at++) push(reached, decode(trailAt(at)));
  } else if (deep || !isCoreOnlyFrom(top)) {
    clear(used);
    clear(hints);
    for (let i: u32 = 0; i < assumed; i++) markGiven(encode(load<i32>(input + (i << 2))));
    // A nogood with a literal and its complement needs no antecedent.
    analyze(top, conflict, refused && positionOf(refused) < top ? refused : 0, deep);
  }
  if (!topConflict) backtrack(top);
  return holds;
}
