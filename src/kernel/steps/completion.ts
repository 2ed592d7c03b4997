// The completion nogoods, and those of them that are there before the first step.
import { distinct } from "../../base/distinct.js";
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
  head: readonly number[],
): void {
  const { nogood } = theory;
  const literal = theory.bodies.literal(body, flags & Flag.Implicit);
  nogood.clear();
  nogood.push(literal);
  for (let i = 0; i < head.length; i++) nogood.push(-head[i]);
  theory.add(Origin.Rule | flags, theory.claim(rule, [body], head));
}

/** {T atom, F body...}: the nogood of an `s` step. */
export function addSupportNogood(
  theory: Theory,
  flags: number,
  atom: number,
  bodies: readonly number[],
): void {
  // A body's first use adds the nogoods that define its literal, so that comes first.
  const { nogood } = theory;
  for (let i = 0; i < bodies.length; i++) theory.bodies.literal(bodies[i], flags & Flag.Implicit);
  nogood.clear();
  nogood.push(atom);
  for (let i = 0; i < bodies.length; i++) nogood.push(-theory.bodies.literal(bodies[i]));
  theory.add(Origin.Support | flags, theory.claim(atom, bodies));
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
  const { starts, items } = theory.byHead;
  if (starts[atom + 1] !== starts[atom] + 1 || program.isAssumedFalse(atom)) return false;
  const rule = items[starts[atom]];
  if (program.isDisjunctive(rule) || program.isChoice(rule) || program.isWeight(rule)) return false;
  addDirectRule(theory, rule);
  const body = bodies.plainBody(rule);
  const { table } = bodies;
  const claim = theory.claim(atom, [body]);
  let mentionsItself = false;
  for (let at = table.starts.data[body]; at < table.starts.data[body + 1]; at++) {
    theory.addPair(Origin.Support | DIRECT, claim, atom, -table.members.data[at]);
    mentionsItself ||= Math.abs(table.members.data[at]) === atom;
  }
  if (table.sizeOf(body) < 2) return true;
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
  const { starts, items } = theory.byHead;
  const induced: number[] = [];
  const hasConstraints = constraintsAreIn && program.isAssumedFalse(atom);
  for (let at = starts[atom]; at < starts[atom + 1]; at++) {
    const rule = items[at];
    if (hasConstraints && program.isConstraint(rule)) continue;
    const body = bodies.compactInducedBody(rule, atom);
    induced.push(body);
    if (!program.isChoice(rule)) addRuleNogood(theory, Flag.Implicit, rule, body, [atom]);
  }
  if (!hasConstraints) addSupportNogood(theory, Flag.Implicit, atom, distinct(induced));
}
