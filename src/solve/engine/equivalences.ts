// Literals on a cycle of binary axioms are equivalent, and the search has one literal for them all.
// Unit propagation runs along the cycle in a checker too, so a lemma over representatives stays RUP
// once the axioms on the way, the links, are in the proof.
//
// Invariants: `searchLiterals` commutes with negation, and `representatives` is its inverse on
// representatives. A representative is an atom if its class has one, and hidden only if all are.
import { axiomLiterals, axiomSize, axioms, INEQUALITY, nextAxiom, originOf } from "./axioms";
import { HIDDEN, traits } from "./bodies";
import { cycles, Groups } from "./graph";
import { list, Table, table } from "./memory";
import { NO_LITERAL } from "./program";

/** The first axiom is a unit, and so never a link. */
export const NO_LINK = 0;

/** By literal of the proof. */
export const searchLiterals = list<i32>();
/** By literal of the proof: the axiom by which it implies the next towards its representative. */
export const links = list<i32>();
/** By variable of the search: a variable of the proof. */
export const representatives = list<i32>();
const queue = list<i32>();

/** The literal that is implied by `premise` through a binary axiom, and the other way round. */
export function across(axiom: i32, premise: i32): i32 {
  const literals = axiomLiterals(axiom);
  return literals[0] ^ literals[1] ^ premise ^ 1;
}

/** The representative's literal for a literal of the search. */
export function proofLiteral(literal: i32): i32 {
  return 2 * representatives[literal >> 1] + (literal & 1);
}

export function findEquivalences(): void {
  const count = 2 * traits.length;
  const occurrences = Groups.create(count);
  while (occurrences.wantsPass()) {
    for (let axiom = 0; axiom < axioms.length; axiom = nextAxiom(axiom)) {
      if (axiomSize(axiom) !== 2 || originOf(axiom) === INEQUALITY) continue;
      occurrences.add(axiomLiterals(axiom)[0], axiom);
      occurrences.add(axiomLiterals(axiom)[1], axiom);
    }
  }
  const components = componentsOf(occurrences);
  searchLiterals.reserve(count);
  links.reserve(count);
  representatives.reserve(traits.length);
  addUnclaimed();
  for (let hidden: u8 = 0; hidden <= HIDDEN; hidden++) {
    for (let variable = 0; variable < traits.length; variable++) {
      if ((traits[variable] & HIDDEN) !== hidden) continue;
      if (searchLiterals[2 * variable] !== NO_LITERAL) continue;
      represent(variable);
      // Unit propagation does not see that a literal equals its complement, so the search must.
      if (components[2 * variable] === components[2 * variable + 1]) continue;
      claimClass(2 * variable, occurrences, components);
      claimClass(2 * variable + 1, occurrences, components);
    }
  }
  components.free(count);
  occurrences.free();
}

/** Of the reversed implication graph, which takes the place of the axioms for the time. */
function componentsOf(occurrences: Groups): Table<i32> {
  const items = occurrences.items;
  const length = occurrences.starts[occurrences.keys];
  const premises = table<i32>(length);
  for (let literal = 0; literal < occurrences.keys; literal++) {
    for (let i = occurrences.starts[literal]; i < occurrences.starts[literal + 1]; i++) {
      premises[i] = across(items[i], literal);
    }
  }
  occurrences.items = premises;
  const components = cycles(occurrences);
  occurrences.items = items;
  premises.free(length);
  return components;
}

function addUnclaimed(): void {
  while (links.length < 2 * traits.length) {
    searchLiterals.push(NO_LITERAL);
    links.push(NO_LINK);
  }
}

/** Gives a variable of the proof a new one in the search. */
export function represent(variable: i32): void {
  addUnclaimed();
  searchLiterals[2 * variable] = 2 * representatives.length;
  searchLiterals[2 * variable + 1] = 2 * representatives.length + 1;
  representatives.push(variable);
}

function claimClass(root: i32, occurrences: Groups, components: Table<i32>): void {
  queue.length = 0;
  queue.push(root);
  for (let next = 0; next < queue.length; next++) {
    const literal = queue[next];
    // Backwards, so that a rule rather than a support is the link: it reads better in a core.
    for (let i = occurrences.starts[literal + 1] - 1; i >= occurrences.starts[literal]; i--) {
      const premise = across(occurrences.items[i], literal);
      if (components[premise] !== components[root]) continue;
      if (searchLiterals[premise] !== NO_LITERAL) continue;
      searchLiterals[premise] = searchLiterals[root];
      links[premise] = occurrences.items[i];
      queue.push(premise);
    }
  }
}
