// An instance of the AssemblyScript module in ../engine, and the layout of its memory.
import { LimitError } from "../../base/errors.js";
import { instantiate, type Memory, newMemory, wasmModule } from "../../base/wasm.js";

interface Exports {
  /** Must come before anything is put. */
  fillQuads(): void;
  takeStatements(section: number, start: number, end: number): number;
  takeSteps(start: number, end: number, page: number, line: number, loopLength: number): number;
  putRules(section: number, first: number, last: number, to: number, ...arrays: number[]): number;
  putDirectives: Exports["putRules"];
}

/** Where the input starts. Before it lie arguments, results and the engine's table of digits. */
export const INPUT = 1 << 16;
/** The engine loads and stores whole words, and so reaches a little past the end of its data. */
const OVERHANG = 32;
const PAGE = 1 << 16;
/** A smaller input is read before the engine would be loaded. A larger one is a single huge line. */
const [LEAST_INPUT, MOST_INPUT] = [1 << 13, (1 << 22) - 1];
/** Enough for that. Under `ulimit -v` a memory takes all the addresses that it may come to need. */
const READER_PAGES = 2048;

export class TextEngine {
  readonly calls: Exports;
  private readonly memory: Memory;
  /** The whole memory. `reserve` replaces these. */
  bytes = new Uint8Array(0);
  words = new Int32Array(0);

  constructor(mostPages?: number) {
    this.memory = newMemory(mostPages);
    this.calls = instantiate(wasmModule("text"), { env: { memory: this.memory } });
    this.reserve([]);
  }

  /** Makes room for parts of these sizes from `INPUT` on, and gives their addresses. */
  reserve(sizes: readonly number[]): number[] {
    const { memory } = this;
    let end = INPUT;
    const addresses = sizes.map((size) => {
      const start = end;
      end += size - (size % 4) + OVERHANG;
      return start;
    });
    if (end <= this.bytes.length) return addresses;
    try {
      memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE) + 1);
    } catch {
      throw new LimitError("out of memory for the text of a statement");
    }
    this.bytes = new Uint8Array(memory.buffer);
    this.words = new Int32Array(memory.buffer);
    return addresses;
  }
}

/** Gives a reader its engine for those windows that are worth one. */
export class Shortcut {
  private engine: TextEngine | null | undefined;

  /**
   * Puts the parts of the input in a row, and makes room for so many lists of one word a byte. Under
   * `ulimit -v` there may be no room, and the general reader then does all the work.
   */
  load(input: readonly Uint8Array[], lists: number): Loaded | undefined {
    const size = input.reduce((sum, { length }) => sum + length, 0);
    if (this.engine === null || size > MOST_INPUT) return undefined;
    if (!this.engine && size < LEAST_INPUT) return undefined;
    try {
      this.engine ??= new TextEngine(READER_PAGES);
      const { engine } = this;
      // Sizes are rounded up, so that one window after another touches the same pages.
      const room = 2 ** (32 - Math.clz32(size));
      const [, ...addresses] = engine.reserve([room, ...Array(lists).fill(4 * room)]);
      let end = INPUT;
      for (const part of input) {
        engine.bytes.set(part, end);
        end += part.length;
      }
      engine.bytes[end] = 0;
      return { engine, end, lists: addresses };
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.engine = null;
      return undefined;
    }
  }
}

export interface Loaded {
  readonly engine: TextEngine;
  /** The address of the end of the input, and those of the lists. */
  readonly end: number;
  readonly lists: readonly number[];
}
