import {
  type Dialect,
  emptyCounts,
  kindOf,
  type Step,
  StepCode,
  type StepCounts,
  type StepSink,
} from "./steps.js";

/** @internal A page holds whole steps, each as code, line, count, and then `count` numbers. */
export const STEP_HEADER = 3;

/** @internal A proof that arrives page by page and is walked once, so it need not fit in memory. */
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
    for (const page of this.pages) {
      for (let at = 0; at < page.length; at += STEP_HEADER + page[at + 2]) {
        const start = at + STEP_HEADER;
        let numbers = [...page.subarray(start, start + page[at + 2])];
        if (page[at] === StepCode.Loop) loop = [...numbers];
        if (page[at] === StepCode.LoopAgain) numbers = withFirst(loop, numbers[0]);
        yield { kind: kindOf(page[at]), numbers, line: page[at + 1] };
      }
    }
  }

  /** How many steps there are of each kind. */
  counts(): StepCounts {
    const counts = emptyCounts();
    for (const page of this.pages) countSteps(page, counts);
    return counts;
  }

  /** @internal */
  sendTo(sink: StepSink): void {
    for (const page of this.pages) {
      for (let at = 0; at < page.length; at += STEP_HEADER + page[at + 2]) {
        const start = at + STEP_HEADER;
        sink.step(page[at] as StepCode, page.subarray(start, start + page[at + 2]));
      }
    }
  }
}

/** @internal Reads a stream to its end. A proof in memory comes back as it is. */
export async function loadProof(stream: ProofStream): Promise<Proof> {
  if (stream instanceof Proof) return stream;
  const pages: Int32Array[] = [];
  for await (const page of stream.pages) pages.push(page.slice());
  return new Proof(stream.dialect, stream.file, pages);
}

/** @internal The set with `first` swapped to the front, which is how a `LoopAgain` step is spelled. */
export function withFirst(set: Iterable<number>, first: number): number[] {
  const atoms = [...set];
  atoms[atoms.indexOf(first)] = atoms[0];
  atoms[0] = first;
  return atoms;
}

/** @internal */
export function countSteps(page: Int32Array, counts: StepCounts): void {
  for (let at = 0; at < page.length; at += STEP_HEADER + page[at + 2]) counts[kindOf(page[at])]++;
}

const FIRST_PAGE = 256;
const LARGEST_PAGE = 1 << 18;

/** @internal Collects steps into a proof, numbering their lines from 1. */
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
    page[used] = code;
    page[used + 1] = ++this.length;
    page[used + 2] = count;
    for (let i = 0; i < count; i++) page[used + STEP_HEADER + i] = numbers[i];
    this.used += size;
  }

  build(dialect: Dialect, file: string): Proof {
    return new Proof(dialect, file, [...this.pages, this.page.subarray(0, this.used)]);
  }
}
