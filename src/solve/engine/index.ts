// What the host calls; ../engine.ts describes each function. Lists of numbers come in through
// `input`, and go out as the address of a `List`. Literals are the proof's.
//
// Invariant: whatever adds to the problem first goes back to level 0.
import { level, values, variables } from "./assignment";
import {
  addInequality,
  axiomLiterals,
  axioms,
  closeAxiom,
  HOSTED,
  IMPLICIT,
  INEQUALITY,
  nextAxiom,
  openAxiom,
  originOf,
} from "./axioms";
import {
  clearGathered,
  findBody,
  gather,
  HIDDEN,
  newVariable,
  numbers,
  traits,
  trimBodies,
  WEIGHTED,
} from "./bodies";
import { Clause, detach, freeClause, isReason, LEARNED, newClause, ticks } from "./clauses";
import {
  addRule,
  defineConjunction,
  finishCompletion,
  inducedBodies,
  startCompletion,
  sums,
} from "./completion";
import { assignEliminated, freeze, unassignEliminated } from "./eliminate";
import {
  findEquivalences,
  proofLiteral,
  represent,
  representatives,
  searchLiterals,
} from "./equivalences";
import { enforce, Inequality, inequalities, newInequality } from "./inequalities";
import {
  addClause,
  addVariables,
  isHasty,
  literals,
  loadClauses,
  loadCompletion,
  noteConflict,
  substitute,
  violated,
} from "./load";
import { steps } from "./log";
import { List, list } from "./memory";
import { findLastUses, logNeeded } from "./needed";
import { addCandidate, suggest } from "./order";
import { atoms, freeProgram, term, terms } from "./program";
import { backtrack, conflicts } from "./propagate";
import { assume, core, decisions, report } from "./search";
import { truthOf } from "./sources";
import { components, findSupports, hasHeadCycles, supports } from "./supports";
import { conflictWith, startUnfounded } from "./unfounded";

export { allowShrinking } from "./analyze";
export { allowElimination } from "./eliminate";
export { focus } from "./focus";
export { freshNumber, spell, startLog } from "./log";
export { endPart } from "./needed";
export { reserveProgram } from "./program";
export { putClausesFirst } from "./propagate";
export { run, setTestLevel } from "./search";

const input = list<i32>();
const output = list<i32>();

export function reserveInput(length: i32): usize {
  input.reserve(length);
  input.length = length;
  return changetype<usize>(input.data);
}

export function start(): void {
  startCompletion(input);
}

export function addRules(first: i32, end: i32): void {
  for (let rule = first; rule < end; rule++) addRule(rule);
}

export function prepare(stage: i32, seed: i32): bool {
  if (stage === 0) finishCompletion();
  else if (stage === 1) {
    findSupports();
    inducedBodies.free();
    freeProgram();
    trimBodies();
  } else if (stage === 2) {
    findEquivalences();
    addVariables();
    if (supports.length > 0) startUnfounded();
  } else loadCompletion(seed);
  return stage < 3;
}

export function numberList(): List<i32> {
  return numbers;
}

export function sumList(): List<i32> {
  return sums;
}

export function stepList(): List<i32> {
  return steps;
}

export function readBackward(): void {
  findLastUses(input);
}

export function readForward(): void {
  logNeeded(input);
}

export function coreList(): List<i32> {
  return core;
}

export function cyclicComponents(): usize {
  return hasHeadCycles ? changetype<usize>(components) : 0;
}

export function conflictCount(): f64 {
  return conflicts as f64;
}

export function decisionCount(): f64 {
  return decisions as f64;
}

export function currentLevel(): i32 {
  return level;
}

export function tickCount(): f64 {
  return ticks as f64;
}

export function hurries(): bool {
  return isHasty;
}

export function usageList(): List<i32> {
  output.length = 0;
  for (let i = 0; i < inequalities.length; i++) {
    const inequality = inequalities[i];
    if (inequality.uses > 0)
      output.pushPair(axiomLiterals(inequality.axiom)[0] >> 1, inequality.uses);
  }
  return output;
}

export function representativeList(): List<i32> {
  for (let i = 0; i < input.length; i++) input[i] = proofLiteral(searchLiterals[input[i]]);
  return input;
}

export function nogoodList(): List<i32> {
  backtrack(0);
  output.length = 0;
  for (let axiom = 0; axiom < axioms.length; axiom = nextAxiom(axiom)) {
    const origin = originOf(axiom);
    if (origin === IMPLICIT || origin === INEQUALITY || origin >= HOSTED) continue;
    let isListed = substitute(axiom);
    for (let i = 0; i < literals.length; i++) {
      if (representatives[literals[i] >> 1] > atoms) isListed = false;
    }
    if (!isListed || literals.length < 2) continue;
    output.push(literals.length);
    for (let i = 0; i < literals.length; i++) output.push(proofLiteral(literals[i] ^ 1));
  }
  return output;
}

export function goToRoot(): void {
  backtrack(0);
}

export function answerList(): List<i32> {
  output.length = 0;
  assignEliminated();
  for (let atom = 1; atom <= atoms; atom++) if (truthOf(2 * atom) > 0) output.push(numbers[atom]);
  unassignEliminated();
  return output;
}

export function valueList(): List<i32> {
  for (let i = 0; i < input.length; i++) input[i] = values[searchLiterals[input[i]]];
  return input;
}

export function setAssumptions(): void {
  assume(input);
}

export function reportUnfounded(): void {
  report(conflictWith(input));
}

export function keep(): void {
  freeze(input.data, input.length);
}

export function prefer(): void {
  backtrack(0);
  for (let i = 0; i < input.length; i++) {
    suggest(searchLiterals[input[i]]);
  }
}

export function addNogood(isForgettable: bool): Clause {
  backtrack(0);
  for (let i = 0; i < input.length; i++) input[i] = searchLiterals[input[i] ^ 1];
  const clause = newClause(input, isForgettable ? LEARNED : 0, conflicts as i32);
  addClause(clause);
  return clause;
}

export function removeNogood(clause: Clause): bool {
  backtrack(0);
  if (violated || isReason(clause)) return false;
  detach(clause);
  freeClause(clause);
  return true;
}

export function addHostedNogood(ticket: i32): void {
  backtrack(0);
  const axiom = openAxiom();
  for (let i = 0; i < input.length; i++) axioms.push(input[i] ^ 1);
  closeAxiom(axiom, HOSTED);
  axioms.push(ticket);
  loadClauses();
}

export function bodyOf(): i32 {
  for (let i = 0; i < input.length; i++) gather(input[i]);
  const body = findBody();
  clearGathered();
  return body;
}

export function nameVariable(variable: i32, number: i32): void {
  assert(variables === 0);
  numbers[variable] = number;
  traits[variable] &= ~HIDDEN;
}

export function addConjunction(): i32 {
  assert(variables === 0);
  for (let i = 0; i < input.length; i++) gather(input[i]);
  const variable = newVariable(WEIGHTED);
  defineConjunction(variable, IMPLICIT);
  return variable;
}

export function addVariable(number: i32): i32 {
  backtrack(0);
  const variable = newVariable(WEIGHTED);
  numbers[variable] = number;
  represent(variable);
  addVariables();
  addCandidate(searchLiterals[2 * variable + 1], 0);
  return variable;
}

export function addSum(condition: i32, degree: f64): Inequality {
  backtrack(0);
  terms.length = 0;
  for (let i = 0; i < input.length; i += 2) terms.push(term(input[i], input[i + 1]));
  terms.sort();
  const inequality = newInequality(addInequality(condition, 0, degree as i64));
  noteConflict(enforce(inequality));
  return inequality;
}

export function raiseDegree(inequality: Inequality, amount: f64): void {
  backtrack(0);
  inequality.slack -= amount as i64;
  inequality.fullSlack -= amount as i64;
  noteConflict(enforce(inequality));
}
