// Source pointers. Each cyclic atom points to a support, and the pointers have no cycle.
//
// Invariants: after `updateSources`, the source of every atom that is not false can derive it, or
// the atom is in `unfounded`. An atom that is false or unfounded keeps the source it had. That was
// good before the current level, which is undone whenever the atom is freed, so backtracking needs
// no repair. A weight support that loses any term is judged afresh: the rest may need its own head.
import { trail, trailSize, values, variables } from "./assignment";
import { countTicks } from "./clauses";
import { searchLiterals } from "./equivalences";
import { Groups } from "./graph";
import { list, noTable, table } from "./memory";
import { atoms, NO_LITERAL } from "./program";
import { components, PLAIN, Support, supports, WEIGHT } from "./supports";

/** After `updateSources`, the atoms left without a source. */
export const unfounded = list<i32>();
/** By literal, so that any term can be looked up: set for T a while a is in `unfounded`. */
export let lost = noTable<bool>();
/** For each atom, its supports. */
export let byHead = changetype<Groups>(0);
/** For each atom, the supports of its component that have it as a term, each with its weight. */
let dependents = changetype<Groups>(0);
/** For each literal of the search, the supports that suffer when it is false. */
let watchers = changetype<Groups>(0);
let sources = noTable<Support>();
const regained = list<i32>();
let head = -1;

export function startSources(): void {
  byHead = Groups.create(atoms + 1);
  dependents = Groups.create(atoms + 1);
  watchers = Groups.create(2 * variables);
  while (byHead.wantsPass() && dependents.wantsPass() && watchers.wantsPass()) {
    for (let next = 0; next < supports.length; next++) enlist(supports[next]);
  }
  lost = table<bool>(2 * atoms + 2);
  sources = table<Support>(atoms + 1);
}

function enlist(support: Support): void {
  const address = changetype<i32>(support);
  if (support.kind === PLAIN) support.guard = searchLiterals[support.guards[0]];
  for (let i = 0; i < support.headCount; i++) byHead.add(support.heads[i], address);
  for (let i = 0; i < support.guardCount; i++) {
    watchers.add(searchLiterals[support.guards[i]], address);
  }
  for (let i = 0; i < 2 * support.termCount; i += 2) {
    const literal = support.terms[i];
    if (support.kind === WEIGHT) watchers.add(searchLiterals[literal], address);
    if (literal & 1 || components[literal >> 1] !== components[support.heads[0]]) continue;
    dependents.add(literal >> 1, address);
    dependents.add(literal >> 1, support.terms[i + 1]);
  }
}

/** The value of a literal of the proof. */
export function truthOf(literal: i32): i8 {
  return values[searchLiterals[literal]];
}

/** Catches up with the trail, which must be closed under unit propagation. */
export function updateSources(): void {
  if (head < 0) for (let atom = 1; atom <= atoms; atom++) if (components[atom]) lose(atom);
  const starts = watchers.starts;
  for (let next = head < 0 ? trailSize : head; next < trailSize; next++) {
    const falsified = trail[next] ^ 1;
    if (falsified >= watchers.keys) continue;
    for (let i = starts[falsified]; i < starts[falsified + 1]; i++) {
      withdraw(changetype<Support>(watchers.items[i]));
    }
  }
  head = trailSize;
  if (unfounded.length === 0) return;
  spreadLoss();
  countTicks(unfounded.length);
  findSources();
}

export function clearUnfounded(): void {
  while (unfounded.length > 0) lost[2 * unfounded.pop()] = false;
}

export function backtrackSources(size: i32): void {
  head = min(head, size);
  clearUnfounded();
}

export function lose(atom: i32): void {
  if (lost[2 * atom] || truthOf(2 * atom) < 0) return;
  lost[2 * atom] = true;
  unfounded.push(atom);
}

function withdraw(support: Support): void {
  for (let i = 0; i < support.headCount; i++) {
    if (sources[support.heads[i]] === support) lose(support.heads[i]);
  }
}

function spreadLoss(): void {
  const starts = dependents.starts;
  const items = dependents.items;
  for (let next = 0; next < unfounded.length; next++) {
    const atom = unfounded[next];
    for (let i = starts[atom], end = starts[atom + 1]; i < end; i += 2) {
      const support = changetype<Support>(items[i]);
      if (support.slack === support.fullSlack) withdraw(support);
      support.slack -= items[i + 1];
    }
  }
}

function findSources(): void {
  for (let next = 0; next < unfounded.length; next++) {
    const atom = unfounded[next];
    for (let i = byHead.starts[atom]; i < byHead.starts[atom + 1] && lost[2 * atom]; i++) {
      const support = changetype<Support>(byHead.items[i]);
      if (support.slack >= 0) offer(support);
    }
  }
  const starts = dependents.starts;
  const items = dependents.items;
  // Breadth first, which keeps the chains of sources short and so later losses small.
  for (let next = 0; next < regained.length; next++) {
    const atom = regained[next];
    for (let i = starts[atom], end = starts[atom + 1]; i < end; i += 2) {
      const support = changetype<Support>(items[i]);
      support.slack += items[i + 1];
      if (support.slack >= 0) offer(support);
    }
  }
  regained.length = 0;
  let kept = 0;
  for (let next = 0; next < unfounded.length; next++) {
    const atom = unfounded[next];
    if (!lost[2 * atom]) continue;
    unfounded[kept++] = atom;
    for (let i = starts[atom]; i < starts[atom + 1]; i += 2) {
      changetype<Support>(items[i]).slack += items[i + 1];
    }
  }
  unfounded.length = kept;
}

/** Makes the support the source of its heads that have none, if it can derive them. */
function offer(support: Support): void {
  if (support.kind === PLAIN ? values[support.guard] < 0 : isBlocked(support)) return;
  for (let i = 0; i < support.headCount; i++) {
    const atom = support.heads[i];
    if (!lost[2 * atom]) continue;
    lost[2 * atom] = false;
    sources[atom] = support;
    regained.push(atom);
  }
}

function isBlocked(support: Support): bool {
  if (falseGuard(support) !== NO_LITERAL) return true;
  let slack = support.slack;
  for (let i = 0; i < 2 * support.termCount && slack >= 0; i += 2) {
    if (truthOf(support.terms[i]) < 0) slack -= support.terms[i + 1];
  }
  return slack < 0;
}

export function falseGuard(support: Support): i32 {
  for (let i = 0; i < support.guardCount; i++) {
    if (truthOf(support.guards[i]) < 0) return support.guards[i];
  }
  return NO_LITERAL;
}
