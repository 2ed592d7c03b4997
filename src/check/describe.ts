// Spells steps, literals and bodies in the program's atom names, for rejections.
import type { Ints } from "../base/int-list.js";
import type { Theory } from "../kernel/steps/theory.js";
import { VariableKind } from "../kernel/steps/variables.js";
import { abridge, Names } from "../model/names.js";
import { kindOf, StepCode } from "../model/steps.js";

export class Describer {
  private readonly theory: Theory;
  private readonly names: Names;

  constructor(theory: Theory) {
    this.theory = theory;
    this.names = new Names(theory.source);
  }

  /** An atom by its name, and a variable that the proof defined as `v` and its number. */
  variable(variable: number): string {
    const { variables } = this.theory;
    const name = variables.nameOf(variable);
    if (variables.kind(variable) === VariableKind.Atom) return this.names.literal(name);
    return name === 0 ? "(a weight body)" : `v${name}`;
  }

  /** Internal literals in the paper's notation. */
  nogood(literals: Ints, limit?: number): string {
    const signed = (l: number): string => `${l > 0 ? "T" : "F"} ${this.variable(Math.abs(l))}`;
    return `{${abridge([...literals], signed, ", ", limit)}}`;
  }

  body(body: number): string {
    const literal = (l: number): string => `${l > 0 ? "" : "not "}${this.variable(Math.abs(l))}`;
    return `{${abridge([...this.theory.bodies.table.get(body)], literal)}}`;
  }

  rule(rule: number): string {
    return `"${this.names.rule(this.theory.source.rule(rule))}"`;
  }

  /** A step as it stands in the file. */
  step(code: number, numbers: Ints): string {
    const all = [...numbers];
    const name = (number: number): string => this.number(Math.abs(number));
    const set = (part: number[]): string =>
      `{${abridge(part, (n) => (n < 0 ? `not ${name(n)}` : name(n)))}}`;
    const nogood = (part: number[]): string =>
      `{${abridge(part, (n) => `${n > 0 ? "T" : "F"} ${name(n)}`)}}`;
    const kind = kindOf(code);
    if (kind === "a" || kind === "d") return `${kind} ${nogood(all)}`;
    if (kind === "l") return `l ${set(all)}`;
    if (kind === "u") return `u ${set(all.slice(1, all[0] + 1))} ${nogood(all.slice(all[0] + 1))}`;
    if (code === StepCode.Weight) {
      const literals = all.filter((_, i) => i > 0 && i % 2 === 0);
      return `w ${name(all[0])} ${all[1]}${set(literals)}`;
    }
    return `${kind} ${name(all[0])} ${set(all.slice(1))}`;
  }

  /** Why a lemma is not RUP, given what propagation reached from it. */
  notRup(literals: Ints, reached: Ints): string {
    const { variables, source } = this.theory;
    const named = [...reached]
      .filter((literal) => variables.nameOf(Math.abs(literal)) !== 0)
      .sort((a, b) => Math.abs(a) - Math.abs(b));
    const outcome = named.length > 0 ? this.nogood(named, 20) : "nothing new";
    const stray = [...literals].map(Math.abs).find((variable) => {
      return (
        variables.kind(variable) === VariableKind.Atom && variables.ref(variable) > source.maxAtom
      );
    });
    const hint = stray ? `; ${variables.ref(stray)} is neither an atom nor a defined variable` : "";
    return `not RUP: propagation reaches ${outcome} and no conflict${hint}`;
  }

  private number(number: number): string {
    const { variables } = this.theory;
    const isAtom =
      variables.literals.get(number) !== 0 && variables.definerOf(number) === undefined;
    return isAtom ? this.names.literal(number) : `v${number}`;
  }
}
