import { DirectiveKind } from "./directives.js";
import { IntMap } from "./int-map.js";
import type { Program, Rule } from "./program.js";

/** Spells atoms, literals and rules for people. An atom without a name is `x_N`. */
export class Names {
  private readonly program: Program;
  /** For an atom, one more than the index of the first output directive that names it. */
  private readonly outputs = new IntMap();
  private readonly decoder = new TextDecoder();

  constructor(program: Program) {
    this.program = program;
    const { directives } = program;
    for (let index = directives.count - 1; index >= 0; index--) {
      if (directives.kind(index) !== DirectiveKind.Output) continue;
      const condition = directives.literals(index);
      if (condition.length === 1 && condition[0] > 0) this.outputs.set(condition[0], index + 1);
    }
  }

  /** The atom's name in the program, if it has one. */
  given(atom: number): string | undefined {
    const output = this.outputs.get(atom);
    return output ? this.decoder.decode(this.program.directives.text(output - 1)) : undefined;
  }

  literal(literal: number): string {
    const atom = Math.abs(literal);
    return `${literal < 0 ? "not " : ""}${this.given(atom) ?? `x_${atom}`}`;
  }

  /** The rule as text. A long head or body is cut after `limit` entries. */
  rule({ head, choice, body, weights, bound }: Rule, limit = 12): string {
    const atoms = abridge(head, (atom) => this.literal(atom), "; ", limit);
    const left = choice ? `{${atoms}}` : atoms;
    const term = (literal: number, i: number): string =>
      `${this.literal(literal)}=${weights?.[i] ?? 1}`;
    const right =
      bound === undefined
        ? abridge(body, (literal) => this.literal(literal), ", ", limit)
        : `${bound}{${abridge(body, term, "; ", limit)}}`;
    return left && !right ? `${left}.` : `${left} :- ${right}.`.trimStart();
  }
}

/** Joins the first `limit` items, and says how many are left out. */
export function abridge<T>(
  items: readonly T[],
  spell: (item: T, index: number) => string,
  separator = ", ",
  limit = 12,
): string {
  const shown = items.slice(0, limit).map(spell);
  if (items.length > limit) shown.push(`... ${items.length - limit} more`);
  return shown.join(separator);
}
