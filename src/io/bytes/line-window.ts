import { InputError, LimitError } from "../../base/errors.js";
import { LF } from "./ascii.js";
import type { Input } from "./input.js";
import { CHUNK_SIZE } from "./source.js";

const SAMPLE_SIZE = 4096;
const MAX_WINDOW = 2 ** 30;
/** Parsers load a word at a time, and so look a little past the last line. */
const PADDING = 16;

/**
 * A window that slides over an input and holds whole lines: `bytes` up to `end`, the last of which
 * is always a line feed. A parser therefore needs no bounds test within a line.
 */
export class LineWindow {
  readonly file: string;
  bytes = Buffer.alloc(PADDING);
  end = 0;
  /** Whether nothing follows `end`. */
  last = false;
  /** Whether the last line feed was added here. */
  lacksLineFeed = false;
  /** The start of the input, for telling what kind of file it is. */
  sample = "";
  /** About how many bytes follow the window, if that is known and this is positive. */
  unread: number;
  private filled = 0;
  private readonly input: Input;

  constructor(input: Input) {
    this.input = input;
    this.file = input.file;
    this.unread = input.size;
  }

  /**
   * Drops the bytes before `from`, which is on line `line`, and takes in more lines. What is kept
   * at least doubles, so parsing an unfinished statement again costs linear time in all.
   */
  async advance(from: number, line: number): Promise<void> {
    const kept = this.end - from;
    this.bytes.copyWithin(0, from, this.filled);
    this.filled -= from;
    this.end = kept;
    while (this.end <= 2 * kept && !this.last) {
      const { done, value } = await this.input.chunks.next();
      if (!done) this.append(value, line);
      else {
        this.lacksLineFeed = this.filled > this.end;
        if (this.lacksLineFeed) this.append(Uint8Array.of(LF), line);
        this.last = true;
      }
    }
  }

  /** Reads up to `limit` more bytes of an archive, so that damage to it is reported as such. */
  async testArchive(limit = Number.POSITIVE_INFINITY): Promise<void> {
    for (let read = 0; this.input.compressed && read < limit; ) {
      const { done, value } = await this.input.chunks.next();
      if (done) return;
      read += value.length;
    }
  }

  async close(): Promise<void> {
    await this.input.chunks.return();
  }

  private append(chunk: Uint8Array, line: number): void {
    const start = this.filled;
    if (start + chunk.length + PADDING > this.bytes.length) this.grow(start + chunk.length, line);
    this.bytes.set(chunk, start);
    this.filled += chunk.length;
    this.unread -= chunk.length;
    const lineEnd = chunk.lastIndexOf(LF);
    if (lineEnd >= 0) this.end = start + lineEnd + 1;
    const wanted = Math.min(chunk.length, SAMPLE_SIZE - this.sample.length);
    if (wanted > 0) this.sample += this.bytes.toString("latin1", start, start + wanted);
  }

  private grow(needed: number, line: number): void {
    const { file } = this;
    if (needed > 4 * CHUNK_SIZE && this.end === 0 && this.bytes[this.filled - 1] === 0) {
      throw new InputError({ file, line }, "this is binary data, not text");
    }
    if (needed > MAX_WINDOW) {
      throw new LimitError("a line or statement is longer than 1 GiB", { file, line });
    }
    const grown = Buffer.alloc(Math.min(2 * needed, MAX_WINDOW) + PADDING);
    this.bytes.copy(grown, 0, 0, this.filled);
    this.bytes = grown;
  }
}
