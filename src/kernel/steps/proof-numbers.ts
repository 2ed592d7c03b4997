// What the numbers in a proof stand for: atoms of the program, or variables that its steps define.
import { IntMap } from "../../base/int-map.js";
import { kindOf, StepCode } from "../../model/steps.js";
import { Flag } from "../trace.js";
import { addSupportNogood } from "./completion.js";
import type { Theory } from "./theory.js";

/** A side condition fails; the message is the reason. */
export class InvalidStep extends Error {}

export class ProofNumbers {
  /** Whether an undefined number above the program's is an error, or an atom without rules. */
  refuseUndefined = false;
  private readonly theory: Theory;
  /** The body that each number of a `b`, `e` or `w` step names. */
  private readonly namedBodies = new IntMap();

  constructor(theory: Theory) {
    this.theory = theory;
  }

  /** Makes the numbers the theory's `nogood`. Returns false if one of them is unknown. */
  translate(page: Int32Array, start: number, end: number): boolean {
    const { nogood, variables } = this.theory;
    const { literals } = variables;
    nogood.clear();
    nogood.reserve(end - start);
    const { data } = nogood;
    for (let i = start; i < end; i++) {
      const sign = page[i] >> 31;
      const literal = literals.get((page[i] ^ sign) - sign);
      if (literal === 0) return false;
      data[i - start] = (literal ^ sign) - sign;
    }
    nogood.length = end - start;
    return true;
  }

  /** The literal of any number. One that is unknown becomes an atom without rules. */
  literal(number: number): number {
    const { theory } = this;
    const name = Math.abs(number);
    let literal = theory.variables.literals.get(name);
    if (literal === 0) {
      if (this.refuseUndefined) this.requireKnown(name);
      literal = theory.variables.adopt(name);
      if (theory.semantics.dialect === "wasp") addSupportNogood(theory, Flag.Implicit, literal, []);
    }
    return number < 0 ? -literal : literal;
  }

  /** The literal of a number that the program or an earlier step has. A gap in the atoms counts. */
  known(number: number): number {
    this.requireKnown(Math.abs(number));
    return this.literal(number);
  }

  atom(number: number): number {
    if (number < 0 || this.theory.variables.definerOf(number) !== undefined) {
      throw new InvalidStep(`${number} is not an atom`);
    }
    return this.literal(number);
  }

  body(name: number): number {
    const body = name > 0 ? this.namedBodies.get(name) : 0;
    if (body === 0) throw new InvalidStep(`${name} is not the variable of a body`);
    return body;
  }

  /** wasp lists the variables of its `e` steps among the atoms of a loop. */
  isExtension(number: number): boolean {
    const { variables, semantics } = this.theory;
    return !semantics.strict && number > 0 && variables.definerOf(number) === StepCode.Extend;
  }

  requireFresh(name: number): void {
    const { variables } = this.theory;
    if (name < 0) throw new InvalidStep(`${name} is not a variable`);
    if (variables.literals.get(name) === 0) return;
    const definer = variables.definerOf(name);
    const use = definer === undefined ? "it is an atom" : `a ${kindOf(definer)} step defines it`;
    throw new InvalidStep(`${name} is not fresh: ${use} already`);
  }

  /** Gives a fresh number its literal, and the body that it names or 0. */
  define(name: number, literal: number, body: number, definer: StepCode): void {
    this.theory.variables.define(name, literal, definer);
    this.namedBodies.set(name, body);
  }

  private requireKnown(name: number): void {
    const { variables, source } = this.theory;
    if (variables.literals.get(name) === 0 && name > source.maxAtom) {
      throw new InvalidStep(`${name} is neither an atom nor a defined variable`);
    }
  }
}
