import { UsageError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import type { Proof } from "../../model/proof.js";
import {
  countsOf,
  LETTERS,
  newTally,
  StepCode,
  type StepCounts,
  type StepSink,
} from "../../model/steps.js";
import { LF, SPACE, ZERO } from "../bytes/ascii.js";
import { type ByteWriter, collectBytes } from "../bytes/byte-writer.js";

/** Writes steps as they come, one a line, so that step n is on line n. */
export class ProofWriter implements StepSink {
  private readonly writer: ByteWriter;
  private readonly tally = newTally();
  /** The set of the latest `Loop`. */
  private readonly loop = new IntList();

  constructor(writer: ByteWriter) {
    this.writer = writer;
  }

  /** How many steps of each kind have been written so far. */
  get counts(): StepCounts {
    return countsOf(this.tally);
  }

  step(code: StepCode, numbers: ArrayLike<number>, count: number = numbers.length): void {
    if (code === StepCode.LoopAgain) {
      this.loopAgain(numbers[0]);
      return;
    }
    if (code === StepCode.Loop) {
      this.loop.clear();
      this.loop.pushAll(numbers, 0, count);
    }
    this.line(code, numbers, count);
  }

  private loopAgain(first: number): void {
    const { data, length } = this.loop;
    const at = data.indexOf(first);
    if (at < 0 || at >= length) throw new UsageError(`atom ${first} is not in the latest loop`);
    data[at] = data[0];
    data[0] = first;
    this.line(StepCode.Loop, data, length);
    data[0] = data[at];
    data[at] = first;
  }

  private line(code: number, numbers: ArrayLike<number>, count: number): void {
    const { writer } = this;
    this.tally[code]++;
    writer.byte(LETTERS.charCodeAt(code));
    writer.byte(SPACE);
    writer.ints(numbers, 0, count);
    writer.byte(ZERO);
    writer.byte(LF);
  }
}

export function proofToString(proof: Proof): string {
  return collectBytes((writer) => proof.sendTo(new ProofWriter(writer))).toString("latin1");
}
