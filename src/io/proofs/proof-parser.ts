import { InputError, LimitError } from "../../base/errors.js";
import { MAX_ATOM, MAX_LENGTH } from "../../base/limits.js";
import { putHeader, STEP_HEADER } from "../../model/proof.js";
import { LETTERS, STEP_KINDS, StepCode, shapeFault } from "../../model/steps.js";
import * as ascii from "../bytes/ascii.js";
import type { LineWindow } from "../bytes/line-window.js";
import { LoopSet, swappedFirst } from "./loop-lines.js";

const { CR, isBlank, isDigit, LF, MINUS, PERCENT, quoteWord, SPACE, ZERO } = ascii;

const MAX_LINE = 2 ** 31 - 1;

const CODE_OF_LETTER = new Int8Array(256).fill(-1);
for (const kind of STEP_KINDS) CODE_OF_LETTER[kind.charCodeAt(0)] = LETTERS.indexOf(kind);

/**
 * Parses the lines of a window into a page of steps. `plainLine` takes lines as programs write
 * them, and leaves whatever is odd or wrong to `anyLine`.
 */
export class ProofParser {
  /** The number of the next line. */
  line = 1;
  /** Whether the empty nogood has been read, after which the rest of the file is ignored. */
  finished = false;
  /** How much of the window the latest `parse` has dealt with. */
  parsed = 0;
  private page = new Int32Array(0);
  private used = 0;
  /** How many numbers the latest line put after the header at `used`. */
  private count = 0;
  private afterLoop = false;
  private readonly loop = new LoopSet();
  private readonly window: LineWindow;

  constructor(window: LineWindow) {
    this.window = window;
  }

  /** The steps from the latest `parse`; if it failed, those before the fault. */
  steps(): Int32Array {
    return this.page.subarray(0, this.used);
  }

  parse(): void {
    const { bytes, end } = this.window;
    // No line gives more numbers than it has bytes.
    if (this.page.length < end + STEP_HEADER) this.page = new Int32Array(bytes.length);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    // The length of the line before, if that was a plain `l` line.
    let loopLength = 0;
    this.used = 0;
    this.parsed = end;
    for (let at = 0; at < end && !this.finished; this.line++) {
      if (this.line > MAX_LINE) {
        throw new LimitError(`the proof has more than ${MAX_LINE} lines`, {
          file: this.window.file,
        });
      }
      const code = CODE_OF_LETTER[bytes[at]];
      if (code === StepCode.Loop && loopLength > 0 && at + loopLength <= end) {
        const first = swappedFirst(view, at - loopLength, at, loopLength);
        if (first !== 0) {
          this.page[this.used + STEP_HEADER] = first;
          this.store(StepCode.LoopAgain, 1);
          at += loopLength;
          continue;
        }
      }
      const next = code < 0 ? 0 : this.plainLine(bytes, at + 1, code);
      loopLength = next > 0 && code === StepCode.Loop ? next - at : 0;
      if (next > 0) this.endStep(code, code !== StepCode.Add && code !== StepCode.Delete);
      at = next || this.anyLine(at);
      if (this.parsed < end) return;
    }
  }

  /**
   * Reads numbers of up to nine digits with one space before each, of which only the last is 0.
   * Returns the start of the next line, or 0 if the line is not like that.
   */
  private plainLine(bytes: Uint8Array, from: number, code: number): number {
    const page = this.page;
    const start = this.used + STEP_HEADER;
    let out = start;
    let at = from;
    let byte = bytes[at];
    let value = 1;
    while (byte === SPACE && value !== 0) {
      // Signs are as good as random, so they are applied without a branch.
      const negative = ((bytes[++at] ^ MINUS) - 1) >> 31;
      at -= negative;
      const first = at;
      value = 0;
      for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) {
        value = (Math.imul(value, 10) + byte - ZERO) | 0;
      }
      if ((at - first - 1) >>> 0 > 8) return 0;
      page[out++] = (value ^ negative) - negative;
    }
    if (value === 0) {
      if (bytes[at - 2] !== SPACE) return 0;
      out--;
    } else if (code === StepCode.Delete && value % 10 === 0) page[out - 1] /= 10;
    else return 0;
    if (byte === CR) byte = bytes[++at];
    this.count = out - start;
    return byte === LF ? at + 1 : 0;
  }

  /** Reads any line, or says what is wrong with it. Returns the start of the next. */
  private anyLine(from: number): number {
    const { bytes } = this.window;
    const next = bytes.indexOf(LF, from) + 1;
    let at = skipBlanks(bytes, from);
    if (endsLine(bytes[at])) return next;
    const code = CODE_OF_LETTER[bytes[at]];
    if (code < 0 || bytes[at + 1] > ZERO + 9) {
      this.fail(`expected a step (${STEP_KINDS.join(", ")}), found ${quoteWord(bytes, at)}`);
    }
    const start = this.used + STEP_HEADER;
    let out = start;
    let closed = false;
    for (at = skipBlanks(bytes, at + 1); !endsLine(bytes[at]); ) {
      const word = at;
      const sign = bytes[at] === MINUS ? -1 : 1;
      if (sign < 0) at++;
      const first = at;
      let value = 0;
      for (; isDigit(bytes[at]); at++) value = value * 10 + (bytes[at] - ZERO);
      if (at === first || !(isBlank(bytes[at]) || endsLine(bytes[at])) || (sign < 0 && !value)) {
        const cutAtSign = sign < 0 && at === first && bytes[at] === LF;
        if (cutAtSign) return this.unclosed(from, next, false);
        const hint = code === StepCode.Rule ? COMMENT_HINT : "";
        this.fail(`expected a number, found ${quoteWord(bytes, word)}${hint}`);
      }
      at = skipBlanks(bytes, at);
      if (endsLine(bytes[at])) {
        // wasp glues a deletion's closing 0 to its last literal. A 0 that stands alone is never
        // such a literal, so "d 5 10 0" and "d 5 100" are both {5, 10}.
        closed = value === 0 || (code === StepCode.Delete && value % 10 === 0);
        if (value === 0) break;
        if (closed) value /= 10;
      }
      if (value > MAX_ATOM) {
        this.overLimit(`${quoteWord(bytes, word)} is too large; the limit is ${MAX_ATOM}`);
      }
      this.page[out++] = sign * value;
    }
    if (!closed) return this.unclosed(from, next, code === StepCode.Rule && out === start);
    this.count = out - start;
    this.endStep(code, true);
    return next;
  }

  private endStep(code: number, testShape: boolean): void {
    const { page, count } = this;
    const start = this.used + STEP_HEADER;
    if (count > MAX_LENGTH) this.overLimit(`this step has more than ${MAX_LENGTH} numbers`);
    const fault = testShape ? shapeFault(code, page, start, start + count) : undefined;
    if (fault) this.fail(fault);
    const isLoop = code === StepCode.Loop;
    if (isLoop && this.loop.repeats(page.subarray(start, start + count), this.afterLoop)) {
      this.store(StepCode.LoopAgain, 1);
    } else this.store(code, count);
    this.afterLoop = isLoop;
    this.finished = code === StepCode.Add && count === 0;
  }

  private store(code: number, count: number): void {
    this.used = putHeader(this.page, this.used, code, this.line, count);
  }

  /** Fails on a line without a closing 0, or puts that off until it is known to be the last or not. */
  private unclosed(from: number, next: number, bareC: boolean): number {
    const { bytes, end, last } = this.window;
    if (bareC) this.fail(`this step has no numbers${COMMENT_HINT}`);
    if (bytes.subarray(next, end).some((byte) => byte !== LF && !isBlank(byte))) {
      this.fail("this step has no closing 0");
    }
    if (last) this.fail(CUT_OFF);
    this.parsed = from;
    return next;
  }

  private fail(reason: string): never {
    throw new InputError({ file: this.window.file, line: this.line }, reason);
  }

  private overLimit(reason: string): never {
    throw new LimitError(reason, { file: this.window.file, line: this.line });
  }
}

const CUT_OFF =
  "the last line has no closing 0, so the log looks cut off by a killed solver; " +
  "run the solver again, to its end";
const COMMENT_HINT = '; "c" is a step here, not a comment as in DIMACS, so start comments with "%"';

function skipBlanks(bytes: Uint8Array, from: number): number {
  let at = from;
  while (isBlank(bytes[at])) at++;
  return at;
}

function endsLine(byte: number): boolean {
  return byte === LF || byte === PERCENT;
}
