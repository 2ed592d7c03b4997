import { atOnce, STRIDE, type Work } from "../base/work.js";
import {
  countsOf,
  type Dialect,
  kindOf,
  newTally,
  type Step,
  StepCode,
  type StepCounts,
  type StepSink,
} from "./steps.js";

/** A page holds whole steps, each as code, line, count, and then `count` numbers. */
export const STEP_HEADER = 3;
const CODE = 0;
const LINE = 1;
const COUNT = 2;

/** A proof that arrives page by page and is walked once, so it need not fit in memory. */
export interface ProofStream {
  readonly dialect: Dialect;
  /** The name of its source, for messages. */
  readonly file: string;
  /** A page of a file being read is only valid until the next one is asked for. */
  readonly pages: Iterable<Int32Array> | AsyncIterable<Int32Array>;
}

/** A proof in memory, immutable. */
export class Proof {
  readonly dialect: Dialect;
  /** The name of its source, for messages. */
  readonly file: string;
  /** @internal */
  readonly pages: readonly Int32Array[];

  /** @internal */
  constructor(dialect: Dialect, file: string, pages: readonly Int32Array[]) {
    this.dialect = dialect;
    this.file = file;
    this.pages = pages;
  }

  /** The steps in order. */
  *steps(): IterableIterator<Step> {
    let loop: number[] = [];
    for (const step = new StepCursor(this.pages); step.next(); ) {
      let numbers = [...step.numbers()];
      if (step.code === StepCode.Loop) loop = [...numbers];
      if (step.code === StepCode.LoopAgain) numbers = withFirst(loop, numbers[0]);
      yield { kind: kindOf(step.code), numbers, line: step.line };
    }
  }

  /** How many steps there are of each kind. */
  counts(): StepCounts {
    const tally = newTally();
    for (const page of this.pages) countSteps(page, tally);
    return countsOf(tally);
  }

  /** @internal */
  sendTo(sink: StepSink): void {
    atOnce(this.send(sink));
  }

  /** @internal */
  *send(sink: StepSink): Work {
    for (const step = new StepCursor(this.pages); step.next(); ) {
      sink.step(step.code, step.numbers());
      if (step.line % STRIDE === 0) yield;
    }
  }
}

/** Walks the steps of some pages. */
export class StepCursor {
  page: Int32Array = new Int32Array(0);
  /** Where the step's numbers start and end in `page`. */
  start = 0;
  end = 0;
  code: StepCode = StepCode.Add;
  line = 0;
  private readonly pages: readonly Int32Array[];
  private nextPage = 0;

  constructor(pages: readonly Int32Array[]) {
    this.pages = pages;
  }

  next(): boolean {
    while (this.end === this.page.length) {
      if (this.nextPage === this.pages.length) return false;
      this.page = this.pages[this.nextPage++];
      this.end = 0;
    }
    const { page, end: at } = this;
    this.code = page[at + CODE] as StepCode;
    this.line = page[at + LINE];
    this.start = at + STEP_HEADER;
    this.end = this.start + page[at + COUNT];
    return true;
  }

  numbers(): Int32Array {
    return this.page.subarray(this.start, this.end);
  }
}

/** Fills in the header of the step at `at`, and returns where the step ends. */
export function putHeader(
  page: Int32Array,
  at: number,
  code: number,
  line: number,
  count: number,
): number {
  page[at + CODE] = code;
  page[at + LINE] = line;
  page[at + COUNT] = count;
  return at + STEP_HEADER + count;
}

/** Reads a stream to its end. A proof in memory comes back as it is. */
export async function loadProof(stream: ProofStream): Promise<Proof> {
  if (stream instanceof Proof) return stream;
  const pages: Int32Array[] = [];
  for await (const page of stream.pages) pages.push(page.slice());
  return new Proof(stream.dialect, stream.file, pages);
}

/** The set with `first` swapped to the front, which is how a `LoopAgain` step is spelled. */
export function withFirst(set: Iterable<number>, first: number): number[] {
  const atoms = [...set];
  atoms[atoms.indexOf(first)] = atoms[0];
  atoms[0] = first;
  return atoms;
}

export function countSteps(page: Int32Array, tally: Float64Array): void {
  for (const step = new StepCursor([page]); step.next(); ) tally[step.code]++;
}

const FIRST_PAGE = 256;
const LARGEST_PAGE = 1 << 18;

/** Collects steps into a proof, numbering their lines from 1. */
export class ProofBuilder implements StepSink {
  private readonly pages: Int32Array[] = [];
  private page = new Int32Array(FIRST_PAGE);
  private used = 0;
  /** The number of steps so far, and so the line of the latest. */
  length = 0;

  step(code: StepCode, numbers: ArrayLike<number>, count: number = numbers.length): void {
    const size = STEP_HEADER + count;
    if (this.used + size > this.page.length) {
      this.pages.push(this.page.subarray(0, this.used));
      this.page = new Int32Array(Math.max(size, Math.min(LARGEST_PAGE, 2 * this.page.length)));
      this.used = 0;
    }
    const { page, used } = this;
    for (let i = 0; i < count; i++) page[used + STEP_HEADER + i] = numbers[i];
    this.used = putHeader(page, used, code, ++this.length, count);
  }

  /** Gives up the steps so far. */
  takePages(): Int32Array[] {
    const pages = [...this.pages.splice(0), this.page.slice(0, this.used)];
    this.used = 0;
    return pages;
  }

  build(dialect: Dialect, file: string): Proof {
    return new Proof(dialect, file, [...this.pages, this.page.subarray(0, this.used)]);
  }
}
