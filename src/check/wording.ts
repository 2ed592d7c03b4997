// Puts rejections in words, with steps, literals and bodies in the program's atom names.
import type { Rejection, RejectionCode } from "../base/errors.js";
import type { Ints } from "../base/int-list.js";
import { type InvalidStep, type TheoryView, VariableKind } from "../kernel/index.js";
import { abridge, Names } from "../model/names.js";
import type { StepCursor } from "../model/proof.js";
import { isCounting, kindOf, StepCode } from "../model/steps.js";
import type { Failure } from "./forward.js";

const UNDEFINED = "is neither an atom nor a defined variable";
export const PLAIN = "prove without --counting gives a plain proof";

export class Wording {
  readonly file: string;
  private readonly theory: TheoryView;
  private cachedNames: Names | undefined;

  constructor(theory: TheoryView, file: string) {
    this.theory = theory;
    this.file = file;
  }

  invalidStep(step: StepCursor, { code, numbers }: InvalidStep): Rejection {
    const reason = this.reason(code, numbers[0], numbers[1]);
    const rejection = { code, file: this.file, line: step.line, step: this.step(step), reason };
    const undefinedNumber = undefinedNumberIn(this.theory, step);
    return undefinedNumber ? { ...rejection, undefinedNumber } : rejection;
  }

  notRup({ line, literals, reached }: Failure): Rejection {
    const { variables, source } = this.theory;
    const named = [...reached]
      .filter((literal) => variables.nameOf(Math.abs(literal)) !== 0)
      .sort((a, b) => Math.abs(a) - Math.abs(b));
    const outcome = named.length > 0 ? this.nogood(named, 20) : "nothing new";
    const reason = `not RUP: propagation reaches ${outcome} and no conflict`;
    const rejection: Rejection = {
      code: "not-rup",
      file: this.file,
      line,
      step: `a ${this.nogood(literals)}`,
      reason,
    };
    const undefinedNumber = Array.from(literals, Math.abs)
      .filter((variable) => variables.kind(variable) === VariableKind.Atom)
      .map((atom) => variables.ref(atom))
      .find((number) => number > source.maxAtom);
    if (!undefinedNumber) return rejection;
    return { ...rejection, reason: `${reason}; ${undefinedNumber} ${UNDEFINED}`, undefinedNumber };
  }

  unfinished(): Rejection {
    const reason =
      'the proof ends without the empty nogood "a 0". Either the solver was stopped and the log is ' +
      "cut off, or the program is consistent; --derivation checks the steps alone";
    return { code: "unfinished", file: this.file, line: null, step: null, reason };
  }

  rule(rule: number): string {
    return `"${this.names.rule(this.theory.source.rule(rule))}"`;
  }

  private get names(): Names {
    this.cachedNames ??= new Names(this.theory.source);
    return this.cachedNames;
  }

  private reason(code: RejectionCode, first: number, second: number): string {
    const reasons: Partial<Record<RejectionCode, () => string>> = {
      "not-a-variable": () => `${first} is not a variable`,
      "not-fresh": () => {
        const definer = this.theory.variables.definerOf(first);
        const use =
          definer === undefined ? "it is an atom" : `a ${kindOf(definer)} step defines it`;
        return `${first} is not fresh: ${use} already`;
      },
      "undefined-variable": () => `${first} ${UNDEFINED}`,
      "not-an-atom": () => `${first} is not an atom`,
      "not-a-body-variable": () => `${first} is not the variable of a body`,
      "no-such-body": () => "no rule of the program has this body",
      "no-such-weight-body": () => "no rule of the program has this weight body",
      "no-such-rule": () => {
        const roles = ["a constraint's body", "an induced body of a non-choice rule for the atom"];
        const role = roles[second] ?? "the body of a rule with exactly this disjunctive head";
        return `${this.body(first)} is not ${role}`;
      },
      "missing-body": () => `the body ${this.body(first)} of ${this.rule(second)} is missing`,
      "extra-body": () => `${this.body(first)} is not an induced body of the atom`,
      "not-a-loop": () => "the atoms are not strongly connected, so they form no loop",
      "no-true-atom": () => "no atom of the set is true in the nogood",
      "supported-set": () => `the rule ${this.rule(first)} supports the set`,
      "not-positive": () => `the weight or multiplier ${first} is not positive`,
      "not-an-inequality": () => `${this.variable(first)} is not the variable of a k or w step`,
      "sum-can-hold": () => `the sum of the inequalities can hold, with ${first} to spare`,
      overflow: () => "the sum could pass 2^53, and would not be exact",
      "not-strict": () =>
        `the paper's format has no ${kindOf(first)} step${isCounting(first) ? `; ${PLAIN}` : ""}`,
    };
    return reasons[code]?.() ?? code;
  }

  /** An atom by its name, and a variable that the proof defined as `v` and its number. */
  private variable(variable: number): string {
    const { variables } = this.theory;
    const name = variables.nameOf(variable);
    if (variables.kind(variable) === VariableKind.Atom) return this.names.literal(name);
    return name === 0 ? "(a weight body)" : `v${name}`;
  }

  /** Internal literals in the paper's notation. */
  private nogood(literals: Ints, limit?: number): string {
    const signed = (l: number): string => `${l > 0 ? "T" : "F"} ${this.variable(Math.abs(l))}`;
    return `{${abridge([...literals], signed, ", ", limit)}}`;
  }

  private body(body: number): string {
    const literal = (l: number): string => `${l > 0 ? "" : "not "}${this.variable(Math.abs(l))}`;
    return `{${abridge([...this.theory.bodies.table.get(body)], literal)}}`;
  }

  /** A step as it stands in the file. */
  private step(step: StepCursor): string {
    const { variables } = this.theory;
    const all = [...step.numbers()];
    const name = (signed: number): string => {
      const number = Math.abs(signed);
      const isAtom = variables.literalOf(number) !== 0 && variables.definerOf(number) === undefined;
      return isAtom ? this.names.literal(number) : `v${number}`;
    };
    const set = (part: number[]): string =>
      `{${abridge(part, (n) => (n < 0 ? `not ${name(n)}` : name(n)))}}`;
    const nogood = (part: number[]): string =>
      `{${abridge(part, (n) => `${n > 0 ? "T" : "F"} ${name(n)}`)}}`;
    const kind = kindOf(step.code);
    if (kind === "a" || kind === "d") return `${kind} ${nogood(all)}`;
    if (kind === "l") return `l ${set(all)}`;
    if (kind === "u") return `u ${set(all.slice(1, all[0] + 1))} ${nogood(all.slice(all[0] + 1))}`;
    if (kind === "p") return `p ${nogood(literalsOf(step))}`;
    if (kind === "w" || kind === "k")
      return `${kind} ${name(all[0])} ${all[1]}${set(literalsOf(step))}`;
    return `${kind} ${name(all[0])} ${set(all.slice(1))}`;
  }
}

/** The literals that a step uses, without the variable that it defines, its counts and its weights. */
function literalsOf(step: StepCursor): number[] {
  const { code } = step;
  const all = [...step.numbers()];
  if (code === StepCode.Weight || code === StepCode.Count)
    return all.filter((_, i) => i > 0 && i % 2 === 0);
  if (code === StepCode.Sum) return all.filter((_, i) => i > 2 * all[0] || i % 2 === 1);
  const skipsFirst =
    code === StepCode.Body || code === StepCode.Extend || code === StepCode.Unfounded;
  return skipsFirst ? all.slice(1) : all;
}

/** The first number that the step uses, that lies above the program's atoms, and that no step defines. */
export function undefinedNumberIn(
  { variables, source }: TheoryView,
  step: StepCursor,
): number | undefined {
  return literalsOf(step)
    .map(Math.abs)
    .find((number) => number > source.maxAtom && variables.definerOf(number) === undefined);
}

/** The one that comes first in the proof. */
export function earliest(rejections: readonly (Rejection | undefined)[]): Rejection | undefined {
  const lineOf = (rejection: Rejection): number => rejection.line ?? Number.MAX_VALUE;
  return rejections
    .filter((rejection) => rejection !== undefined)
    .sort((a, b) => lineOf(a) - lineOf(b))[0];
}
