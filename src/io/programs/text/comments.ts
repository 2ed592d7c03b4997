// Two kinds of comment carry what ASP text cannot say. Other tools skip them.
import { BACKSLASH, hexEscape, QUOTE, SPACE } from "../../bytes/ascii.js";

/** `%#atom 5 name` fixes the number of an atom. */
export const PIN = "%#atom";

/** `%#output "bytes" : condition.` is an output whose text is not a term. */
export const RAW_OUTPUT = "%#output";

export function quoteBytes(bytes: Uint8Array): string {
  const isPlain = (byte: number): boolean =>
    byte >= SPACE && byte < 127 && byte !== QUOTE && byte !== BACKSLASH;
  const parts = Array.from(bytes, (b) => (isPlain(b) ? String.fromCharCode(b) : hexEscape(b)));
  return `"${parts.join("")}"`;
}

export function unquoteBytes(quoted: Uint8Array): Uint8Array {
  const text = Buffer.from(quoted.subarray(1, -1)).toString("latin1");
  const byteOf = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  return Buffer.from(text.replace(/\\x([0-9a-f]{2})/gi, byteOf), "latin1");
}
