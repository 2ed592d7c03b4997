// Programs from plain data, and what their minimize and output statements mean.
import { DirectiveKind } from "../../src/model/directives.js";
import type { Program, ProgramFormat, Rule } from "../../src/model/program.js";
import { ProgramBuilder } from "../../src/model/program-builder.js";

export interface Minimize {
  readonly priority: number;
  readonly literals: readonly number[];
  readonly weights: readonly number[];
}

export interface Output {
  readonly text: string;
  readonly condition: readonly number[];
}

/** All of a program but its rules. */
export interface Extras {
  readonly assumptions?: readonly number[];
  /** Names by atom. */
  readonly names?: Readonly<Record<number, string>>;
  readonly outputs?: readonly Output[];
  readonly minimize?: readonly Minimize[];
  readonly format?: ProgramFormat;
}

export function buildProgram(rules: Iterable<Rule>, extras: Extras = {}): Program {
  const builder = new ProgramBuilder(extras.format ?? "aspif", "test");
  for (const rule of rules) builder.add(rule);
  builder.assumptions.pushAll(extras.assumptions ?? []);
  for (const { priority, literals, weights } of extras.minimize ?? []) {
    builder.directives.add(DirectiveKind.Minimize, [priority, ...weights], literals);
  }
  for (const { text, condition } of outputsOf(extras)) {
    builder.directives.add(DirectiveKind.Output, [], condition, new TextEncoder().encode(text));
  }
  return builder.build();
}

function outputsOf({ names = {}, outputs = [] }: Extras): Output[] {
  const named = Object.entries(names).map(([atom, text]) => ({ text, condition: [Number(atom)] }));
  return [...named, ...outputs];
}

const holds = (literal: number, atoms: readonly number[]): boolean =>
  atoms.includes(Math.abs(literal)) === literal > 0;

/** The strings that a set of true atoms shows, sorted, each once. */
export function naiveShown(extras: Extras, atoms: readonly number[]): string[] {
  const shown = outputsOf(extras).filter(({ condition }) =>
    condition.every((l) => holds(l, atoms)),
  );
  return [...new Set(shown.map(({ text }) => text))].sort();
}

/** One sum for each priority, highest first. */
export function naiveCost({ minimize = [] }: Extras, atoms: readonly number[]): number[] {
  const priorities = [...new Set(minimize.map(({ priority }) => priority))].sort((a, b) => b - a);
  return priorities.map((level) =>
    minimize
      .filter(({ priority }) => priority === level)
      .flatMap(({ literals, weights }) => weights.filter((_, i) => holds(literals[i], atoms)))
      .reduce((sum, weight) => sum + weight, 0),
  );
}

/** Negative when the first cost is the better one. */
export function compareNaiveCosts(a: readonly number[], b: readonly number[]): number {
  const level = a.findIndex((value, index) => value !== b[index]);
  return level < 0 ? 0 : a[level] - b[level];
}
