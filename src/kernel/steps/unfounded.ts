// Unfounded sets: a set of atoms has no true member once each rule for it is blocked.
import type { Ints } from "../../base/int-list.js";
import { minimalSubsets, restrictBody, totalWeight } from "../../model/weight-body.js";
import { Origin } from "../trace.js";
import { InvalidStep } from "./fault.js";
import type { Theory } from "./theory.js";

/** A `u` step. */
export function addUnfounded(theory: Theory, set: number, nogood: ReadonlySet<number>): void {
  const inSet = theory.loops.membership(set);
  if (![...nogood].some(inSet)) throw new InvalidStep("no-true-atom");
  const blocking = theory.loops.rulesOf(set).flatMap((rule) => {
    const bodies = blockingBodies(theory, rule, inSet, nogood);
    if (!bodies) throw new InvalidStep("supported-set", rule);
    return bodies;
  });
  theory.addNogood(Origin.Unfounded, theory.claim(set, blocking), [...nogood]);
}

/** The bodies whose variables block the rule (none if literals do), or undefined if it is not blocked. */
function blockingBodies(
  theory: Theory,
  rule: number,
  inSet: (literal: number) => boolean,
  nogood: ReadonlySet<number>,
): number[] | undefined {
  const { program, bodies, semantics } = theory;
  const head = program.isDisjunctive(rule) ? Array.from(program.head(rule)) : [];
  const outside = head.filter((atom) => !inSet(atom));
  if (outside.some((atom) => nogood.has(atom))) return [];
  const isAvailable = (literal: number): boolean => !inSet(literal) && !nogood.has(-literal);
  /** The body with these literals, plain or external, whose variable is false in the nogood. */
  const falseBody = (literals: Ints): number | undefined =>
    [[...literals], [...literals, ...outside.map((atom) => -atom)]]
      .map((members) => bodies.table.find(members))
      .find((body) => body !== 0 && nogood.has(-bodies.existingLiteral(body)));

  if (!program.isWeight(rule)) {
    if (!program.body(rule).every(isAvailable)) return [];
    const body = falseBody(program.body(rule));
    return body === undefined ? undefined : [body];
  }
  const available = restrictBody(bodies.weightsOfRule(rule), isAvailable);
  if (totalWeight(available) < available.bound) return [];
  if (!semantics.strict) {
    const plain = bodies.plainBody(rule);
    bodies.literal(plain);
    const body = falseBody(bodies.table.get(plain));
    if (body !== undefined) return [body];
  }
  const blocking: number[] = [];
  for (const subset of minimalSubsets(available)) {
    const body = falseBody(subset);
    if (body === undefined) return undefined;
    blocking.push(body);
  }
  return blocking;
}
