// The completion nogoods, and those of them that are there before the first step.
import type { Ints } from "../../base/int-list.js";
import { inStrides, type Work } from "../../base/work.js";
import { Flag, Origin } from "../trace.js";
import type { Theory } from "./theory.js";

const DIRECT = Flag.Implicit | Flag.Direct;

/** {T body, F head...}: the nogood of a `c` step. */
export function addRuleNogood(
  theory: Theory,
  flags: number,
  rule: number,
  body: number,
  head: Ints,
): void {
  const nogood = [theory.bodies.literal(body, flags & Flag.Implicit)];
  for (const atom of head) nogood.push(-atom);
  theory.addNogood(Origin.Rule | flags, theory.claim(rule, [body, ...head]), nogood);
}

/** {T atom, F body...}: the nogood of an `s` step. */
export function addSupportNogood(
  theory: Theory,
  flags: number,
  atom: number,
  bodies: readonly number[],
): void {
  const nogood = [atom];
  for (const body of bodies) nogood.push(-theory.bodies.literal(body, flags & Flag.Implicit));
  theory.addNogood(Origin.Support | flags, theory.claim(atom, bodies), nogood);
}

/** In the full dialect: the completion of each atom that heads a weight rule, and weight constraints. */
export function* addWeightCompletion(theory: Theory): Work {
  const { program } = theory;
  const done = new Uint8Array(program.maxAtom + 1);
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (!program.isWeight(rule)) continue;
    if (program.head(rule).length === 0 && !program.isChoice(rule)) {
      addRuleNogood(theory, Flag.Implicit, rule, theory.bodies.plainBody(rule), []);
    }
    for (const atom of program.head(rule)) {
      if (!done[atom]) addAtomCompletion(theory, atom, false);
      done[atom] = 1;
    }
    yield;
  }
}

/**
 * In the wasp dialect: the whole completion. Constraints and atoms with one rule are stated over
 * the body's literals, which spares most body variables.
 */
export function* addWholeCompletion(theory: Theory): Work {
  const { program, variables, bodies } = theory;
  const done = new Uint8Array(program.maxAtom + 1);
  yield* inStrides(done.length, (atom) => {
    const isAbsent = atom === 0 || variables.literalOf(variables.ref(atom)) !== atom;
    if (isAbsent || addDefinedAtom(theory, atom)) done[atom] = 1;
  });
  yield* inStrides(program.ruleCount, (rule) => {
    if (program.isConstraint(rule))
      bodies.forbid(bodies.plainBody(rule), addDirectRule(theory, rule));
  });
  yield* inStrides(done.length, (atom) => {
    if (!done[atom]) addAtomCompletion(theory, atom, true);
  });
}

/** The body's literals, with {F head} unless the rule is a constraint. Returns the claim. */
function addDirectRule(theory: Theory, rule: number): number {
  const { program, nogood, bodies } = theory;
  const { members, starts } = bodies.table;
  const body = bodies.plainBody(rule);
  const start = program.headStart(rule);
  const claim = theory.claim(
    rule,
    start < program.bodyStart(rule) ? [body, program.data[start]] : [body],
  );
  nogood.clear();
  if (!program.isConstraint(rule)) nogood.push(-program.data[start]);
  nogood.pushAll(members.data, starts.data[body], starts.data[body + 1]);
  theory.add(Origin.Rule | DIRECT, claim);
  return claim;
}

/** Completes an atom that has one normal rule, so that it equals its body. Else returns false. */
function addDefinedAtom(theory: Theory, atom: number): boolean {
  const { program, bodies } = theory;
  const rules = theory.rulesFor(atom);
  const rule = rules[0];
  if (rules.length !== 1 || program.isAssumedFalse(atom)) return false;
  if (program.isDisjunctive(rule) || program.isChoice(rule) || program.isWeight(rule)) return false;
  addDirectRule(theory, rule);
  const body = bodies.plainBody(rule);
  const members = bodies.table.get(body);
  const claim = theory.claim(atom, [body]);
  for (const literal of members) theory.addNogood(Origin.Support | DIRECT, claim, [atom, -literal]);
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

function addAtomCompletion(theory: Theory, atom: number, constraintsAreIn: boolean): void {
  const { program, bodies } = theory;
  const induced = new Set<number>();
  for (const rule of theory.rulesFor(atom)) {
    if (constraintsAreIn && program.isConstraint(rule)) continue;
    const body = bodies.compactInducedBody(rule, atom);
    induced.add(body);
    if (!program.isChoice(rule)) addRuleNogood(theory, Flag.Implicit, rule, body, [atom]);
  }
  if (constraintsAreIn && program.isAssumedFalse(atom)) return;
  addSupportNogood(theory, Flag.Implicit, atom, [...induced]);
}
