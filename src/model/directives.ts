import { IntList, type Ints } from "../base/int-list.js";

/** The statements that have no bearing on consistency, and what their fields hold. */
export const DirectiveKind = {
  /** `text` is shown when all `literals` hold. One positive literal makes it that atom's name. */
  Output: 0,
  /** `numbers` is the priority and then one weight for each of the `literals`. */
  Minimize: 1,
  /** `literals` are the atoms projected on. */
  Project: 2,
  /** `numbers` is type, bias and priority; `literals` is the atom and then the condition. */
  Heuristic: 3,
  /** An external that is false or released: `numbers` is its aspif value, `literals` the atom. */
  External: 4,
  /** `text` is the comment. */
  Comment: 5,
} as const;
export type DirectiveKind = (typeof DirectiveKind)[keyof typeof DirectiveKind];

const NO_TEXT = new Uint8Array(0);

/** A list of directives in flat arrays. Only `literals` mention atoms. */
export class Directives {
  private readonly kinds = new IntList();
  /** Three end offsets a directive: of its numbers and its literals in `ints`, and of its text. */
  private readonly ends = new IntList();
  private readonly ints = new IntList();
  private bytes = new Uint8Array(64);

  constructor() {
    this.ends.pushAll([0, 0, 0]);
  }

  get count(): number {
    return this.kinds.length;
  }

  add(kind: DirectiveKind, numbers: Ints, literals: Ints, text: Uint8Array = NO_TEXT): void {
    const textStart = this.reserveText(text.length, 0);
    this.bytes.set(text, textStart);
    this.kinds.push(kind);
    this.ints.pushAll(numbers);
    this.ends.push(this.ints.length);
    this.ints.pushAll(literals);
    this.ends.push(this.ints.length);
    this.ends.push(textStart + text.length);
  }

  /** Gives an atom the text of a directive of `source` as its name, in a fraction of `add`'s time. */
  addName(atom: number, source: Directives, index: number): void {
    const { ends, ints } = this;
    const [from, to] = [source.ends.data[3 * index + 2], source.ends.data[3 * index + 5]];
    let at = this.reserveText(to - from, source.bytes.length - to);
    for (let i = from; i < to; i++) this.bytes[at++] = source.bytes[i];
    this.kinds.push(DirectiveKind.Output);
    ends.push(ints.length);
    ints.push(atom);
    ends.push(ints.length);
    ends.push(at);
  }

  /** The arrays, which start with three zeros of `ends`. */
  arrays(): { kinds: Int32Array; ends: Int32Array; ints: Int32Array; text: Uint8Array } {
    const { kinds, ends, ints, bytes } = this;
    const text = bytes.subarray(0, ends.data[ends.length - 1]);
    return { kinds: kinds.view(), ends: ends.view(), ints: ints.view(), text };
  }

  /** The lengths of those. */
  sizes(): number[] {
    const { kinds, ends, ints } = this;
    return [kinds.length, ends.length, ints.length, ends.data[ends.length - 1]];
  }

  /** Continues each of those. */
  append([kinds, ends, ints]: readonly Int32Array[], text: Uint8Array, more: number): void {
    const textStart = this.reserveText(text.length, more * text.length);
    this.bytes.set(text, textStart);
    this.kinds.append(kinds, more);
    this.ends.append(ends, more);
    this.ints.append(ints, more);
  }

  /** Gives the end of the text, with room after it. If it must grow, it grows by `spare` more. */
  private reserveText(size: number, spare: number): number {
    const start = this.ends.data[this.ends.length - 1];
    if (start + size > this.bytes.length) {
      const grown = new Uint8Array(2 * (start + size) + Math.min(2 ** 28, spare));
      grown.set(this.bytes.subarray(0, start));
      this.bytes = grown;
    }
    return start;
  }

  kind(index: number): DirectiveKind {
    return this.kinds.data[index] as DirectiveKind;
  }

  numbers(index: number): Int32Array {
    return this.ints.data.subarray(this.ends.data[3 * index + 1], this.ends.data[3 * index + 3]);
  }

  literals(index: number): Int32Array {
    return this.ints.data.subarray(this.ends.data[3 * index + 3], this.ends.data[3 * index + 4]);
  }

  /** The atom that a directive names, or 0. An output names the atom that is its whole condition. */
  namedAtom(index: number): number {
    const start = this.ends.data[3 * index + 3];
    const isSingle = this.ends.data[3 * index + 4] === start + 1;
    return isSingle && this.kind(index) === DirectiveKind.Output
      ? Math.max(0, this.ints.data[start])
      : 0;
  }

  text(index: number): Uint8Array {
    return this.bytes.subarray(this.ends.data[3 * index + 2], this.ends.data[3 * index + 5]);
  }

  /** Calls `visit` with every literal of every directive from `first` on. */
  forEachLiteral(visit: (literal: number) => void, first = 0): void {
    const ends = this.ends.data;
    for (let index = first; index < this.count; index++) {
      for (let i = ends[3 * index + 3]; i < ends[3 * index + 4]; i++) visit(this.ints.data[i]);
    }
  }

  /** A copy with every literal replaced by its image. */
  mapLiterals(image: (literal: number) => number): Directives {
    const copy = new Directives();
    const { kinds, ends, ints, text } = this.arrays();
    copy.append([kinds, ends.subarray(3), ints], text, 0);
    for (let at = 3; at < ends.length; at += 3) {
      for (let i = ends[at]; i < ends[at + 1]; i++) copy.ints.data[i] = image(ints[i]);
    }
    return copy;
  }
}
