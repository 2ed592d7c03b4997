// The antecedents of each derivation, for the writers that need them.
//
// A derivation is a run of hint words, each a value shifted left by two and a tag. It lists the
// conflict first and the earliest inference last, with the top-level literals it rests on among them.
// The engine closes it with an End word, and spells a weight reason as its length and its literals.
import { IntList } from "../base/int-list.js";
import { IntMap } from "../base/int-map.js";
import { SetTable } from "../base/set-table.js";

export const Hint = {
  /** The value is the id of an entry of the trace. */
  Nogood: 0,
  /** The value is a top-level literal (see `unitLiteral`), whose negative is a subject in turn. */
  Unit: 1,
  /** The value is the number of a weight reason. */
  WeightReason: 2,
  /** The value is the top-level literal derived, or 0 for the lemma under check. */
  End: 3,
} as const;

/** The subject of the derivation of the final conflict; the others are ids, or negated units. */
export const FINAL_CONFLICT = 0;

/** The signed literal that the value of a Unit hint stands for. */
export function unitLiteral(value: number): number {
  return value & 1 ? -(value >> 1) : value >> 1;
}

const PAGE_WORDS = 1 << 20;
const SHORT_REASON = 8;
const NO_HINTS = new Int32Array(0);

/** What one thread recorded, in a form that passes between threads. */
export interface HintRecord {
  /** Derivations as subject, length and hint words. */
  readonly pages: readonly Int32Array[];
  /** Weight reason r, counted from 1, is `reasonLiterals` from `reasonEnds[r - 1]` to `reasonEnds[r]`. */
  readonly reasonEnds: Int32Array;
  readonly reasonLiterals: Int32Array;
}

export class HintRecorder {
  private readonly pages: Int32Array[] = [];
  private page: Int32Array = new Int32Array(0);
  private used = 0;
  private readonly reasonEnds = new IntList();
  private readonly reasonLiterals = new IntList();
  /** The reasons that are looked up before they are stored, and the number of each. */
  private readonly known = new SetTable();
  private readonly numberOfKnown = new IntList();
  /** Without this only the weight reasons are kept, each where it is used. */
  private readonly keepAll: boolean;

  constructor(keepAll: boolean) {
    this.keepAll = keepAll;
    this.reasonEnds.push(0);
    this.numberOfKnown.push(0);
  }

  /** Takes the engine's output for one lemma, which starts with the lemma's own derivation. */
  record(lemma: number, words: Int32Array): void {
    // An End word makes way for a subject and a length, so a derivation at most doubles.
    if (this.used + 2 * words.length > this.page.length) {
      this.pages.push(this.page.subarray(0, this.used));
      this.page = new Int32Array(new SharedArrayBuffer(4 * Math.max(PAGE_WORDS, 2 * words.length)));
      this.used = 0;
    }
    const { page, keepAll } = this;
    let start = this.used;
    let end = start + 2;
    for (let at = 0; at < words.length; ) {
      const word = words[at++];
      const tag = word & 3;
      if (tag === Hint.WeightReason) {
        page[end++] = (this.reason(words, at, at + (word >>> 2)) << 2) | tag;
        at += word >>> 2;
      } else if (tag === Hint.End) {
        page[start] = word === Hint.End ? lemma : -(word >>> 2);
        page[start + 1] = end - start - 2;
        start = end;
        end += 2;
      } else if (keepAll || tag === Hint.Unit) page[end++] = word;
    }
    this.used = start;
  }

  finish(): HintRecord {
    return {
      pages: [...this.pages, this.page.subarray(0, this.used)],
      reasonEnds: this.reasonEnds.view(),
      reasonLiterals: this.reasonLiterals.view(),
    };
  }

  /** A long reason seldom recurs, and where hints point at it a repeat costs less than the search. */
  private reason(words: Int32Array, start: number, end: number): number {
    const { reasonEnds, reasonLiterals, numberOfKnown } = this;
    if (!this.keepAll || end - start <= SHORT_REASON) {
      const set = this.known.intern(words, start, end);
      if (set < numberOfKnown.length) return numberOfKnown.data[set];
      numberOfKnown.push(reasonEnds.length);
    }
    reasonLiterals.pushAll(words, start, end);
    reasonEnds.push(reasonLiterals.length);
    return reasonEnds.length - 1;
  }
}

/** The derivations of all threads, by subject. */
export class Hints {
  /** How many weight reasons there are. Two of them may be the same nogood. */
  reasonCount = 0;
  private readonly records: readonly HintRecord[];
  private readonly pages: Int32Array[] = [];
  private readonly pageOf = new IntMap();
  private readonly offsetOf = new IntMap();

  constructor(records: readonly HintRecord[]) {
    this.records = records;
    for (const { pages, reasonEnds } of records) {
      for (const page of pages) this.index(page);
      this.reasonCount += reasonEnds.length - 1;
    }
  }

  /** The nogood, true by one weight body alone, that explains an inference of the propagator. */
  weightReason(reason: number): Int32Array {
    let own = reason;
    let thread = 0;
    while (own >= this.records[thread].reasonEnds.length)
      own -= this.records[thread++].reasonEnds.length - 1;
    const { reasonEnds, reasonLiterals } = this.records[thread];
    return reasonLiterals.subarray(reasonEnds[own - 1], reasonEnds[own]);
  }

  /** The hint words for a lemma's id, FINAL_CONFLICT or the negated value of a Unit hint. */
  of(subject: number): Int32Array {
    const page = this.pages[this.pageOf.get(keyOf(subject)) - 1];
    if (!page) return NO_HINTS;
    const at = this.offsetOf.get(keyOf(subject));
    return page.subarray(at + 2, at + 2 + page[at + 1]);
  }

  /** A thread's weight reasons are numbered on from those of the threads before it. */
  private index(page: Int32Array): void {
    this.pages.push(page);
    for (let at = 0; at < page.length; at += 2 + page[at + 1]) {
      this.pageOf.set(keyOf(page[at]), this.pages.length);
      this.offsetOf.set(keyOf(page[at]), at);
      if (this.reasonCount === 0) continue;
      for (let i = at + 2; i < at + 2 + page[at + 1]; i++) {
        if ((page[i] & 3) === Hint.WeightReason) page[i] += this.reasonCount << 2;
      }
    }
  }
}

function keyOf(subject: number): number {
  return subject < 0 ? -2 * subject + 1 : 2 * subject;
}
