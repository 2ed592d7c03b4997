import { IntMap } from "../base/int-map.js";
import { DirectiveKind } from "./directives.js";
import type { Program, Rule } from "./program.js";

/** Spells atoms, literals and rules for people. An atom without a name is `x_N`. */
export class Names {
  private readonly program: Program;
  /** For an atom, one more than the index of the first output directive that names it. */
  private readonly outputs = new IntMap();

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
    return output ? decodeLosslessly(this.program.directives.text(output - 1)) : undefined;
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

/** A valid UTF-8 sequence of several bytes, or else one byte above ASCII, read as Latin-1. */
const HIGH_BYTES =
  /[\xc2-\xdf][\x80-\xbf]|\xe0[\xa0-\xbf][\x80-\xbf]|\xed[\x80-\x9f][\x80-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]{2}|\xf0[\x90-\xbf][\x80-\xbf]{2}|[\xf1-\xf3][\x80-\xbf]{3}|\xf4[\x80-\x8f][\x80-\xbf]{2}|[\x80-\xff]/g;

/** UTF-8, with each stray byte as a lone surrogate from U+DC80, so that different names stay so. */
export function decodeLosslessly(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const text = buffer.toString();
  if (!text.includes("\ufffd")) return text;
  return buffer
    .toString("latin1")
    .replace(HIGH_BYTES, (match) =>
      match.length > 1
        ? Buffer.from(match, "latin1").toString()
        : String.fromCharCode(0xdc00 + match.charCodeAt(0)),
    );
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
