// Follows the hints of an LRAT proof, text or binary, up to the empty clause.
import { demand, END, type Input } from "./input.js";
import { Table } from "./tables.js";

const [ADD, DELETE] = Buffer.from("ad");
const slot = (literal: number): number => (literal > 0 ? 2 * literal : 1 - 2 * literal);

export class Lrat {
  /** The clauses that have been derived, and whether the file is binary and so has no lines. */
  lemmas = 0;
  isBinary = false;
  private readonly clauses: (number[] | undefined)[] = [undefined];
  /** For each literal, how often it occurs in the clauses, and whether it is assumed true. */
  private readonly occurrences = new Table();
  private readonly truth = new Table();
  private readonly trail: number[] = [];

  /** The clauses of the CNF get the numbers from 1. */
  add(clause: number[], id = this.clauses.length): void {
    demand(id > 0 && !this.clauses[id], `clause ${id} is there already`);
    this.clauses[id] = clause.slice();
    this.tally(clause, 1);
  }

  async follow(input: Input): Promise<void> {
    const isBinary = [ADD, DELETE].includes(await input.once(() => input.peek()));
    this.isBinary = isBinary;
    await input.repeat(() => {
      while (!isBinary && input.accept("c")) input.skipLine();
      demand(input.peek() !== END, "the proof ends without the empty clause");
      const first = isBinary ? input.byte() : input.integer(0);
      if (isBinary ? first === DELETE : input.accept("d")) {
        for (const id of input.list(isBinary)) {
          this.tally(this.clauses[id] ?? [], -1);
          if (this.clauses[id]) this.clauses[id] = undefined;
        }
        return true;
      }
      if (isBinary && first !== ADD) input.fail("expected a step of binary LRAT");
      const id = isBinary ? input.packedInteger() : first;
      const clause = input.list(isBinary);
      if (!this.holds(clause, input.list(isBinary)))
        demand(false, `clause ${id} does not follow by its hints`);
      this.undo(0);
      this.add(clause, id);
      this.lemmas++;
      return clause.length > 0;
    });
  }

  /** By unit propagation, or else because each resolvent on its first literal does (RAT). */
  private holds(clause: readonly number[], hints: readonly number[]): boolean {
    if (this.conflicts(clause, hints, 0)) return true;
    if (clause.length === 0) return false;
    const [negated, start] = [-clause[0], this.trail.length];
    const seen = new Set<number>();
    let resolved = 0;
    for (const [at, hint] of hints.entries()) {
      if (hint > 0 || seen.has(hint)) continue;
      seen.add(hint);
      const other = this.clauses[-hint] ?? [];
      const rest = other.filter((literal) => literal !== negated);
      if (!this.conflicts(rest, hints, at + 1)) return false;
      resolved += other.length - rest.length;
      this.undo(start);
    }
    return resolved === this.occurrences.get(slot(negated));
  }

  /** Makes the literals false and takes the positive hints from there on, each unit or violated. */
  private conflicts(literals: readonly number[], hints: readonly number[], from: number): boolean {
    for (const literal of literals) {
      if (this.truth.get(slot(literal))) return true;
      this.assume(-literal);
    }
    for (let at = from; at < hints.length && hints[at] > 0; at++) {
      const clause = this.clauses[hints[at]];
      if (!clause) return false;
      let open = 0;
      for (const literal of clause) {
        if (literal === open || this.truth.get(slot(-literal))) continue;
        if (open !== 0) return false;
        open = literal;
      }
      if (open === 0) return true;
      this.assume(open);
    }
    return false;
  }

  private assume(literal: number): void {
    if (!this.truth.get(slot(literal))) this.trail.push(literal);
    this.truth.set(slot(literal), 1);
  }

  private undo(length: number): void {
    while (this.trail.length > length) this.truth.set(slot(this.trail.pop() as number), 0);
  }

  private tally(clause: readonly number[], change: number): void {
    for (const l of clause) this.occurrences.set(slot(l), this.occurrences.get(slot(l)) + change);
  }
}
