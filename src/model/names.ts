import { IntMap } from "../base/int-map.js";
import type { Directives } from "./directives.js";
import type { Program, Rule } from "./program.js";

/** Spells atoms, literals and rules for people. An atom without a name is `x_N`. */
export class Names {
  private readonly directives: Directives;
  /** For an atom, one more than the index of the first output directive that names it. */
  private readonly outputs = new IntMap();
  private atoms: Map<string, number> | undefined;

  constructor({ directives }: Program) {
    this.directives = directives;
    for (let index = directives.count - 1; index >= 0; index--) {
      const atom = directives.namedAtom(index);
      if (atom) this.outputs.set(atom, index + 1);
    }
  }

  /** The atom's name as the file has it, if it has one. */
  bytes(atom: number): Uint8Array | undefined {
    const output = this.outputs.get(atom);
    return output ? this.directives.text(output - 1) : undefined;
  }

  /** The atom's exact name, which is not safe to print. */
  given(atom: number): string | undefined {
    const bytes = this.bytes(atom);
    return bytes && decodeLosslessly(bytes);
  }

  /** The first atom that has this exact name. */
  atomOf(name: string): number | undefined {
    if (!this.atoms) {
      this.atoms = new Map();
      for (let index = this.directives.count - 1; index >= 0; index--) {
        const atom = this.directives.namedAtom(index);
        if (atom) this.atoms.set(decodeLosslessly(this.directives.text(index)), atom);
      }
      this.atoms.delete("");
    }
    return this.atoms.get(name);
  }

  literal(literal: number): string {
    const atom = Math.abs(literal);
    return `${literal < 0 ? "not " : ""}${printable(this.given(atom) || `x_${atom}`)}`;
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

/** The inverse of `decodeLosslessly`. */
function encodeLosslessly(text: string): Buffer {
  const parts = text.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    parts.map((part, i) => (i % 2 ? Buffer.of(part.charCodeAt(0) - 0xdc00) : Buffer.from(part))),
  );
}

/** Controls, stray bytes, line separators, and the marks that turn the direction of a line. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]+/gu;

/** Text from a file, made safe for one line of a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escapeBytes);
}

/** Each byte of the text as `\xNN`. */
export function escapeBytes(text: string): string {
  return encodeLosslessly(text).toString("hex").replace(/../g, "\\x$&");
}

/** The inverse of `escapeBytes`, wherever the text has its escapes. */
export function unescapeBytes(text: string): string {
  return text.replace(/(?:\\x[0-9a-f]{2})+/g, (run) =>
    decodeLosslessly(Buffer.from(run.replaceAll("\\x", ""), "hex")),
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
