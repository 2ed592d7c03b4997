// The smodels and aspif writers. Statements are printed by ../engine/write-program.ts.
import type { Work } from "../../base/work.js";
import type { Program } from "../../model/program.js";
import { LF } from "../bytes/ascii.js";
import type { ByteWriter } from "../bytes/byte-writer.js";
import { TextEngine } from "../bytes/text-engine.js";
import { AspifType, Section } from "./statement-types.js";

/** Writes version 1, which every clasp reads and which can say all that a `Program` holds. */
export function* emitAspif(program: Program, writer: ByteWriter): Work {
  const { assumptions } = program;
  const printer = new Printer(program, writer);
  writer.ascii("asp 1 0 0\n");
  yield* printer.rules(Section.Aspif);
  if (assumptions.length > 0) {
    writer.int(AspifType.Assume);
    writer.next(assumptions.length);
    for (const literal of assumptions) writer.next(literal);
    writer.byte(LF);
  }
  yield* printer.directives(Section.Aspif);
  writer.ascii("0\n");
}

/** Writes a program for which `fitsSmodels` holds, rule for rule. */
export function* emitSmodels(program: Program, writer: ByteWriter): Work {
  const printer = new Printer(program, writer);
  yield* printer.rules(Section.SmodelsRules);
  yield* printer.directives(Section.SmodelsRules);
  writer.ascii("0\n");
  yield* printer.directives(Section.SmodelsNames);
  for (const sign of [1, -1]) {
    writer.ascii(sign > 0 ? "0\nB+\n" : "0\nB-\n");
    for (const literal of program.assumptions) {
      if (Math.sign(literal) !== sign) continue;
      writer.int(Math.abs(literal));
      writer.byte(LF);
    }
  }
  writer.ascii("0\n1\n");
}

/** An array, and the range of it that some statements need. */
type Part = readonly [array: Int32Array | Uint8Array, start: number, end: number];

/** So many statements are printed at a time, or fewer if they take more than so many bytes. */
const [MOST_STATEMENTS, MOST_BYTES] = [1 << 13, 1 << 18];
/** No statement has more bytes of text than this for each byte in the arrays. */
const GROWTH = 4;

class Printer {
  private readonly engine = new TextEngine();
  private readonly program: Program;
  private readonly writer: ByteWriter;

  constructor(program: Program, writer: ByteWriter) {
    this.program = program;
    this.writer = writer;
    this.engine.calls.fillQuads();
  }

  rules(section: number): Work {
    const { flags, offsets, data } = this.program;
    return this.print(this.engine.calls.putRules, section, flags.length, (first, last) => [
      [flags, first, last],
      [offsets, 2 * first, 2 * last + 1],
      [data, offsets[2 * first], offsets[2 * last]],
    ]);
  }

  directives(section: number): Work {
    const { kinds, ends, ints, text } = this.program.directives.arrays();
    return this.print(this.engine.calls.putDirectives, section, kinds.length, (first, last) => [
      [kinds, first, last],
      [ends, 3 * first, 3 * last + 3],
      [ints, ends[3 * first + 1], ends[3 * last + 1]],
      [text, ends[3 * first + 2], ends[3 * last + 2]],
    ]);
  }

  private *print(
    put: TextEngine["calls"]["putRules"],
    section: number,
    count: number,
    partsOf: (first: number, last: number) => Part[],
  ): Work {
    const { engine } = this;
    for (let first = 0, step = MOST_STATEMENTS; first < count; ) {
      const last = Math.min(count, first + step);
      const parts = partsOf(first, last);
      const sizes = parts.map(([array, start, end]) => (end - start) * array.BYTES_PER_ELEMENT);
      const size = sizes.reduce((sum, each) => sum + each);
      if (size > MOST_BYTES && last - first > 1) {
        step = (last - first) >> 1;
        continue;
      }
      const addresses = engine.reserve([...sizes, GROWTH * size]);
      const origins = parts.map(([{ buffer, byteOffset, BYTES_PER_ELEMENT }, start], i) => {
        const skipped = start * BYTES_PER_ELEMENT;
        engine.bytes.set(new Uint8Array(buffer, byteOffset + skipped, sizes[i]), addresses[i]);
        return addresses[i] - skipped;
      });
      const to = addresses[parts.length];
      this.writer.bytes(engine.bytes, to, put(section, first, last, to, ...origins) >>> 0);
      first = last;
      step = Math.min(2 * step, MOST_STATEMENTS);
      yield;
    }
  }
}
