// The backward RUP check, on one thread.
//
// `feed` adds and deletes nogoods up to the first top-level conflict, checking nothing. `finish` then
// undoes that entry by entry, and checks each lemma that the conflict or a later lemma has used.
//
// With several threads, each walks the whole trace and they share the marks. A lemma is checked by
// the first to find it marked. None is missed: the thread that marks a lemma has yet to pass it.
// So a thread must see only its own marks in time, and plain reads of the shared ones are enough.

import { IntList } from "../base/int-list.js";
import { wasmModule } from "../base/wasm.js";
import type { Work } from "../base/work.js";
import { CONFLICT, Flag, Origin, Propagator, TraceCursor } from "../kernel/index.js";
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
export function isKept({ origin, flags }: TraceCursor, keptOrigins: number): boolean {
  return !(flags & Flag.Implicit) && ((keptOrigins >> origin) & 1) === 1;
}

/** How often the nogoods are simplified anew, at most, as the top level shrinks. */
const SIMPLIFICATIONS = 24;

export class BackwardCheck {
  private readonly task: BackwardTask;
  private readonly propagator: Propagator;
  private readonly recorder: HintRecorder | undefined;
  private readonly skipped: ReadonlySet<number>;
  private readonly pages: Int32Array[] = [];
  /** By id: the entry's page and start, and the size of the top level before it came. */
  private readonly pageOf = new IntList();
  private readonly startOf = new IntList();
  private readonly topBefore = new IntList();
  private readonly deleted = new TraceCursor();
  private top = 0;
  private firstLemma = 0;
  private fixed = -1;
  private queueAt = 0;

  constructor(task: BackwardTask, module: object = wasmModule("engine")) {
    this.task = task;
    this.propagator = new Propagator(module);
    this.skipped = new Set(task.skipped);
    if (task.hints !== "none") {
      this.propagator.engine.recordHints();
      this.recorder = new HintRecorder(task.hints === "all");
    }
    for (const list of [this.pageOf, this.startOf, this.topBefore]) list.push(0);
  }

  *feed(page: Int32Array, variables: number): Work {
    if (this.top === CONFLICT) return;
    this.propagator.engine.reserveVariables(variables + 1);
    this.pages.push(page.subarray(0, this.addAll(new TraceCursor([page]))));
    yield;
  }

  *finish(marks: Marks, onProgress?: (done: number, total: number) => void): Work<BackwardResult> {
    const conflictId = this.topBefore.length - 1;
    if (this.top !== CONFLICT) Atomics.store(marks.counters, FAILED, 1);
    else {
      this.propagator.engine.isRup(0, true);
      this.mark(marks, FOR_GOOD, FINAL_CONFLICT);
    }
    const starts = new IntList();
    let going = this.firstLemma !== 0;
    for (let index = this.pages.length - 1; index >= 0 && going; index--) {
      const entry = new TraceCursor([this.pages[index]]);
      listStarts(entry, starts);
      while (starts.length > 0 && going) {
        going = this.undoSome(entry, starts, marks);
        if (!entry.isDeletion) onProgress?.(conflictId - entry.id, conflictId - this.firstLemma);
        yield;
      }
    }
    const valid = Atomics.load(marks.counters, FAILED) === 0;
    return { valid, conflictId, hints: this.recorder?.finish() };
  }

  /** Adds the entries of a page up to the first conflict, and returns where it stopped. */
  private addAll(entry: TraceCursor): number {
    const { propagator } = this;
    const { engine } = propagator;
    while (this.top !== CONFLICT && entry.next()) {
      const { origin, id } = entry;
      if (origin === Origin.Deletion) {
        if (!engine.isReason(id)) engine.remove(id);
        continue;
      }
      this.pageOf.push(this.pages.length);
      this.startOf.push(entry.start);
      this.topBefore.push(this.top);
      if (origin === Origin.Lemma) this.firstLemma ||= id;
      if (origin !== Origin.WeightBody) this.add(entry);
      else this.top = engine.addWeightBody(id, propagator.pass(entry));
    }
    return entry.end;
  }

  private add(entry: TraceCursor): void {
    if (entry.flags & Flag.Repeat) return;
    if (this.skipped.size > 0 && this.skipped.has(entry.id)) return;
    const { keptOrigins, implicitIsCore } = this.task;
    const core = (implicitIsCore && isFree(entry)) || isKept(entry, keptOrigins);
    const size = this.propagator.pass(entry);
    // What comes before the first lemma is never taken back.
    this.top = this.propagator.engine.addNogood(entry.id, size, core, this.firstLemma === 0);
  }

  /** Takes back the last few of the entries that start there. Returns whether to go on. */
  private undoSome(entry: TraceCursor, starts: IntList, marks: Marks): boolean {
    for (let count = 0; count < 32 && starts.length > 0; count++) {
      if (!this.undo(entry.seek(entry.page, starts.pop()), marks)) return false;
    }
    return true;
  }

  /** Takes back one entry, and checks it if it is a needed lemma. Returns whether to go on. */
  private undo(entry: TraceCursor, marks: Marks): boolean {
    const { propagator } = this;
    const { engine } = propagator;
    const { origin, id } = entry;
    if (origin === Origin.Deletion) {
      if (!engine.has(id)) {
        this.add(this.deleted.seek(this.pages[this.pageOf.data[id]], this.startOf.data[id]));
        if (marks.lastUse[id] !== 0) engine.promote(id);
      }
      return true;
    }
    if (this.top !== this.topBefore.data[id]) {
      this.top = this.topBefore.data[id];
      engine.retract(this.top);
    }
    engine.remove(id);
    if (this.fixed < 0 || this.fixed > this.top) this.simplify(id);
    if (origin !== Origin.Lemma) return true;
    const needed = marks.lastUse[id] !== 0 || isKept(entry, this.task.keptOrigins);
    if (needed && Atomics.exchange(marks.claimed, id, 1) === 0) {
      this.promoteMarked(marks);
      if (engine.isRup(propagator.pass(entry), true)) this.mark(marks, id, id);
      else Atomics.store(marks.counters, FAILED, 1);
    }
    const failed = marks.counters[FAILED] !== 0;
    return id > this.firstLemma && (!failed || this.task.pastFailures);
  }

  /** Simplifies by the top-level literals that will stay for a good stretch of the walk. */
  private simplify(id: number): void {
    const stretch = Math.ceil(this.topBefore.length / SIMPLIFICATIONS);
    this.fixed = this.topBefore.data[Math.max(this.firstLemma, id - stretch)];
    this.propagator.engine.reattach(this.fixed, false);
  }

  private promoteMarked({ queue }: Marks): void {
    while (queue[this.queueAt] !== 0) this.propagator.engine.promote(queue[this.queueAt++]);
  }

  /** Notes what the latest analysis used. */
  private mark(marks: Marks, use: number, subject: number): void {
    const { propagator } = this;
    markAll(marks, propagator.read(propagator.engine.usedVector()), use);
    this.recorder?.record(subject, propagator.read(propagator.engine.hintsVector()));
  }
}

function markAll({ lastUse, queue, counters }: Marks, used: Int32Array, use: number): void {
  for (let i = 0; i < used.length; i++) {
    const id = Math.abs(used[i]);
    const until = used[i] < 0 ? FOR_GOOD : use;
    let known = Atomics.load(lastUse, id);
    while (known < until && Atomics.compareExchange(lastUse, id, known, until) !== known) {
      known = Atomics.load(lastUse, id);
    }
    if (known === 0) Atomics.store(queue, Atomics.add(counters, QUEUE_END, 1), id);
  }
}

function listStarts(entry: TraceCursor, starts: IntList): void {
  starts.clear();
  while (entry.next()) starts.push(entry.start);
}

/**
 * The axioms that add no line to a trimmed proof. Preferring a set's external bodies as well keeps
 * about 7% fewer lemmas on loop-heavy logs, at the same speed.
 */
function isFree({ origin, flags }: TraceCursor): boolean {
  const isCompletion = origin >= Origin.BodyDefinition && origin <= Origin.Support;
  const isPlain = (flags & (Flag.Implicit | Flag.Shortcut)) === Flag.Implicit;
  return (isCompletion && isPlain) || origin === Origin.LoopBodies;
}
