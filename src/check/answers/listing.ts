// A list of different answer sets, each kept as its values on the literals that tell them apart.
import { DirectiveKind } from "../../model/directives.js";
import type { Program } from "../../model/program.js";
import type { ProgramBuilder } from "../../model/program-builder.js";
import { forEachOutput, holds } from "../../model/shown.js";

/** Adds constraints that keep one part of all answer sets, less those that are listed in it. */
type Case = (builder: ProgramBuilder) => void;

/** Propagation slows down with each constraint, so one refutation of them all is quadratic. */
const ROWS_IN_A_CASE = 1000;

export class Listing {
  private readonly marks: Int32Array;
  /** A row has one bit for each mark, from the highest of its first byte on, so rows sort as numbers. */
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

  /** Each runs from its first row up to that of the next, and the outer two are open-ended. */
  *cases(): Generator<Case> {
    const rows = [...this.rows].sort();
    for (let start = 0; start === 0 || start < rows.length; start += ROWS_IN_A_CASE) {
      const end = start + ROWS_IN_A_CASE;
      yield (builder) => {
        if (start > 0) builder.addPlain([], [this.below(rows[start], builder)]);
        if (end < rows.length) builder.addPlain([], [-this.below(rows[end], builder)]);
        for (const row of rows.slice(start, end)) builder.addPlain([], this.bodyOf(row));
      };
    }
  }

  /** A new atom that is true in the answer sets whose row comes before this one. */
  private below(row: string, builder: ProgramBuilder): number {
    const below = builder.freshAtom();
    let tied: number[] = [];
    this.bodyOf(row).forEach((literal, mark) => {
      if (bit(row, mark)) builder.addPlain([below], [...tied, -literal]);
      const next = builder.freshAtom();
      builder.addPlain([next], [...tied, literal]);
      tied = [next];
    });
    return below;
  }

  private rowOf(model: ReadonlySet<number>): string {
    const { marks } = this;
    const bytes = Buffer.alloc((marks.length + 7) >> 3);
    for (let i = 0; i < marks.length; i++)
      if (holds(model, marks[i])) bytes[i >> 3] |= 128 >> (i & 7);
    return bytes.toString("latin1");
  }

  private bodyOf(row: string): Int32Array {
    return this.marks.map((literal, mark) => (bit(row, mark) ? literal : -literal));
  }
}

function bit(row: string, mark: number): number {
  return (row.charCodeAt(mark >> 3) >> (7 - (mark & 7))) & 1;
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
