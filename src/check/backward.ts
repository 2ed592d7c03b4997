// The backward RUP check, on one thread.
//
// `feed` adds and deletes nogoods up to the first top-level conflict, checking nothing. `finish` then
// undoes that entry by entry, and checks each lemma that the conflict or a later lemma has used.
//
// With several threads, each walks the whole trace and they share the marks. A lemma is checked by
// the first to find it marked. None is missed: the thread that marks a lemma has yet to pass it.
// So a thread must see only its own marks in time, and plain reads of the shared ones are enough.
import { IntList } from "../base/int-list.js";
import { CONFLICT, Propagator } from "../kernel/rup/propagator.js";
import { Flag, HEADER, ID, KIND, ORIGIN_MASK, Origin, SIZE } from "../kernel/trace.js";
import { FINAL_CONFLICT, type HintRecord, HintRecorder } from "./hints.js";

export interface BackwardTask {
  readonly direction: "backward";
  /** One bit for each origin whose explicit entries are needed whether or not anything uses them. */
  readonly keptOrigins: number;
  /** Whether to record every antecedent, or the weight reasons and top-level literals, or nothing. */
  readonly hints: "all" | "weights" | "none";
  /** Whether implicit nogoods are preferred from the start, which spares lemmas but uses more rules. */
  readonly implicitIsCore: boolean;
  /** The ids of lemmas to leave out. */
  readonly skipped: readonly number[];
  /** Go on after a lemma fails, to collect hints for the others. The result is still invalid. */
  readonly pastFailures: boolean;
}

/** What the threads share, in shared memory. */
export interface Marks {
  /** By id: 0 if unused, else the id of the last lemma that uses it, or FOR_GOOD. */
  readonly lastUse: Int32Array;
  readonly claimed: Uint8Array;
  /** The ids in the order they were first marked. */
  readonly queue: Int32Array;
  /** See QUEUE_END and FAILED. */
  readonly counters: Int32Array;
}

const QUEUE_END = 0;
const FAILED = 1;

/** The last use of what the final conflict or a top-level literal rests on. */
export const FOR_GOOD = 2 ** 30;

export interface BackwardResult {
  /** Whether every lemma that this thread checked is RUP. */
  readonly valid: boolean;
  /** The entry that brought the top level into conflict. */
  readonly conflictId: number;
  readonly hints: HintRecord | undefined;
}

export function createMarks(maxId: number): Marks {
  const ints = (count: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * count));
  return {
    lastUse: ints(maxId + 1),
    claimed: new Uint8Array(new SharedArrayBuffer(maxId + 1)),
    queue: ints(maxId + 1),
    counters: ints(2),
  };
}

/** Whether an entry of this kind is needed in its own right. */
export function isKept(kind: number, keptOrigins: number): boolean {
  return !(kind & Flag.Implicit) && ((keptOrigins >> (kind & ORIGIN_MASK)) & 1) === 1;
}

/** How often the nogoods are simplified anew, at most, as the top level shrinks. */
const SIMPLIFICATIONS = 24;

export class BackwardCheck {
  private readonly task: BackwardTask;
  private readonly propagator: Propagator;
  private readonly recorder: HintRecorder | undefined;
  private readonly skipped: ReadonlySet<number>;
  private readonly pages: Int32Array[] = [];
  /** By id: the entry's page and offset, and the size of the top level before it came. */
  private readonly pageOf = new IntList();
  private readonly offsetOf = new IntList();
  private readonly topBefore = new IntList();
  private top = 0;
  private firstLemma = 0;
  private fixed = -1;
  private queueAt = 0;

  constructor(task: BackwardTask, engine?: object) {
    this.task = task;
    this.propagator = new Propagator(engine);
    this.skipped = new Set(task.skipped);
    if (task.hints !== "none") {
      this.propagator.recordHints();
      this.recorder = new HintRecorder(task.hints === "all");
    }
    for (const list of [this.pageOf, this.offsetOf, this.topBefore]) list.push(0);
  }

  feed(page: Int32Array, variables: number): void {
    if (this.top === CONFLICT) return;
    const { propagator } = this;
    propagator.reserveVariables(variables);
    let at = 0;
    for (; at < page.length && this.top !== CONFLICT; at += HEADER + page[at + SIZE]) {
      const origin = page[at + KIND] & ORIGIN_MASK;
      const id = page[at + ID];
      if (origin === Origin.Deletion) {
        if (!propagator.isReason(id)) propagator.remove(id);
        continue;
      }
      this.pageOf.push(this.pages.length);
      this.offsetOf.push(at);
      this.topBefore.push(this.top);
      if (origin === Origin.Lemma) this.firstLemma ||= id;
      if (origin !== Origin.WeightBody) this.add(page, at);
      else this.top = propagator.addWeightBody(id, page, at + HEADER, page[at + SIZE]);
    }
    this.pages.push(page.subarray(0, at));
  }

  finish(marks: Marks, onProgress?: (done: number, total: number) => void): BackwardResult {
    const { propagator } = this;
    const conflictId = this.topBefore.length - 1;
    if (this.top !== CONFLICT) Atomics.store(marks.counters, FAILED, 1);
    else {
      propagator.isRup(new Int32Array(0), 0, 0, true);
      this.mark(marks, FOR_GOOD, FINAL_CONFLICT);
    }
    const offsets = new IntList();
    let going = this.firstLemma !== 0;
    for (let index = this.pages.length - 1; index >= 0 && going; index--) {
      const page = this.pages[index];
      offsets.clear();
      for (let at = 0; at < page.length; at += HEADER + page[at + SIZE]) offsets.push(at);
      while (offsets.length > 0 && going) {
        const at = offsets.pop();
        going = this.undo(page, at, marks);
        if (offsets.length % 256 === 0 && (page[at + KIND] & ORIGIN_MASK) !== Origin.Deletion) {
          onProgress?.(conflictId - page[at + ID], conflictId - this.firstLemma);
        }
      }
    }
    const valid = Atomics.load(marks.counters, FAILED) === 0;
    return { valid, conflictId, hints: this.recorder?.finish() };
  }

  private add(page: Int32Array, at: number): void {
    const kind = page[at + KIND];
    const id = page[at + ID];
    if (this.skipped.size > 0 && this.skipped.has(id)) return;
    const { keptOrigins, implicitIsCore } = this.task;
    const preferred = implicitIsCore && isFree(kind);
    const core = preferred || isKept(kind, keptOrigins);
    this.top = this.propagator.addNogood(id, page, at + HEADER, page[at + SIZE], core);
  }

  /** Takes back one entry, and checks it if it is a needed lemma. Returns whether to go on. */
  private undo(page: Int32Array, at: number, marks: Marks): boolean {
    const { propagator } = this;
    const kind = page[at + KIND];
    const id = page[at + ID];
    if ((kind & ORIGIN_MASK) === Origin.Deletion) {
      if (!propagator.has(id)) {
        this.add(this.pages[this.pageOf.data[id]], this.offsetOf.data[id]);
        if (marks.lastUse[id] !== 0) propagator.promote(id);
      }
      return true;
    }
    if (this.top !== this.topBefore.data[id]) {
      this.top = this.topBefore.data[id];
      propagator.retract(this.top);
    }
    propagator.remove(id);
    if (this.fixed < 0 || this.fixed > this.top) this.simplify(id);
    if ((kind & ORIGIN_MASK) !== Origin.Lemma) return true;
    const needed = marks.lastUse[id] !== 0 || isKept(kind, this.task.keptOrigins);
    if (needed && Atomics.exchange(marks.claimed, id, 1) === 0) {
      while (marks.queue[this.queueAt] !== 0) {
        propagator.promote(marks.queue[this.queueAt++]);
      }
      if (propagator.isRup(page, at + HEADER, page[at + SIZE], true)) this.mark(marks, id, id);
      else Atomics.store(marks.counters, FAILED, 1);
    }
    const failed = marks.counters[FAILED] !== 0;
    return id > this.firstLemma && (!failed || this.task.pastFailures);
  }

  /** Simplifies by the top-level literals that will stay for a good stretch of the walk. */
  private simplify(id: number): void {
    const stretch = Math.ceil(this.topBefore.length / SIMPLIFICATIONS);
    this.fixed = this.topBefore.data[Math.max(this.firstLemma, id - stretch)];
    this.propagator.reattach(this.fixed);
  }

  /** Notes what the latest analysis used. */
  private mark({ lastUse, queue, counters }: Marks, use: number, subject: number): void {
    for (const signed of this.propagator.used()) {
      const id = Math.abs(signed);
      const until = signed < 0 ? FOR_GOOD : use;
      let known = Atomics.load(lastUse, id);
      while (known < until && Atomics.compareExchange(lastUse, id, known, until) !== known) {
        known = Atomics.load(lastUse, id);
      }
      if (known === 0) Atomics.store(queue, Atomics.add(counters, QUEUE_END, 1), id);
    }
    this.recorder?.record(subject, this.propagator.hints());
  }
}

/**
 * The axioms that add no line to a trimmed proof. Preferring a set's external bodies as well keeps
 * about 7% fewer lemmas on loop-heavy logs, at the same speed.
 */
function isFree(kind: number): boolean {
  const origin = kind & ORIGIN_MASK;
  const isCompletion = origin >= Origin.BodyDefinition && origin <= Origin.Support;
  const isPlain = (kind & (Flag.Implicit | Flag.Shortcut)) === Flag.Implicit;
  return (isCompletion && isPlain) || origin === Origin.LoopBodies;
}
