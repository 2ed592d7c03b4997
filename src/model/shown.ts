import { IntList, type Ints } from "../base/int-list.js";
import { costOf, truthIn } from "./cost.js";
import { DirectiveKind } from "./directives.js";
import { decodeLosslessly } from "./names.js";
import type { Program } from "./program.js";
import type { ProgramBuilder } from "./program-builder.js";

/** A claimed answer set: all its true atoms, or just the strings that it shows. */
export type Model = { readonly atoms: readonly number[] } | { readonly shown: readonly string[] };

/** An answer set: its true atoms, the strings that it shows, and its cost, the highest priority first. */
export interface AnswerSet {
  readonly atoms: number[];
  readonly shown: string[];
  readonly cost: number[];
}

export function answerSetOf(program: Program, atoms: readonly number[]): AnswerSet {
  return { atoms: [...atoms], shown: shownStrings(program, atoms), cost: costOf(program, atoms) };
}

export function holds(model: ReadonlySet<number>, literal: number): boolean {
  return model.has(Math.abs(literal)) === literal > 0;
}

/** Calls `visit` with each output statement or name. An empty string shows nothing, and is skipped. */
export function forEachOutput(
  { directives }: Program,
  visit: (text: string, condition: Int32Array) => void,
): void {
  for (let index = 0; index < directives.count; index++) {
    if (directives.kind(index) !== DirectiveKind.Output) continue;
    const text = decodeLosslessly(directives.text(index));
    if (text !== "") visit(text, directives.literals(index));
  }
}

/** The strings that an answer set shows, each once, in the order of the program. */
export function shownStrings(program: Program, trueAtoms: Iterable<number>): string[] {
  // Two passes, so that the strings that are not shown are never held all at once.
  const isTrue = truthIn(trueAtoms);
  const unplaced = new Set<string>();
  forEachOutput(program, (text, condition) => {
    if (condition.every(isTrue)) unplaced.add(text);
  });
  const shown: string[] = [];
  forEachOutput(program, (text) => {
    if (unplaced.delete(text)) shown.push(text);
  });
  return shown;
}

/** @internal The distinct strings of a program, which go by their index in `strings`. */
export class Outputs {
  readonly strings: string[] = [];
  readonly indexOf = new Map<string, number>();
  /** For each statement: its string, the length of its condition, and the condition. */
  private readonly statements = new IntList();

  constructor(program: Program) {
    forEachOutput(program, (text, condition) => {
      if (!this.indexOf.has(text)) this.indexOf.set(text, this.strings.push(text) - 1);
      this.statements.push(this.indexOf.get(text) as number);
      this.statements.push(condition.length);
      this.statements.pushAll(condition);
    });
  }

  /** In rising order. */
  shownBy(model: ReadonlySet<number>): number[] {
    const { data, length } = this.statements;
    const isShown = new Uint8Array(this.strings.length);
    for (let at = 0; at < length; ) {
      const string = data[at];
      const end = at + 2 + data[at + 1];
      for (at += 2; at < end && holds(model, data[at]); ) at++;
      if (at === end) isShown[string] = 1;
      at = end;
    }
    const shown: number[] = [];
    for (let string = 0; string < isShown.length; string++) if (isShown[string]) shown.push(string);
    return shown;
  }

  /** For each string, a literal that holds when it is shown. Any new atoms go to the builder. */
  define(builder: ProgramBuilder): Int32Array {
    const counts = new Int32Array(this.strings.length);
    this.forEach((string) => {
      counts[string]++;
    });
    const literals = new Int32Array(counts.length);
    this.forEach((string, condition) => {
      if (counts[string] === 1 && condition.length === 1) literals[string] = condition[0];
      else {
        literals[string] ||= builder.freshAtom();
        builder.addPlain([literals[string]], condition);
      }
    });
    return literals;
  }

  private forEach(visit: (string: number, condition: Ints) => void): void {
    const { data, length } = this.statements;
    for (let at = 0; at < length; at += 2 + data[at + 1]) {
      visit(data[at], data.subarray(at + 2, at + 2 + data[at + 1]));
    }
  }
}
