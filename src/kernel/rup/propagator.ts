import { LimitError } from "../../base/errors.js";
import { instantiate } from "../../base/wasm.js";
import type { TraceCursor } from "../trace.js";

/** The exports of engine/index.ts, which documents them. */
interface Engine {
  memory: { buffer: ArrayBuffer };
  reserveInput(count: number): number;
  reserveVariables(count: number): void;
  recordHints(): void;
  usedVector(): number;
  hintsVector(): number;
  reachedVector(): number;
  topSize(): number;
  addNogood(id: number, size: number, core: boolean, fixes: boolean): number;
  addWeightBody(id: number, count: number): number;
  has(id: number): number;
  isReason(id: number): number;
  remove(id: number): void;
  promote(id: number): void;
  retract(size: number): void;
  reattach(fixed: number, demotes: boolean): void;
  isRup(size: number, deep: boolean): number;
}

/** What `topSize` and the additions return once the top level is in conflict. */
export const CONFLICT = -1;

/** An instance of the engine, and the passing of numbers to and from its memory. */
export class Propagator {
  readonly engine: Engine;
  private words = new Int32Array(0);
  private input = 0;
  private inputCapacity = 0;

  constructor(module: object) {
    const outOfMemory = (): never => {
      throw new LimitError(
        "the live nogoods need more memory than the checker can get, at most 4 GiB",
      );
    };
    this.engine = instantiate(module, { memory: { outOfMemory } });
  }

  /** Makes the entry's numbers the input of the next call, and returns how many they are. */
  pass({ page, start, end }: TraceCursor): number {
    if (end - start > this.inputCapacity) {
      this.inputCapacity = Math.max(1024, end - start, 2 * this.inputCapacity);
      this.input = this.engine.reserveInput(this.inputCapacity) >>> 2;
    }
    const words = this.memory();
    for (let i = start, at = this.input; i < end; i++) words[at++] = page[i];
    return end - start;
  }

  /** One of the engine's vectors, valid until the next call. */
  read(vector: number): Int32Array {
    const words = this.memory();
    return words.subarray(words[vector >>> 2] >>> 2, words[(vector >>> 2) + 1] >>> 2);
  }

  /** Growing the memory empties every view of it. */
  private memory(): Int32Array {
    if (this.words.length === 0) this.words = new Int32Array(this.engine.memory.buffer);
    return this.words;
  }
}
