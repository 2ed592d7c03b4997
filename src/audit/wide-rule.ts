// Recognizes the variables for the body of a rule with a wide head, in constant time for each head
// atom. The general tests in origins.ts would spell the body out anew for every one.
//
// For `a; b; c; d :- B`, the body for c is the conjunction of two chains, in which each link is a
// variable: ((B, not a), not b) and ((), not d).
import { implies, type Sum } from "./sums.js";
import { Kind, type Variables } from "./variables.js";

/** A chain starts from the body or from nothing, and denies these atoms one by one. */
interface Chain {
  readonly atoms: readonly number[];
  isStart(variable: number): boolean;
  /** For a variable, how many of the atoms it denies, or NaN if it is no link of this chain. */
  readonly lengths: Map<number, number>;
}

export class WideRule {
  private readonly variables: Variables;
  private readonly before: Chain;
  private readonly after: Chain;

  /** For a choice, whose atoms do not deny each other, the head is empty. */
  constructor(head: readonly number[], body: ReadonlySet<number> | Sum, variables: Variables) {
    this.variables = variables;
    const isBody = (variable: number): boolean => {
      const parts = variables.spelledOut([variable]);
      if (!("bound" in body)) return parts.length === body.size && parts.every((l) => body.has(l));
      const sum = parts.length === 1 && variables.sums.get(parts[0]);
      return !!sum && implies(sum, body) && implies(body, sum);
    };
    const isTrue = (variable: number): boolean => variables.spelledOut([variable]).length === 0;
    this.before = { atoms: head, isStart: isBody, lengths: new Map() };
    this.after = { atoms: head.toReversed(), isStart: isTrue, lengths: new Map() };
  }

  /** Whether the literal holds exactly when the body does and no head atom but this one. */
  isBodyFor(atom: number, literal: number): boolean {
    const { before, after } = this;
    if (before.atoms.length === 0) return this.lengthOf(literal, before) === 0;
    const [first, second] = this.pairOf(literal) ?? [];
    const joins = (left: number, right: number): boolean => {
      const at = this.lengthOf(left, before);
      return (
        before.atoms[at] === atom && at + this.lengthOf(right, after) === before.atoms.length - 1
      );
    };
    return first !== undefined && (joins(first, second) || joins(second, first));
  }

  private lengthOf(literal: number, { atoms, isStart, lengths }: Chain): number {
    const links: [link: number, denied: number][] = [];
    let at = literal;
    while (!lengths.has(at)) {
      const [denial, rest] = this.pairOf(at) ?? [0, 0];
      if (denial < 0 && rest > 0 && this.variables.kindOf(rest) === Kind.Conjunction) {
        links.push([at, -denial]);
        at = rest;
      } else lengths.set(at, isStart(at) ? 0 : Number.NaN);
    }
    let length = lengths.get(at) as number;
    for (const [link, denied] of links.reverse()) {
      length = atoms[length] === denied ? length + 1 : Number.NaN;
      lengths.set(link, length);
    }
    return length;
  }

  /** The members of a conjunction of two, the smaller first. */
  private pairOf(literal: number): Int32Array | undefined {
    const members = literal > 0 ? this.variables.members.get(literal) : undefined;
    return members?.length === 2 ? members : undefined;
  }
}
