// The antecedents of each derivation, for the writers that need them.
//
// A derivation is a run of hint words, each a value shifted left by two and a tag. It lists the
// conflict first and the earliest inference last, with the top-level literals it rests on among them.
// The engine closes it with an End word, and spells a weight reason as its length and its literals.
import { IntList } from "../model/int-list.js";
import { IntMap } from "../model/int-map.js";
import { SetTable } from "../model/set-table.js";

export const Hint = {
  /** The value is the id of an entry of the trace. */
  Nogood: 0,
  /** The value is a top-level literal (see `unitLiteral`), whose negative is a subject in turn. */
  Unit: 1,
  /** The value is the number of a nogood in the table of weight reasons. */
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
const NO_HINTS = new Int32Array(0);

/** What one thread recorded, in a form that passes between threads. */
export interface HintRecord {
  /** Derivations as subject, length and hint words. */
  readonly pages: readonly Int32Array[];
  readonly reasonStarts: Int32Array;
  readonly reasonLiterals: Int32Array;
}

export class HintRecorder {
  private readonly pages: Int32Array[] = [];
  private page: Int32Array = new Int32Array(0);
  private used = 0;
  private readonly reasons = new SetTable();
  /** Without this only the weight reasons are kept, each where it is used. */
  private readonly keepAll: boolean;

  constructor(keepAll: boolean) {
    this.keepAll = keepAll;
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
        page[end++] = (this.reasons.intern(words, at, at + (word >>> 2)) << 2) | tag;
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
      reasonStarts: this.reasons.starts.view(),
      reasonLiterals: this.reasons.members.view(),
    };
  }
}

/** The derivations of all threads, by subject. */
export class Hints {
  /** The nogoods that explain the weight propagator's inferences, each true by one weight body. */
  readonly weightReasons = new SetTable();
  private readonly pages: Int32Array[] = [];
  private readonly pageOf = new IntMap();
  private readonly offsetOf = new IntMap();

  constructor(records: readonly HintRecord[]) {
    for (const { pages, reasonStarts, reasonLiterals } of records) {
      const renumbered = new IntList();
      renumbered.push(0);
      for (let reason = 1; reason + 1 < reasonStarts.length; reason++) {
        const [start, end] = [reasonStarts[reason], reasonStarts[reason + 1]];
        renumbered.push(this.weightReasons.intern(reasonLiterals, start, end));
      }
      for (const page of pages) this.index(page, renumbered.view());
    }
  }

  /** The hint words for a lemma's id, FINAL_CONFLICT or the negated value of a Unit hint. */
  of(subject: number): Int32Array {
    const page = this.pages[this.pageOf.get(keyOf(subject)) - 1];
    if (!page) return NO_HINTS;
    const at = this.offsetOf.get(keyOf(subject));
    return page.subarray(at + 2, at + 2 + page[at + 1]);
  }

  private index(page: Int32Array, renumbered: Int32Array): void {
    this.pages.push(page);
    for (let at = 0; at < page.length; at += 2 + page[at + 1]) {
      this.pageOf.set(keyOf(page[at]), this.pages.length);
      this.offsetOf.set(keyOf(page[at]), at);
      if (renumbered.length === 1) continue;
      for (let i = at + 2; i < at + 2 + page[at + 1]; i++) {
        if ((page[i] & 3) !== Hint.WeightReason) continue;
        page[i] = (renumbered[page[i] >>> 2] << 2) | Hint.WeightReason;
      }
    }
  }
}

function keyOf(subject: number): number {
  return subject < 0 ? -2 * subject + 1 : 2 * subject;
}
