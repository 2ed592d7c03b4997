import { unescapeBytes } from "../../model/names.js";
import type { Program } from "../../model/program.js";
import { forEachOutput } from "../../model/shown.js";

/** An escape that stands for nothing, for a name whose escapes would spell another name. */
export const NO_BYTE = "\\x--";

const SEPARATORS = " \t\r\n,;.";
const BLANKS_OUTSIDE_STRINGS = /("(?:[^"\\]|\\.)*")|\s+/g;

/** The strings that a program can show, by which the text of an answer is split. */
export class Vocabulary {
  /** Each name to itself, so that answers share its one copy. */
  private readonly names = new Map<string, string>();
  /** clasp 3.3 drops a backslash before a quote or backslash when it writes JSON. */
  private readonly mangled = new Map<string, string>();
  /** The lengths of names that are not one term, such as `two words`; the longest first. */
  private readonly oddLengths: number[];

  constructor(program?: Program) {
    const lengths = new Set<number>();
    if (program) {
      forEachOutput(program, (name) => {
        this.names.set(name, name);
        if (name.includes("\\")) this.mangled.set(name.replace(/\\(["\\])/g, "$1"), name);
        if (termEnd(name, 0) !== name.length) lengths.add(name.length);
      });
    }
    this.oddLengths = [...lengths].sort((a, b) => b - a);
  }

  has(name: string): boolean {
    return this.names.has(name);
  }

  /** The name that a word stands for; the word itself if there is none. */
  resolve(word: string): string {
    const { names } = this;
    return (
      names.get(word) ??
      names.get(unescapeBytes(word.replaceAll(NO_BYTE, ""))) ??
      this.mangled.get(word) ??
      names.get(word.replace(BLANKS_OUTSIDE_STRINGS, "$1")) ??
      word
    );
  }

  /** The names between blanks, commas, dots and comments. Gives nothing if a term is left open. */
  split(text: string): string[] | undefined {
    const shown: string[] = [];
    for (let at = 0; at < text.length; ) {
      let end: number | undefined = this.oddNameEnd(text, at);
      if (end === undefined && SEPARATORS.includes(text[at])) at++;
      else if (end === undefined && text[at] === "%") at = commentEnd(text, at);
      else {
        end ??= termEnd(text, at);
        if (end === undefined) return undefined;
        shown.push(this.resolve(text.slice(at, end)));
        at = end;
      }
    }
    return shown;
  }

  private oddNameEnd(text: string, at: number): number | undefined {
    for (const length of this.oddLengths) {
      const end = at + length;
      const endsWord = end === text.length || (end < text.length && SEPARATORS.includes(text[end]));
      if (endsWord && this.names.has(text.slice(at, end))) return end;
    }
    return undefined;
  }
}

/** Whether each string is one term, so that an answer can be split without a vocabulary. */
export function showsOnlyTerms(program: Program): boolean {
  let allAreTerms = true;
  forEachOutput(program, (name) => {
    allAreTerms &&= termEnd(name, 0) === name.length;
  });
  return allAreTerms;
}

/** The first separator outside strings and parentheses, or the end of the text if all are closed. */
function termEnd(text: string, start: number): number | undefined {
  let quoted = false;
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const char = text[at];
    if (char === '"') quoted = !quoted;
    else if (quoted) at += char === "\\" ? 1 : 0;
    else if (char === "(") depth++;
    else if (char === ")") depth--;
    else if (depth <= 0 && (char === "%" || SEPARATORS.includes(char))) return at;
  }
  return quoted || depth > 0 ? undefined : text.length;
}

function commentEnd(text: string, start: number): number {
  const closer = text[start + 1] === "*" && text.includes("*%", start) ? "*%" : "\n";
  const at = text.indexOf(closer, start + 1);
  return at < 0 ? text.length : at + closer.length;
}
