// wasp takes no step to drop a rule that cannot derive its head: `a :- a, b.`, `a :- not a, b.` or
// `a :- b, not b.` Such a rule counts neither for the atom's support nor for a loop's.
import { inStrides, type Work } from "../../base/work.js";
import { Flag, type StepChecker } from "../../kernel/index.js";
import type { Program } from "../../model/program.js";

export function* dropIdleRules(checker: StepChecker): Work {
  const { program, bodies, sets } = checker.view;
  const seen = new Int32Array(program.maxAtom + 1);
  const selfSupporting = new Set<number>();
  const selfDenying = new Set<number>();
  const impossible = new Set<number>();
  yield* inStrides(program.ruleCount, (rule) => {
    if (!repeatsAnAtom(program, rule, seen)) return;
    const body = new Set(program.body(rule));
    const head = new Set(program.head(rule));
    for (const atom of head) if (body.has(atom)) selfSupporting.add(atom);
    if (program.isWeight(rule) || program.isConstraint(rule)) return;
    const isContradictory = [...body].some((literal) => body.has(-literal));
    const needed = program.isChoice(rule) ? [] : [...head].filter((atom) => body.has(atom));
    for (const atom of head) {
      if (program.isChoice(rule) && body.has(-atom)) selfDenying.add(atom);
      const cannotHold = isContradictory || needed.some((other) => other !== atom);
      if (cannotHold || (body.has(-atom) && !program.isChoice(rule))) {
        impossible.add(bodies.existingLiteral(bodies.compactInducedBody(rule, atom)));
      }
    }
  });
  for (const literal of impossible) if (literal !== 0) checker.addLemma([literal]);
  // The body of a choice rule may well hold, but not together with the atom.
  for (const atom of selfDenying) {
    if (program.isAssumedFalse(atom)) continue;
    const others = [...checker.view.rulesFor(atom)]
      .filter((rule) => program.isWeight(rule) || !program.body(rule).includes(-atom))
      .map((rule) => -bodies.existingLiteral(bodies.compactInducedBody(rule, atom)));
    checker.addLemma([atom].concat(others));
  }
  for (const atom of selfSupporting)
    checker.addLoopNogood(atom, sets.intern([atom]), Flag.Implicit);
}

/** `seen` has for each atom one more than the latest rule that mentions it. */
function repeatsAnAtom(program: Program, rule: number, seen: Int32Array): boolean {
  for (let i = program.headStart(rule), end = program.bodyEnd(rule); i < end; i++) {
    const atom = Math.abs(program.data[i]);
    if (seen[atom] === rule + 1) return true;
    seen[atom] = rule + 1;
  }
  return false;
}
