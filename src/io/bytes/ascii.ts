// Hot loops copy these into constants of their own module. V8 folds those and not imports, which
// makes a quarter of the time of reading a proof.
const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const PERCENT = 37;
export const MINUS = 45;
export const ZERO = 48;
export const BACKSLASH = 92;

/** Space within a line. Ctrl-Z counts, since some Windows tools end a file with it. */
export function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB || byte === CR || byte === 12 || byte === 26;
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

const QUOTED_LENGTH = 24;

/** The word that starts at `at`, quoted for a message: short, and safe to print on a terminal. */
export function quoteWord(bytes: Uint8Array, at: number): string {
  let word = "";
  for (let i = at; i < bytes.length && bytes[i] !== LF && !isBlank(bytes[i]); i++) {
    if (i - at === QUOTED_LENGTH) return `"${word}..."`;
    const printable = bytes[i] > SPACE && bytes[i] < 127;
    word += printable ? String.fromCharCode(bytes[i]) : hexEscape(bytes[i]);
  }
  return `"${word}"`;
}

export function hexEscape(byte: number): string {
  return `\\x${byte.toString(16).padStart(2, "0")}`;
}
