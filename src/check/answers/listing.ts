// A list of different answer sets, each kept as its values on the literals that tell them apart.
import { DirectiveKind } from "../../model/directives.js";
import type { Program } from "../../model/program.js";
import type { ProgramBuilder } from "../../model/program-builder.js";
import { forEachOutput, holds } from "../../model/shown.js";

/** One part of all assignments, and the bodies of constraints that forbid what is listed in it. */
interface Case {
  readonly assumed: readonly number[];
  readonly forbidden: Iterable<Int32Array>;
}

/** Propagation slows down with each constraint, so one refutation of them all is quadratic. */
const ROWS_IN_A_CASE = 1000;
/** A split that parts off less than this share is not worth a refutation of its own. */
const LEAST_SHARE = 1 / 64;

export class Listing {
  private readonly marks: Int32Array;
  /** A row has one bit for each mark. */
  private readonly rows = new Set<string>();

  /** Any atoms that the marks need go to the builder. */
  constructor(program: Program, builder: ProgramBuilder, project: boolean) {
    const marks = project
      ? (projectedAtoms(program) ?? shownMarks(program, builder))
      : guessedAtoms(program);
    this.marks = Int32Array.from(marks).sort();
  }

  /** Returns whether the answer set is new. */
  add(model: ReadonlySet<number>): boolean {
    const { size } = this.rows;
    return this.rows.add(this.rowOf(model)).size > size;
  }

  /** The body of a constraint that forbids the answer set, if it is listed. */
  repeated(model: ReadonlySet<number>): Int32Array | undefined {
    const row = this.rowOf(model);
    return this.rows.has(row) ? this.bodyOf(row) : undefined;
  }

  /** Cases that cover all assignments, each with few rows if they can be split. */
  *cases(rows = [...this.rows], assumed: readonly number[] = []): Generator<Case> {
    const mark = rows.length > ROWS_IN_A_CASE ? evenSplit(rows, this.marks.length, bit) : -1;
    if (mark < 0) {
      yield { assumed, forbidden: rows.map((row) => this.bodyOf(row)) };
      return;
    }
    for (const value of [0, 1]) {
      const literal = value ? this.marks[mark] : -this.marks[mark];
      yield* this.cases(
        rows.filter((row) => bit(row, mark) === value),
        [...assumed, literal],
      );
    }
  }

  private rowOf(model: ReadonlySet<number>): string {
    const { marks } = this;
    const bytes = Buffer.alloc((marks.length + 7) >> 3);
    for (let i = 0; i < marks.length; i++)
      if (holds(model, marks[i])) bytes[i >> 3] |= 1 << (i & 7);
    return bytes.toString("latin1");
  }

  private bodyOf(row: string): Int32Array {
    return this.marks.map((literal, mark) => (bit(row, mark) ? literal : -literal));
  }
}

/** The column of bits that parts the rows most evenly, or -1 if none is worth it. */
export function evenSplit<Row>(
  rows: readonly Row[],
  width: number,
  bitOf: (row: Row, column: number) => number,
): number {
  const counts = new Int32Array(width);
  for (const row of rows)
    for (let column = 0; column < width; column++) counts[column] += bitOf(row, column);
  const smaller = counts.map((count) => Math.min(count, rows.length - count));
  const best = smaller.reduce((most, count) => Math.max(most, count), 0);
  return best >= LEAST_SHARE * rows.length ? smaller.indexOf(best) : -1;
}

function bit(row: string, mark: number): number {
  return (row.charCodeAt(mark >> 3) >> (mark & 7)) & 1;
}

/**
 * The atoms of choices and disjunctions, and those under `not` in a rule with a head. Two answer
 * sets that agree on these are the least model of one and the same reduct, and so are equal.
 */
function guessedAtoms(program: Program): Set<number> {
  const atoms = new Set<number>();
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (program.isConstraint(rule)) continue;
    const isGuess = program.isChoice(rule) || program.isDisjunctive(rule);
    for (let at = program.headStart(rule), end = program.bodyEnd(rule); at < end; at++) {
      const literal = program.data[at];
      if (at < program.bodyStart(rule) ? isGuess : literal < 0) atoms.add(Math.abs(literal));
    }
  }
  return atoms;
}

/** The atoms of the `#project` statements, if there is such a statement. */
export function projectedAtoms({ directives }: Program): Set<number> | undefined {
  let atoms: Set<number> | undefined;
  for (let index = 0; index < directives.count; index++) {
    if (directives.kind(index) !== DirectiveKind.Project) continue;
    atoms ??= new Set();
    for (const atom of directives.literals(index)) atoms.add(atom);
  }
  return atoms;
}

/** Without those, clasp projects on the condition of each output that does not start with "_". */
function shownMarks(program: Program, builder: ProgramBuilder): Set<number> {
  const marks = new Set<number>();
  forEachOutput(program, (text, condition) => {
    if (text[0] === "_" || condition.length === 0) return;
    const mark = condition.length === 1 ? condition[0] : builder.freshAtom();
    if (condition.length > 1) builder.addPlain([mark], condition);
    marks.add(mark);
  });
  return marks;
}
