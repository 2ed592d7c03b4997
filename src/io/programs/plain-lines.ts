// The fast path of the smodels and aspif readers, which is the AssemblyScript module in ./engine.
import { LimitError } from "../../base/errors.js";
import { instantiate, wasmModule } from "../../base/wasm.js";
import type { ProgramBuilder } from "../../model/program-builder.js";
import { LF } from "../bytes/ascii.js";
import type { Scanner } from "../bytes/scanner.js";

/** What the lines may hold. Version 2 of aspif has other outputs. */
export const Section = { Aspif: 0, AspifRules: 1, SmodelsRules: 2, SmodelsNames: 3 } as const;

const REGION = 1 << 20;
const [FLAGS, OFFSETS, DATA, ENDS, CONDITIONS, TEXT] = [1, 2, 3, 4, 5, 6].map((i) => i * REGION);
/** A byte of input gives a list at most one word, so a slice of this size cannot fill a region. */
const SLICE = REGION / 8;
/** Less than this is read before the module would be loaded. */
const LEAST_BYTES = 1 << 13;

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  take(section: number, start: number): number;
}

export class PlainLines {
  private readonly scanner: Scanner;
  private readonly builder: ProgramBuilder;
  private engine: Exports | null | undefined;
  /** The whole lines that the engine has: the scanner's count of windows, and a range of its bytes. */
  private window = -1;
  private start = 0;
  private end = 0;

  constructor(scanner: Scanner, builder: ProgramBuilder) {
    this.scanner = scanner;
    this.builder = builder;
  }

  /** Takes as many plain lines as come next. */
  take(section: number): void {
    const { scanner } = this;
    if (this.engine === undefined && scanner.end >= LEAST_BYTES) this.engine = loadEngine();
    const { engine } = this;
    while (engine && this.hasLines(engine)) {
      const end = this.start + engine.take(section, scanner.at - this.start);
      if (end === scanner.at) return;
      scanner.at = end;
      scanner.line += this.collect(engine.memory.buffer);
    }
  }

  private hasLines({ memory }: Exports): boolean {
    const { bytes, at, end, windows } = this.scanner;
    if (this.window === windows && at < this.end) return true;
    this.window = windows;
    this.start = at;
    this.end = at + bytes.subarray(at, Math.min(end, at + SLICE)).lastIndexOf(LF) + 1;
    const input = new Uint8Array(memory.buffer);
    input.set(bytes.subarray(at, this.end));
    input[this.end - at] = 0;
    return this.end > at;
  }

  /** Moves the lists to the builder, and gives the number of lines. */
  private collect(memory: ArrayBuffer): number {
    const { builder } = this;
    const list = (at: number, length = new Int32Array(memory, at, 1)[0]): Int32Array =>
      new Int32Array(memory, at + 4, length);
    const [flags, ends] = [list(FLAGS), list(ENDS)];
    const offsets = list(OFFSETS, 2 * flags.length);
    builder.addRules(flags, offsets, list(DATA, offsets.at(-1) ?? 0));
    const text = new Uint8Array(memory, TEXT + 4, ends.at(-1) ?? 0);
    builder.directives.addOutputs(ends, list(CONDITIONS, ends.at(-2) ?? 0), text);
    return flags.length + ends.length / 2;
  }
}

/** Under `ulimit -v` there may be no room for it, and the general reader then does all the work. */
function loadEngine(): Exports | null {
  try {
    return instantiate<Exports>(wasmModule("reader"), {});
  } catch (error) {
    if (error instanceof LimitError) return null;
    throw error;
  }
}
