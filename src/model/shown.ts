import { DirectiveKind } from "./directives.js";
import { decodeLosslessly } from "./names.js";
import type { Program } from "./program.js";

/** A claimed answer set: all its true atoms, or just the strings that it shows. */
export type Model = { readonly atoms: readonly number[] } | { readonly shown: readonly string[] };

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
  const model = new Set(trueAtoms);
  const holds = (literal: number): boolean => model.has(Math.abs(literal)) === literal > 0;
  const shown = new Set<string>();
  forEachOutput(program, (text, condition) => {
    if (condition.every(holds)) shown.add(text);
  });
  return [...shown];
}
