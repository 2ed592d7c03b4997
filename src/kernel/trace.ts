// The trace: what a program and its proof come to once every side condition has been checked. It is
// a list of entries over internal variables, each a nogood, a weight body or a deletion. Every
// nogood but a lemma holds in all answer sets; the lemmas are left for the RUP test.
//
// An entry is HEADER words and then its literals. Pages hold whole entries, in memory that worker
// threads can read.
import { LimitError } from "../base/errors.js";
import { IntList } from "../base/int-list.js";

/** Where an entry comes from, and what its `ref` is. */
export const Origin = {
  /** An `a` step. */
  Lemma: 0,
  /** A `d` step; `id` is the entry that it removes. */
  Deletion: 1,
  /** Not a nogood but `v k l1 w1 ...`, for the weight propagator. `ref` is v. */
  WeightBody: 2,
  /** A compute statement or assumption. */
  Assumption: 3,
  /** One of the nogoods that define the body variable `ref`. */
  BodyDefinition: 4,
  /** One of the nogoods that define the variable `ref` of an `e` step that names no body. */
  Extension: 5,
  /** `ref` is the claim [rule, body, head atoms...]. */
  Rule: 6,
  /** `ref` is the claim [atom, bodies...]. */
  Support: 7,
  /** The loop nogood of its first literal. `ref` is the claim [set, external bodies...]. */
  Loop: 8,
  /** {T x} and F of each external body, where x stands for the set. `ref` as for Loop. */
  LoopBodies: 9,
  /** {T a, F x}, which with the LoopBodies entry makes the loop nogood of a. `ref` as for Loop. */
  LoopAtom: 10,
  /** A `u` step. `ref` is the claim [set, bodies whose variables block a rule...]. */
  Unfounded: 11,
  /** A loop nogood that also asks for the head atoms of choice rules. `ref` is the claim [set]. */
  ByHeads: 12,
  /** A `p` step. `ref` is the claim [n, then n times premise and multiplier]. */
  Sum: 13,
} as const;
export type Origin = (typeof Origin)[keyof typeof Origin];

export const ORIGIN_MASK = 15;

/** Flags beside the origin. */
export const Flag = {
  /** There from the start, not added by a step. On a lemma: a writer may leave it out if unused. */
  Implicit: 16,
  /** Over the literals of the claim's one body, rather than over its variable. */
  Direct: 32,
  /** RUP from the paper's form of the claim but stronger under propagation, so writers restate it. */
  Shortcut: 64,
  /** Over subset-minimal bodies of a weight rule. */
  Subsets: 128,
  /** A lemma that seems to repeat an implicit nogood, so that propagation does without it. */
  Repeat: 256,
} as const;

const KIND = 0;
const ID = 1;
const LINE = 2;
const REF = 3;
const SIZE = 4;
const HEADER = 5;

const MAX_ID = 2 ** 29 - 1;
const PAGE_WORDS = 1 << 16;

export class TraceWriter {
  /** The finished pages that nobody has taken yet. */
  readonly pages: Int32Array[] = [];
  /** The largest id so far. */
  maxId = 0;
  private page: Int32Array = new Int32Array(0);
  private end = 0;
  private readonly spare: Int32Array[] = [];
  /** The ids of deleted entries, when they are to be given out again. */
  private readonly freeIds: IntList | undefined;

  /** Reusing ids keeps a streaming check's tables as small as the live nogoods. */
  constructor(reuseIds: boolean) {
    this.freeIds = reuseIds ? new IntList() : undefined;
  }

  /** Appends an entry and returns its id. */
  add(
    kind: number,
    line: number,
    ref: number,
    literals: { data: ArrayLike<number>; length: number },
  ): number {
    const { data, length: size } = literals;
    const id = this.freeIds?.length ? this.freeIds.pop() : ++this.maxId;
    if (id > MAX_ID) throw new LimitError(`the proof has more than ${MAX_ID} nogoods`);
    const at = this.append(kind, id, line, ref, size);
    const page = this.page;
    for (let i = 0; i < size; i++) page[at + i] = data[i];
    return id;
  }

  delete(id: number, line: number): void {
    this.append(Origin.Deletion, id, line, 0, 0);
    this.freeIds?.push(id);
  }

  /** Finishes the page being written. */
  flush(): void {
    if (this.end === 0) return;
    this.pages.push(this.page.subarray(0, this.end));
    this.page = new Int32Array(0);
    this.end = 0;
  }

  /** Takes back a page that nobody reads any more. */
  recycle(page: Int32Array): void {
    if (page.buffer.byteLength === 4 * PAGE_WORDS) this.spare.push(new Int32Array(page.buffer));
  }

  private append(kind: number, id: number, line: number, ref: number, size: number): number {
    if (this.end + HEADER + size > this.page.length) {
      this.flush();
      const words = Math.max(PAGE_WORDS, HEADER + size);
      const spare = words === PAGE_WORDS ? this.spare.pop() : undefined;
      this.page = spare ?? new Int32Array(new SharedArrayBuffer(4 * words));
    }
    const { page, end } = this;
    page[end + KIND] = kind;
    page[end + ID] = id;
    page[end + LINE] = line;
    page[end + REF] = ref;
    page[end + SIZE] = size;
    this.end += HEADER + size;
    return end + HEADER;
  }
}

/** Walks the entries of finished pages. */
export class TraceCursor {
  page: Int32Array = new Int32Array(0);
  /** Where the entry's literals start and end in `page`. */
  start = 0;
  end = 0;
  origin: Origin = Origin.Lemma;
  flags = 0;
  id = 0;
  line = 0;
  ref = 0;
  private readonly pages: readonly Int32Array[];
  private nextPage = 0;

  constructor(pages: readonly Int32Array[] = []) {
    this.pages = pages;
  }

  next(): boolean {
    if (this.end === this.page.length) {
      if (this.nextPage === this.pages.length) return false;
      this.page = this.pages[this.nextPage++];
      this.end = 0;
    }
    this.seek(this.page, this.end + HEADER);
    return true;
  }

  /** Goes to the entry whose literals start there. */
  seek(page: Int32Array, start: number): this {
    const at = start - HEADER;
    this.page = page;
    this.origin = (page[at + KIND] & ORIGIN_MASK) as Origin;
    this.flags = page[at + KIND] & ~ORIGIN_MASK;
    this.id = page[at + ID];
    this.line = page[at + LINE];
    this.ref = page[at + REF];
    this.start = start;
    this.end = start + page[at + SIZE];
    return this;
  }

  get isDeletion(): boolean {
    return this.origin === Origin.Deletion;
  }

  literals(): Int32Array {
    return this.page.subarray(this.start, this.end);
  }
}
