import { InputError, LimitError } from "../../base/errors.js";
import { MAX_ATOM, MAX_LENGTH } from "../../base/limits.js";
import * as ascii from "./ascii.js";
import type { LineWindow } from "./line-window.js";

const { isBlank, isDigit, LF, MINUS, quoteWord, SPACE, ZERO } = ascii;

/** What `peek` gives at the end of the input. */
export const END = -1;

const OUT_OF_BYTES = Symbol("out of bytes");

/**
 * Tokens for the program parsers. They are synchronous and the input is not, so a statement that
 * runs off the window is abandoned and parsed again once there is more. A parser must therefore
 * read a whole statement before it records any of it.
 */
export class Scanner {
  /** The first thing that was read in a way that its author may not have meant. */
  doubt: string | undefined;
  readonly file: string;
  bytes: Buffer;
  at = 0;
  line = 1;
  /** The line on which the current statement starts. */
  startLine = 1;
  /** The end of the whole lines in `bytes`, and how often those have been replaced. */
  end: number;
  windows = 0;
  private start = 0;
  readonly window: LineWindow;

  constructor(window: LineWindow) {
    this.window = window;
    this.file = window.file;
    this.bytes = window.bytes;
    this.end = window.end;
  }

  /**
   * Calls `statement` until it returns false. Before each call, `shortcut` may take any number of
   * whole lines.
   */
  async run(statement: () => boolean, shortcut?: () => void): Promise<void> {
    while (!this.runInWindow(statement, shortcut)) {
      await this.window.advance(this.start, this.startLine);
      this.bytes = this.window.bytes;
      this.end = this.window.end;
      this.windows++;
      this.at = 0;
      this.line = this.startLine;
    }
  }

  private runInWindow(statement: () => boolean, shortcut?: () => void): boolean {
    try {
      do {
        this.skipSpace();
        shortcut?.();
        this.skipSpace();
        this.start = this.at;
        this.startLine = this.line;
      } while (statement());
      return true;
    } catch (error) {
      if (error !== OUT_OF_BYTES) throw error;
      return false;
    }
  }

  private skipSpace(): void {
    const { bytes, end } = this;
    let at = this.at;
    for (; at < end && bytes[at] <= SPACE; at++) {
      if (bytes[at] === LF) this.line++;
      else if (!isBlank(bytes[at])) break;
    }
    this.at = at;
  }

  /** Whether `count` more bytes exist. */
  has(count: number): boolean {
    if (this.at + count <= this.end) return true;
    if (this.window.last) return false;
    throw OUT_OF_BYTES;
  }

  /** Skips white space, and gives the next byte without taking it. */
  peek(): number {
    this.skipSpace();
    return this.has(1) ? this.bytes[this.at] : END;
  }

  /** Takes `word` if it comes next. */
  accept(word: string): boolean {
    if (this.peek() === END) return false;
    for (let i = 0; i < word.length; i++) {
      if (this.bytes[this.at + i] !== word.charCodeAt(i)) return false;
    }
    this.at += word.length;
    return true;
  }

  /** An integer with white space after it. `what` names it in messages. */
  integer(what: string): number {
    const bytes = this.bytes;
    this.peek();
    const first = this.at;
    const value = this.leadingInteger(what);
    if (bytes[this.at] === LF || isBlank(bytes[this.at])) return value;
    this.at = first;
    return this.expected(what);
  }

  /** An integer, whatever comes after it. */
  leadingInteger(what: string): number {
    const next = this.peek();
    const bytes = this.bytes;
    let at = next === MINUS ? this.at + 1 : this.at;
    if (next === END || !isDigit(bytes[at])) this.expected(what);
    let value = 0;
    for (; isDigit(bytes[at]); at++) value = value * 10 + (bytes[at] - ZERO);
    if (value > MAX_ATOM) {
      this.overLimit(`${quoteWord(bytes, this.at)} is too large for ${what}`, MAX_ATOM);
    }
    this.at = at;
    return next === MINUS ? 0 - value : value;
  }

  /** An integer from `low` to `high`. */
  within(what: string, low: number, high = MAX_ATOM): number {
    const value = this.integer(what);
    return value >= low && value <= high ? value : this.outOfRange(what, value);
  }

  atom(): number {
    return this.within("an atom", 1);
  }

  literal(): number {
    return this.integer("a literal") || this.outOfRange("a literal", 0);
  }

  /** A declared length. Nothing is allocated for it: lists grow as their entries arrive. */
  length(what: string): number {
    const length = this.integer(what);
    return length >>> 0 <= MAX_LENGTH ? length : this.badLength(what, length);
  }

  /** The next `count` bytes, whatever they are, as a view of the window. */
  take(count: number): Uint8Array {
    const taken = this.bytes.subarray(this.at, this.at + count);
    for (let i = 0; i < count; i++) if (taken[i] === LF) this.line++;
    this.at += count;
    return taken;
  }

  /** The rest of the line without the blanks around it, as a view of the window. */
  restOfLine(): Uint8Array {
    const bytes = this.bytes;
    let start = this.at;
    while (isBlank(bytes[start])) start++;
    let end = start;
    while (bytes[end] !== LF) end++;
    this.at = end;
    while (end > start && isBlank(bytes[end - 1])) end--;
    return bytes.subarray(start, end);
  }

  expected(what: string): never {
    if (this.peek() !== END) this.fail(`expected ${what}, found ${quoteWord(this.bytes, this.at)}`);
    const line = Math.max(1, Math.min(this.startLine, this.line - 1));
    const reason = `expected ${what}, but the file ends; it may have been cut off`;
    throw new InputError({ file: this.file, line }, reason);
  }

  fail(reason: string): never {
    const { file, line, startLine } = this;
    const origin = line === startLine ? "" : ` (the statement starts on line ${startLine})`;
    throw new InputError({ file, line }, reason + origin);
  }

  private outOfRange(what: string, value: number): never {
    this.fail(`expected ${what}, found ${value}`);
  }

  private badLength(what: string, length: number): never {
    if (length < 0) this.outOfRange(what, length);
    this.overLimit(`${length} is too large for ${what}`, MAX_LENGTH);
  }

  private overLimit(reason: string, limit: number): never {
    throw new LimitError(`${reason}; the limit is ${limit}`, { file: this.file, line: this.line });
  }
}
