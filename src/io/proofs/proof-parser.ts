import { InputError, LimitError } from "../../base/errors.js";
import { MAX_ATOM, MAX_LENGTH } from "../../base/limits.js";
import { putHeader, STEP_HEADER } from "../../model/proof.js";
import { LETTERS, STEP_KINDS, StepCode, shapeFault } from "../../model/steps.js";
import * as ascii from "../bytes/ascii.js";
import type { LineWindow } from "../bytes/line-window.js";
import { type Loaded, Shortcut } from "../bytes/text-engine.js";
import { LoopSet } from "./loop-set.js";

const { isBlank, isDigit, LF, MINUS, PERCENT, quoteWord, ZERO } = ascii;

const MAX_LINE = 2 ** 31 - 1;

/** The engine's results, which are the first words of its memory. */
const [PAGE_END, STEPS, ENDS_IN_LOOP, LINE_LENGTH, COUNT] = [0, 1, 2, 3, 4];

const CODE_OF_LETTER = new Int8Array(256).fill(-1);
for (const kind of STEP_KINDS) CODE_OF_LETTER[kind.charCodeAt(0)] = LETTERS.indexOf(kind);

/**
 * Parses the lines of a window into a page of steps. ../engine/read-proof.ts takes lines as
 * programs write them, and leaves whatever is odd or wrong to `anyLine`.
 */
export class ProofParser {
  /** The number of the next line. */
  line = 1;
  /** Whether the empty nogood has been read, after which the rest of the file is ignored. */
  finished = false;
  /** How much of the window the latest `parse` has dealt with. */
  parsed = 0;
  private page: Int32Array = new Int32Array(0);
  private used = 0;
  private afterLoop = false;
  /** The length of the latest line if that is a plain `l` line, and between windows its bytes. */
  private loopLength = 0;
  private loopLine: Uint8Array = new Uint8Array(0);
  private readonly shortcut = new Shortcut();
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
    const { bytes, end, file } = this.window;
    const fits = this.line + end <= MAX_LINE;
    const loaded = fits
      ? this.shortcut.load([this.loopLine, bytes.subarray(0, end)], 1)
      : undefined;
    // No line gives more numbers than it has bytes.
    if (loaded) this.page = loaded.engine.words.subarray(loaded.lists[0] / 4);
    else if (this.page.length < end + STEP_HEADER) this.page = new Int32Array(bytes.length);
    this.used = 0;
    this.parsed = end;
    for (let at = 0; at < end && !this.finished && this.parsed === end; ) {
      if (this.line > MAX_LINE) {
        throw new LimitError(`the proof has more than ${MAX_LINE} lines`, { file });
      }
      const next = loaded ? this.plainLines(loaded, at) : at;
      if (next > at) at = next;
      else {
        at = this.anyLine(at);
        if (this.parsed === end) this.line++;
      }
    }
    if (end > 0) this.loopLine = new Uint8Array(bytes.subarray(end - this.loopLength, end));
  }

  /** Takes the lines that the engine can deal with alone, and then one that it only has parsed. */
  private plainLines({ engine, end }: Loaded, from: number): number {
    const { page, window } = this;
    const start = end - window.end;
    const to = page.byteOffset + 4 * this.used;
    const at = engine.calls.takeSteps(start + from, end, to, this.line, this.loopLength) - start;
    const { words } = engine;
    if (at > from) {
      this.used = (words[PAGE_END] - page.byteOffset) / 4;
      this.line += words[STEPS];
      this.afterLoop = words[ENDS_IN_LOOP] !== 0;
      if (!this.afterLoop) this.loopLength = 0;
    }
    const length = words[LINE_LENGTH];
    const code = CODE_OF_LETTER[window.bytes[at]];
    if (length === 0 || code < 0) return at;
    this.endStep(code, words[COUNT]);
    this.loopLength = code === StepCode.Loop ? length : 0;
    this.line++;
    return at + length;
  }

  /** Reads any line, or says what is wrong with it. Returns the start of the next. */
  private anyLine(from: number): number {
    const { bytes } = this.window;
    const next = bytes.indexOf(LF, from) + 1;
    this.loopLength = 0;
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
    this.endStep(code, out - start);
    return next;
  }

  /** Completes the step whose `count` numbers follow the header at `used`. */
  private endStep(code: number, count: number): void {
    const { page } = this;
    const start = this.used + STEP_HEADER;
    if (count > MAX_LENGTH) this.overLimit(`this step has more than ${MAX_LENGTH} numbers`);
    const fault = shapeFault(code, page, start, start + count);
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
