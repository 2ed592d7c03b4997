import { isDigit, LF, MINUS, PERCENT, QUOTE, quoteWord, SPACE } from "../../bytes/ascii.js";
import { END, type Scanner } from "../../bytes/scanner.js";
import {
  CLOSE,
  HASH,
  isProjection,
  isWordAt,
  isWordByte,
  OPEN,
  startsVariable,
  stringEnd,
  termFault,
  wordEnd,
} from "./terms.js";

const DOT = 46;
const STAR = 42;

/** What a piece of the input language is called, by how it starts. */
const CONSTRUCTS: readonly (readonly [RegExp, string])[] = [
  [/^(#[a-z]+)/, "$1"],
  [/^&/, "a theory atom"],
  [/^:(?![-~])/, "a condition in this place"],
  [/^[<>=!]/, "a comparison, or a bound that is not an integer,"],
  [/^not\b/, '"not" in this place'],
];

/** The tokens of ground text, between white space and comments. */
export class Lexer {
  readonly scanner: Scanner;
  /** The latest term, without white space, in the first `size` bytes. */
  term = new Uint8Array(64);
  size = 0;
  /** Whether the text has had something that a grounder would misread, as a pin or `{a=2}`. */
  sawOwnDialect = false;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  /** The next byte outside comments. */
  peek(): number {
    for (;;) {
      const next = this.scanner.peek();
      if (next !== PERCENT) return next;
      this.skipComment();
    }
  }

  skipComment(): void {
    const { scanner } = this;
    const { bytes, line } = scanner;
    if (bytes[scanner.at + 1] !== STAR) {
      scanner.at = bytes.indexOf(LF, scanner.at);
      return;
    }
    // As in gringo, block comments nest, and a "%" within one hides the rest of its line.
    let depth = 0;
    do {
      if (!scanner.has(2)) {
        scanner.line = line;
        scanner.fail(
          'this comment has no closing "*%"; one after a "%" on its line does not count',
        );
      }
      const opens = bytes[scanner.at] === PERCENT && bytes[scanner.at + 1] === STAR;
      const closes = bytes[scanner.at] === STAR && bytes[scanner.at + 1] === PERCENT;
      if (bytes[scanner.at] === LF) scanner.line++;
      if (opens || closes) depth += opens ? 1 : -1;
      if (bytes[scanner.at] === PERCENT && !opens) scanner.at = bytes.indexOf(LF, scanner.at);
      else scanner.at += opens || closes ? 2 : 1;
    } while (depth > 0);
  }

  /** Whether a sign of one or two bytes comes next. */
  sees(sign: string): boolean {
    if (this.peek() !== sign.charCodeAt(0)) return false;
    return sign.length === 1 || this.scanner.bytes[this.scanner.at + 1] === sign.charCodeAt(1);
  }

  accept(sign: string): boolean {
    return this.peek() === sign.charCodeAt(0) && this.scanner.accept(sign);
  }

  expect(sign: string, what?: string): void {
    if (!this.accept(sign)) this.expected(what ?? `"${sign}"`);
  }

  /** Takes a word, which may open with "#", unless it is only the start of a longer one. */
  keyword(word: string): boolean {
    if (this.peek() !== word.charCodeAt(0)) return false;
    const { bytes, at } = this.scanner;
    return !isWordByte(bytes[at + word.length]) && this.scanner.accept(word);
  }

  /** Takes one of the words, and gives its index. */
  oneOf(words: readonly string[]): number {
    const index = words.findIndex((word) => this.keyword(word));
    return index < 0 ? this.expected(`one of ${words.join(", ")}`) : index;
  }

  atInteger(): boolean {
    const next = this.peek();
    return isDigit(next) || (next === MINUS && isDigit(this.scanner.bytes[this.scanner.at + 1]));
  }

  integer(what: string, low = Number.NEGATIVE_INFINITY): number {
    if (!this.atInteger()) this.expected(what);
    const value = this.scanner.leadingInteger(what);
    return value < low ? this.scanner.fail(`expected ${what}, found ${value}`) : value;
  }

  /** Gathers what should be a term. `validateTerm` judges it, which a known name can skip. */
  gatherTerm(what: string): void {
    const { scanner } = this;
    const { bytes } = scanner;
    this.size = 0;
    if (this.peek() === MINUS) this.takeTo(scanner.at + 1);
    const first = this.peek();
    if (first === QUOTE) this.takeString();
    else if (isWordByte(first) || this.atExtreme()) this.takeTo(wordEnd(bytes, scanner.at + 1));
    else if (first !== OPEN) this.expected(what);
    // Comments are not skipped here: the one after a pin may be the next pin.
    const { at, line } = scanner;
    if (scanner.peek() === OPEN) this.gatherArguments();
    else {
      scanner.at = at;
      scanner.line = line;
    }
  }

  private gatherArguments(): void {
    const { scanner } = this;
    const { bytes } = scanner;
    let depth = 0;
    do {
      const next = this.peek();
      if (next === END || next === DOT) this.expected('")"');
      if (next === QUOTE) this.takeString();
      else if (isWordByte(next)) {
        // Two words must not run together into one.
        if (isWordByte(this.term[this.size - 1])) this.append(SPACE);
        this.takeTo(wordEnd(bytes, scanner.at));
      } else {
        if (next === OPEN) depth++;
        if (next === CLOSE) depth--;
        this.takeTo(scanner.at + 1);
      }
    } while (depth > 0);
  }

  validateTerm(): void {
    const fault = termFault(this.term, this.size);
    if (fault < 0) return;
    const term = this.term.subarray(0, this.size);
    if (startsVariable(term, fault)) this.variable(term, fault);
    if (/[-+*/\\;|&^?~@]/.test(String.fromCharCode(term[fault]))) {
      this.notGround(`${quoteWord(term, 0)} has arithmetic or a pool in it`);
    }
    const orSpare = term[fault] === CLOSE ? ", or has brackets or a comma to spare" : "";
    this.scanner.fail(`${quoteWord(term, 0)} is not a well-formed term${orSpare}`);
  }

  /** A copy of the term that comes next. */
  readTerm(): Uint8Array {
    this.gatherTerm("a term");
    this.validateTerm();
    return this.term.slice(0, this.size);
  }

  /** The term that comes next, for use as a key. */
  termText(): string {
    return Buffer.from(this.readTerm()).toString("latin1");
  }

  /** The rest of a tuple, as in `,a,f(1)`. */
  furtherTerms(): string {
    let text = "";
    while (this.accept(",")) text += `,${this.termText()}`;
    return text;
  }

  /** Fails at the next token, by its name if it is valid ASP that this reader does not take. */
  expected(what: string): never {
    if (this.peek() === END) this.scanner.expected(what);
    const { bytes, at } = this.scanner;
    const ahead = bytes.toString("latin1", at, Math.min(at + 20, bytes.indexOf(LF, at)));
    if (startsVariable(bytes, at)) this.variable(bytes, at);
    if (ahead.startsWith("..")) this.notGround('".." is an interval');
    const directive = /^#(const|include|program|script)\b/.exec(ahead);
    if (directive) this.notGround(`${directive[0]} is for a grounder`);
    for (const [pattern, name] of CONSTRUCTS) {
      const match = pattern.exec(ahead);
      if (match) this.unsupported(name.replace("$1", match[1]));
    }
    this.scanner.expected(what);
  }

  unsupported(what: string): never {
    this.scanner.fail(
      `${what} is not supported in text; give the program as aspif, which gringo writes ` +
        "without --text: gringo program.lp > program.aspif",
    );
  }

  private variable(bytes: Uint8Array, at: number): never {
    this.notGround(`${quoteWord(bytes.subarray(at, wordEnd(bytes, at)), 0)} is a variable`);
  }

  private notGround(evidence: string): never {
    const { file } = this.scanner;
    const path = /^[\w./-]+$/.test(file) && !file.startsWith("/dev/") ? file : "program.lp";
    this.scanner.fail(
      `the program is not ground (${evidence}); ground it first: gringo ${path} > program.aspif`,
    );
  }

  private atExtreme(): boolean {
    const { bytes, at } = this.scanner;
    const is = (word: string): boolean => isWordAt(bytes, at + 1, bytes.length, word);
    return this.peek() === HASH && (is("inf") || is("sup") || isProjection(bytes, at));
  }

  private takeString(): void {
    const end = stringEnd(this.scanner.bytes, this.scanner.at);
    if (end < 0) this.scanner.fail("this string has no closing quote on its line");
    this.takeTo(end);
  }

  private takeTo(end: number): void {
    const { scanner } = this;
    for (let at = scanner.at; at < end; at++) this.append(scanner.bytes[at]);
    scanner.at = end;
  }

  private append(byte: number): void {
    if (this.size === this.term.length) {
      const grown = new Uint8Array(2 * this.size);
      grown.set(this.term);
      this.term = grown;
    }
    this.term[this.size++] = byte;
  }
}
