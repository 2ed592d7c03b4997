import { IntMap } from "../../../base/int-map.js";
import { Hint, type Hints } from "../../../check/hints.js";
import type { TheoryView } from "../../../kernel/index.js";
import { VariableKind } from "../../../kernel/index.js";

/** Gives out each weight reason once, just before the first derivation that rests on it. */
export class WeightReasons {
  private readonly hints: Hints;
  private readonly given: Uint8Array;
  private readonly unitsSeen = new IntMap();

  constructor(hints: Hints) {
    this.hints = hints;
    this.given = new Uint8Array(hints.reasonCount + 1);
  }

  /** The subject is a lemma's id or FINAL_CONFLICT. */
  forEachNew(subject: number, visit: (nogood: Int32Array, reason: number) => void): void {
    const { hints, given, unitsSeen } = this;
    if (given.length === 1) return;
    const subjects = [subject];
    for (let next = subjects.pop(); next !== undefined; next = subjects.pop()) {
      const words = hints.of(next);
      for (let i = 0; i < words.length; i++) {
        const word = words[i];
        const value = word >>> 2;
        if ((word & 3) === Hint.Unit && unitsSeen.get(value) === 0) {
          unitsSeen.set(value, 1);
          subjects.push(-value);
        } else if ((word & 3) === Hint.WeightReason && !given[value]) {
          given[value] = 1;
          visit(hints.weightReason(value), value);
        }
      }
    }
  }
}

/** The literal of a weight reason whose variable is the weight body that the reason follows from. */
export function guardOf(theory: TheoryView, reason: Int32Array): number {
  const isGuard = (literal: number): boolean =>
    theory.variables.kind(Math.abs(literal)) !== VariableKind.Atom;
  return reason.find(isGuard) ?? 0;
}
