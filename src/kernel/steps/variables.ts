// The paper's variable mapping: our own variables, and the numbers that a proof has for them.
import { IntList } from "../../base/int-list.js";
import { IntMap } from "../../base/int-map.js";
import type { DenseProgram } from "../../model/dense.js";
import type { StepCode } from "../../model/steps.js";
import { InvalidStep } from "./fault.js";

/** What a variable stands for, and what its `ref` is. */
export const VariableKind = {
  /** An atom; `ref` is its number. Numbers that only the proof mentions are atoms without rules. */
  Atom: 0,
  /** The conjunction of the body `ref`. */
  Body: 1,
  /** The conjunction of the set `ref` in the table of bodies, from an `e` step that names no body. */
  Extension: 2,
  /** The weight body `ref` of the program. */
  Weight: 3,
  /** The weight body `ref`: one of the program's without the atoms of some set. Proofs cannot name it. */
  PartialWeight: 4,
  /** Holds when an atom of the set `ref` does; see `Origin.LoopBodies`. Proofs cannot name it. */
  LoopSet: 5,
  /** The inequality `ref` of a `k` step. */
  Count: 6,
} as const;
export type VariableKind = (typeof VariableKind)[keyof typeof VariableKind];

/** Variables count from 1, the program's atoms first. */
export class Variables {
  /** The largest known number. */
  maxNumber = 0;
  /** The literal that each known number stands for. */
  private readonly literals = new IntMap();
  private readonly kinds = new IntList();
  private readonly refs = new IntList();
  /** For a number that a step defined, that step's code plus one. */
  private readonly definers = new IntMap();
  /** For a variable that is not an atom, the first number that was defined as it. */
  private readonly names = new IntMap();

  constructor({ program, numberOf }: DenseProgram) {
    const occurs = new Uint8Array(program.maxAtom + 1);
    program.forEachLiteral((literal) => {
      occurs[Math.abs(literal)] = 1;
    });
    for (let atom = 0; atom <= program.maxAtom; atom++) {
      this.create(VariableKind.Atom, numberOf(atom));
      if (occurs[atom]) this.bind(numberOf(atom), atom);
    }
  }

  get count(): number {
    return this.kinds.length - 1;
  }

  create(kind: VariableKind, ref: number): number {
    this.kinds.push(kind);
    this.refs.push(ref);
    return this.count;
  }

  kind(variable: number): VariableKind {
    return this.kinds.data[variable] as VariableKind;
  }

  ref(variable: number): number {
    return this.refs.data[variable];
  }

  /** The literal of a signed number, or 0 if the number is fresh. */
  literalOf(number: number): number {
    const sign = number >> 31;
    return (this.literals.get((number ^ sign) - sign) ^ sign) - sign;
  }

  /** The variable's number in the program or the proof, or 0 if it has none. */
  nameOf(variable: number): number {
    return this.kind(variable) === VariableKind.Atom
      ? this.ref(variable)
      : this.names.get(variable);
  }

  /** The kind of step that defined the number, if one did. */
  definerOf(number: number): StepCode | undefined {
    const stored = this.definers.get(number);
    return stored === 0 ? undefined : ((stored - 1) as StepCode);
  }

  requireFresh(number: number): void {
    if (number < 0) throw new InvalidStep("not-a-variable", number);
    if (this.literalOf(number) !== 0) throw new InvalidStep("not-fresh", number);
  }

  define(number: number, literal: number, definer: StepCode): void {
    this.bind(number, literal);
    this.definers.set(number, definer + 1);
    if (literal > 0 && this.nameOf(literal) === 0) this.names.set(literal, number);
  }

  /** Makes a fresh number an atom without rules. */
  adopt(number: number): number {
    this.bind(number, this.create(VariableKind.Atom, number));
    return this.count;
  }

  private bind(number: number, literal: number): void {
    this.literals.set(number, literal);
    this.maxNumber = Math.max(this.maxNumber, number);
  }
}
