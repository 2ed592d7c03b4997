// What each variable of the CNF means. A definition takes a new number and uses only earlier
// variables, so an answer set gives every variable exactly one value.
import { type Entry, integerOf, integersOf } from "./export.js";
import { demand } from "./input.js";
import { type Sum, sumOf } from "./sums.js";
import { Sets, Table } from "./tables.js";

/** A gate is `Gate` until the clauses of a circuit define it, and `Wired` from then on. */
export const Kind = { Unknown: 0, Atom: 1, Conjunction: 2, Sum: 3, Gate: 4, Wired: 5 } as const;

export class Variables {
  readonly kinds = new Table();
  readonly members = new Sets();
  readonly sums = new Map<number, Sum>();
  private readonly maxAtom: number;
  /** A proof may mention atoms above the program's. They are false, and may have been renumbered. */
  private readonly strays = new Map<number, number>();

  constructor(maxAtom: number) {
    this.maxAtom = maxAtom;
  }

  declare(entry: Entry): void {
    const { kind } = entry;
    const variable = integerOf(entry.variable, 1);
    const isRepeat = kind === "absent" && this.kindOf(variable) === Kind.Atom;
    demand(this.kindOf(variable) === Kind.Unknown || isRepeat, "the map lists it twice");
    if (kind === "atom" || kind === "absent") {
      const atom = kind === "atom" ? integerOf(entry.atom, 1) : variable;
      demand(
        atom === variable || Math.min(atom, variable) > this.maxAtom,
        `it is not atom ${atom}`,
      );
      if (atom !== variable) this.strays.set(atom, variable);
      this.kinds.set(variable, Kind.Atom);
      return;
    }
    demand(variable > this.maxAtom, "it is an atom of the program, so it cannot be defined");
    const literals = kind === "gate" ? [] : integersOf(entry.literals);
    const isUsable = (l: number): boolean =>
      this.kindOf(l) !== Kind.Unknown && this.kindOf(l) !== Kind.Gate;
    demand(literals.every(isUsable), "its definition uses a variable that has none before it");
    if (kind === "body" || kind === "extension") this.members.set(variable, literals);
    else if (kind === "weight" || kind === "count") {
      const weights = integersOf(entry.weights, 0);
      demand(weights.length === literals.length, "it has not one weight for each literal");
      const terms = literals.map((literal, i) => [literal, weights[i]]);
      this.sums.set(variable, sumOf(terms, integerOf(entry.bound)));
    } else demand(kind === "gate", "its kind is unknown");
    this.kinds.set(
      variable,
      kind === "gate" ? Kind.Gate : this.sums.has(variable) ? Kind.Sum : Kind.Conjunction,
    );
  }

  kindOf(literal: number): number {
    return this.kinds.get(Math.abs(literal));
  }

  ofAtom(atom: number): number {
    return this.strays.get(atom) ?? atom;
  }

  sumOf(variable: number): Sum {
    const sum = this.sums.get(variable);
    demand(sum, `variable ${variable} is not defined by a sum`);
    return sum;
  }

  /** The literals with each conjunction among them spelled out. Together they say the same. */
  spelledOut(literals: Iterable<number>): number[] {
    const all = new Set(literals);
    const parts: number[] = [];
    for (const literal of all) {
      if (literal < 0 || this.kindOf(literal) !== Kind.Conjunction) parts.push(literal);
      else for (const member of this.members.get(literal)) all.add(member);
    }
    return parts;
  }
}
