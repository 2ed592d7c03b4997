// The completion nogoods, and those of them that are there before the first step.
import type { Ints } from "../../base/int-list.js";
import { Flag, Origin } from "../trace.js";
import type { Theory } from "./theory.js";

/** {T body, F head...}: the nogood of a `c` step. */
export function addRuleNogood(
  theory: Theory,
  flags: number,
  rule: number,
  body: number,
  head: Ints,
): void {
  const literal = theory.bodies.literal(body, flags & Flag.Implicit);
  const claim = theory.claim(rule, [body, ...head]);
  theory.nogood.clear();
  theory.nogood.push(literal);
  for (const atom of head) theory.nogood.push(-atom);
  theory.add(Origin.Rule | flags, claim);
}

/** {T atom, F body...}: the nogood of an `s` step. */
export function addSupportNogood(
  theory: Theory,
  flags: number,
  atom: number,
  bodies: readonly number[],
): void {
  const literals = bodies.map((body) => -theory.bodies.literal(body, flags & Flag.Implicit));
  theory.addNogood(Origin.Support | flags, theory.claim(atom, bodies), [atom].concat(literals));
}

/** In the full dialect: the completion of each atom that heads a weight rule, and weight constraints. */
export function addWeightCompletion(theory: Theory): void {
  const { program } = theory;
  const done = new Uint8Array(program.maxAtom + 1);
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (!program.isWeight(rule)) continue;
    if (program.headStart(rule) === program.bodyStart(rule) && !program.isChoice(rule)) {
      addRuleNogood(theory, Flag.Implicit, rule, theory.bodies.plainBody(rule), []);
    }
    for (const atom of program.head(rule)) {
      if (!done[atom]) addAtomCompletion(theory, atom, false);
      done[atom] = 1;
    }
  }
}

/**
 * In the wasp dialect: the whole completion. Constraints and atoms with one rule are stated over
 * the body's literals, as in wasp, which spares most body variables.
 */
export function addWholeCompletion(theory: Theory): void {
  const { program, variables } = theory;
  const done = new Uint8Array(program.maxAtom + 1);
  for (let atom = 1; atom <= program.maxAtom; atom++) {
    const absent = variables.literals.get(variables.ref(atom)) !== atom;
    if (absent || addDefinedAtom(theory, atom)) done[atom] = 1;
  }
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (!theory.isConstraint(rule)) continue;
    const body = theory.bodies.plainBody(rule);
    theory.bodies.forbid(body, addDirectRule(theory, rule, body, 0, 0));
  }
  for (let atom = 1; atom <= program.maxAtom; atom++) {
    if (!done[atom]) addAtomCompletion(theory, atom, true);
  }
}

/** {F atom} and the body's literals; the atom is 0 for a constraint. Returns the claim. */
function addDirectRule(
  theory: Theory,
  rule: number,
  body: number,
  atom: number,
  flags: number,
): number {
  const { program, nogood } = theory;
  const { members, starts } = theory.bodies.table;
  const head =
    atom ||
    (program.bodyStart(rule) > program.headStart(rule) ? program.data[program.headStart(rule)] : 0);
  const claim = theory.claim(rule, head ? [body, head] : [body]);
  nogood.clear();
  if (atom) nogood.push(-atom);
  nogood.pushAll(members.data, starts.data[body], starts.data[body + 1]);
  theory.add(Origin.Rule | Flag.Implicit | Flag.Direct | flags, claim);
  return claim;
}

/** Completes an atom that has one normal rule, so that it equals its body. Else returns false. */
function addDefinedAtom(theory: Theory, atom: number): boolean {
  const { program, bodies } = theory;
  const rules = theory.rulesFor(atom);
  const rule = rules[0];
  if (rules.length !== 1 || theory.isAssumedFalse(atom) || bodies.isDisjunctive(rule)) return false;
  if (program.isChoice(rule) || program.isWeight(rule)) return false;
  const body = bodies.plainBody(rule);
  const members = bodies.table.get(body);
  addDirectRule(theory, rule, body, atom, 0);
  const support = Origin.Support | Flag.Implicit | Flag.Direct;
  const claim = theory.claim(atom, [body]);
  for (const literal of members) theory.addNogood(support, claim, [atom, -literal]);
  if (isContradictory(members)) theory.addNogood(support | Flag.Shortcut, claim, [atom]);
  if (members.length < 2) return true;
  const mentionsItself = members.includes(atom) || members.includes(-atom);
  if (bodies.existingLiteral(body) === 0 && !mentionsItself) bodies.setLiteral(body, atom);
  else {
    // A checker that gives no variable to such a body does not see that its two heads are equal.
    addRuleNogood(theory, Flag.Implicit | Flag.Shortcut, rule, body, [atom]);
    addSupportNogood(theory, Flag.Implicit | Flag.Shortcut, atom, [body]);
  }
  return true;
}

function addAtomCompletion(theory: Theory, atom: number, asWasp: boolean): void {
  const { program, bodies } = theory;
  const induced = new Set<number>();
  for (const rule of theory.rulesFor(atom)) {
    if (asWasp && theory.isConstraint(rule)) continue;
    const body = bodies.inducedBody(rule, atom);
    induced.add(body);
    if (program.isChoice(rule)) continue;
    addRuleNogood(theory, Flag.Implicit, rule, body, [atom]);
    if (asWasp && bodies.table.sizeOf(body) > 1 && bodies.table.get(body).includes(-atom)) {
      addDirectRule(theory, rule, body, atom, Flag.Shortcut);
    }
  }
  if (asWasp && theory.isAssumedFalse(atom)) return;
  addSupportNogood(theory, Flag.Implicit, atom, [...induced]);
  if (asWasp) addReducedSupport(theory, atom, [...induced]);
}

/** wasp leaves out of an atom's support the bodies that cannot hold together with the atom. */
function addReducedSupport(theory: Theory, atom: number, induced: readonly number[]): void {
  const { bodies } = theory;
  const possible = induced.filter((body) => {
    const members = bodies.table.get(body);
    if (members.includes(-atom)) return false;
    if (!isContradictory(members)) return true;
    const literal = bodies.literal(body);
    const isOwn = literal > theory.program.maxAtom;
    const kind = Origin.BodyDefinition | Flag.Implicit | Flag.Shortcut;
    if (isOwn) theory.addNogood(kind, literal, [literal]);
    return true;
  });
  if (possible.length === induced.length) return;
  const nogood = [atom].concat(possible.map((body) => -bodies.literal(body)));
  const kind = Origin.Support | Flag.Implicit | Flag.Shortcut;
  theory.addNogood(kind, theory.claim(atom, induced), nogood);
}

/** Whether ascending literals hold one and its complement. */
function isContradictory(sorted: Int32Array): boolean {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high && sorted[low] + sorted[high] !== 0) {
    if (sorted[low] + sorted[high] < 0) low++;
    else high--;
  }
  return low < high;
}
