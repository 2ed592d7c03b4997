// Reads numbers, words and JSON values from a file that arrives in pieces.

/** A file cannot be read as what it should be. */
export class Malformed extends Error {
  readonly file: string;
  readonly line: number;

  constructor(reason: string, { file, line }: Input) {
    super(reason);
    this.file = file;
    this.line = line;
  }
}

/** What a file says does not hold. */
export class Refusal extends Error {}

export function demand(condition: unknown, otherwise: string): asserts condition {
  if (!condition) throw new Refusal(otherwise);
}

export const END = -1;
export const LARGEST = 2 ** 31 - 1;
const [LINE_FEED, SPACE, MINUS, ZERO, NINE, QUOTE, BACKSLASH, COMMA, COLON] =
  Buffer.from('\n -09"\\,:');
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from("[]{}");
const OUT_OF_BYTES = new Error("the next piece of the file is needed");

export class Input {
  readonly file: string;
  line = 1;
  private readonly pieces: AsyncIterator<Uint8Array>;
  private bytes = Buffer.alloc(0);
  private at = 0;
  private isLast = false;

  constructor(file: string, pieces: AsyncIterator<Uint8Array>) {
    this.file = file;
    this.pieces = pieces;
  }

  /**
   * Calls `step` until it returns false. A step that runs out of bytes is started again with more,
   * so it must change nothing until it has read all that it needs.
   */
  async repeat(step: () => boolean): Promise<void> {
    for (;;) {
      let { at, line } = this;
      try {
        while (step()) ({ at, line } = this);
        return;
      } catch (error) {
        if (error !== OUT_OF_BYTES) throw error;
      }
      const parts: Uint8Array[] = [this.bytes.subarray(at)];
      for (let added = 0; added <= parts[0].length && !this.isLast; ) {
        const { done, value } = await this.pieces.next();
        if (done) this.isLast = true;
        else added += parts[parts.push(value) - 1].length;
      }
      [this.bytes, this.at, this.line] = [Buffer.concat(parts), 0, line];
    }
  }

  async once<T>(step: () => T): Promise<T> {
    const results: T[] = [];
    await this.repeat(() => results.push(step()) === 0);
    return results[0];
  }

  fail(reason: string): never {
    throw new Malformed(reason, this);
  }

  /** The next byte, which stays unread. */
  peek(): number {
    if (this.at < this.bytes.length) return this.bytes[this.at];
    if (this.isLast) return END;
    throw OUT_OF_BYTES;
  }

  /** The next bytes, which stay unread. */
  sample(length: number): string {
    if (this.at + length > this.bytes.length && !this.isLast) throw OUT_OF_BYTES;
    return this.bytes.toString("latin1", this.at, this.at + length);
  }

  byte(): number {
    if (this.peek() === END) this.fail("the file ends too early; it may have been cut off");
    if (this.bytes[this.at] === LINE_FEED) this.line++;
    return this.bytes[this.at++];
  }

  /** The next byte that is no white space, which stays unread. */
  next(): number {
    while (this.peek() <= SPACE && this.peek() !== END) this.byte();
    return this.peek();
  }

  /** Reads the text if it comes next. */
  accept(text: string): boolean {
    if (this.next() !== text.charCodeAt(0)) return false;
    for (const letter of text)
      if (this.byte() !== letter.charCodeAt(0)) this.fail(`expected ${text}`);
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.fail(`expected ${text}`);
  }

  skipLine(): void {
    while (this.peek() !== LINE_FEED && this.peek() !== END) this.byte();
  }

  integer(least = -LARGEST, most = LARGEST): number {
    const sign = this.next() === MINUS ? -1 : 1;
    if (sign < 0) this.at++;
    const start = this.at;
    let value = 0;
    for (let byte = this.peek(); byte >= ZERO && byte <= NINE; byte = this.peek()) {
      value = 10 * value + sign * (byte - ZERO);
      this.at++;
    }
    if (this.at > start && this.peek() <= SPACE && value >= least && value <= most) return value;
    if (this.at === start) this.byte();
    return this.fail(`expected an integer from ${least} to ${most}`);
  }

  /** An integer as binary DRAT and LRAT spell it: seven bits a byte, and the sign in the lowest. */
  packedInteger(): number {
    let value = 0;
    for (let [scale, byte] = [1, 128]; byte >= 128; scale *= 128) {
      byte = this.byte();
      value += (byte % 128) * scale;
    }
    if (!(value <= 2 * LARGEST + 1)) this.fail(`a number is larger than ${LARGEST}`);
    return value % 2 === 0 ? value / 2 : (1 - value) / 2;
  }

  /** The integers before the next 0. */
  list(isPacked = false): number[] {
    const values: number[] = [];
    for (;;) {
      const value = isPacked ? this.packedInteger() : this.integer();
      if (value === 0) return values;
      values.push(value);
    }
  }

  /** One JSON value, with the white space after it. */
  json(): unknown {
    this.next();
    const { bytes, at: start } = this;
    let end = start;
    for (let depth = 0; end < bytes.length; end++) {
      const byte = bytes[end];
      if (byte === QUOTE)
        while (++end < bytes.length && bytes[end] !== QUOTE)
          end += Number(bytes[end] === BACKSLASH);
      else if (byte === OPEN_LIST || byte === OPEN_OBJECT) depth++;
      else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--;
      else if (byte === LINE_FEED) this.line++;
      if (depth < 0 || (depth === 0 && (byte === COMMA || byte === COLON))) break;
    }
    this.at = end;
    if (this.peek() === END) this.byte();
    try {
      return JSON.parse(bytes.toString("latin1", start, end));
    } catch {
      return this.fail("this is not JSON");
    }
  }
}
