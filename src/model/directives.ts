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
    const textStart = this.putText(text);
    this.kinds.push(kind);
    this.ints.pushAll(numbers);
    this.ends.push(this.ints.length);
    this.ints.pushAll(literals);
    this.ends.push(this.ints.length);
    this.ends.push(textStart + text.length);
  }

  /** Adds outputs. For each, `ends` has the end of its part of `conditions` and of `text`. */
  addOutputs(ends: Int32Array, conditions: Int32Array, text: Uint8Array): void {
    const textStart = this.putText(text);
    const start = this.ints.length;
    this.ints.append(conditions);
    for (let at = 0; at < ends.length; at += 2) {
      this.kinds.push(DirectiveKind.Output);
      this.ends.push(start + (at > 0 ? ends[at - 2] : 0));
      this.ends.push(start + ends[at]);
      this.ends.push(textStart + ends[at + 1]);
    }
  }

  /** Puts the text after that of the last directive, and gives its start. */
  private putText(text: Uint8Array): number {
    const start = this.ends.data[this.ends.length - 1];
    if (start + text.length > this.bytes.length) {
      const grown = new Uint8Array(2 * (start + text.length));
      grown.set(this.bytes);
      this.bytes = grown;
    }
    this.bytes.set(text, start);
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

  text(index: number): Uint8Array {
    return this.bytes.subarray(this.ends.data[3 * index + 2], this.ends.data[3 * index + 5]);
  }

  /** Calls `visit` with every literal of every directive. */
  forEachLiteral(visit: (literal: number) => void): void {
    const ends = this.ends.data;
    for (let index = 0; index < this.count; index++) {
      for (let i = ends[3 * index + 3]; i < ends[3 * index + 4]; i++) visit(this.ints.data[i]);
    }
  }

  /** A copy with every literal replaced by its image. */
  mapLiterals(image: (literal: number) => number): Directives {
    const copy = new Directives();
    for (let i = 0; i < this.count; i++) {
      copy.add(this.kind(i), this.numbers(i), this.literals(i).map(image), this.text(i));
    }
    return copy;
  }
}
