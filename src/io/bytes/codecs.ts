/** A compression format. Each allows archives to be joined end to end, which writing relies on. */
export interface Codec {
  /** Also the name of its system tool. */
  readonly name: "gzip" | "xz" | "bzip2" | "zstd";
  readonly extension: string;
  /** Matches the first `MAGIC_LENGTH` bytes, read as Latin-1. */
  readonly matches: (start: string) => boolean;
}

export const MAGIC_LENGTH = 10;

export const CODECS: readonly Codec[] = [
  { name: "gzip", extension: ".gz", matches: (start) => start.startsWith("\x1f\x8b") },
  { name: "xz", extension: ".xz", matches: (start) => start.startsWith("\xfd7zXZ\0") },
  {
    name: "bzip2",
    extension: ".bz2",
    matches: (start) => start.startsWith("BZh") && /^[1-9](1AY&SY|.rE8P)/.test(start.slice(3)),
  },
  {
    name: "zstd",
    extension: ".zst",
    // A skippable frame, of which there are 16 kinds, may come first.
    matches: (start) =>
      start.startsWith("\x28\xb5\x2f\xfd") || (/^[P-_]\*M/.test(start) && start[3] === "\x18"),
  },
];

export function missingTool({ name, extension }: Codec): string {
  return `${name} data needs the "${name}" program, which is not on the PATH; install it, or use .gz in place of ${extension}`;
}
