import { LimitError } from "../../base/errors.js";
import { instantiate, wasmModule } from "../../base/wasm.js";

/** The exports of engine/index.ts. */
interface Engine {
  memory: { buffer: ArrayBuffer };
  reserveInput(count: number): number;
  reserveVariables(count: number): void;
  recordHints(): void;
  usedVector(): number;
  hintsVector(): number;
  reachedVector(): number;
  topSize(): number;
  addNogood(id: number, size: number, core: boolean): number;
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

/**
 * A multiset of nogoods and weight bodies under unit propagation. The literals that they imply, the
 * top level, are kept propagated and stay when a nogood is removed, until `retract` takes them back.
 * Literals are signed variables; each nogood has distinct literals and an id above 0.
 */
export class Propagator {
  private readonly engine: Engine;
  private words: Int32Array;
  private input = 0;
  private inputCapacity = 0;

  constructor(module: object = wasmModule("engine")) {
    const outOfMemory = (): never => {
      throw new LimitError("the live nogoods need more than the checker's 4 GiB of memory");
    };
    this.engine = instantiate(module, { memory: { outOfMemory } });
    this.words = new Int32Array(this.engine.memory.buffer);
  }

  /** Makes room for the variables up to `max`, before any of them is mentioned. */
  reserveVariables(max: number): void {
    this.engine.reserveVariables(max + 1);
  }

  /** The number of top-level literals, or CONFLICT. */
  topSize(): number {
    return this.engine.topSize();
  }

  /** Core nogoods are propagated before the others. Returns `topSize()`. */
  addNogood(id: number, literals: Int32Array, start: number, size: number, core: boolean): number {
    this.pass(literals, start, size);
    return this.engine.addNogood(id, size, core);
  }

  /** Takes `v k l1 w1 ...`, heaviest first, with v not among the l. Returns `topSize()`. */
  addWeightBody(id: number, numbers: Int32Array, start: number, count: number): number {
    this.pass(numbers, start, count);
    return this.engine.addWeightBody(id, count);
  }

  has(id: number): boolean {
    return this.engine.has(id) !== 0;
  }

  /** Whether the nogood implies a top-level literal, or is the top level's conflict. */
  isReason(id: number): boolean {
    return this.engine.isReason(id) !== 0;
  }

  /** Weight bodies must go in the reverse of the order they came in. */
  remove(id: number): void {
    this.engine.remove(id);
  }

  /** Moves a nogood into the core, if it is there at all. */
  promote(id: number): void {
    this.engine.promote(id);
  }

  /** Takes back the conflict and all but `size` top-level literals. */
  retract(size: number): void {
    this.engine.retract(size);
  }

  /**
   * Watches and propagates every nogood anew, leaving out what the first `fixed` top-level literals
   * decide. Call it again after retracting any of those. With `demotes`, the nogoods that no
   * conflict has used since the last such call leave the core.
   */
  reattach(fixed: number, demotes = false): void {
    this.engine.reattach(fixed, demotes);
  }

  /**
   * Whether propagation from these literals conflicts; if not, see `reached`. The antecedents join
   * the core. With `deep` they include those of top-level literals, whose reasons must still be there.
   */
  isRup(literals: Int32Array, start: number, size: number, deep: boolean): boolean {
    this.pass(literals, start, size);
    return this.engine.isRup(size, deep) !== 0;
  }

  /** The literals that the latest failed `isRup` implied. Like the next two, a transient view. */
  reached(): Int32Array {
    return this.vector(this.engine.reachedVector());
  }

  /** The ids that the latest analysis used for the first time; negated for top-level reasons. */
  used(): Int32Array {
    return this.vector(this.engine.usedVector());
  }

  /** The derivations of the latest analysis (see hints.ts), after `recordHints`. */
  hints(): Int32Array {
    return this.vector(this.engine.hintsVector());
  }

  recordHints(): void {
    this.engine.recordHints();
  }

  private pass(numbers: Int32Array, start: number, count: number): void {
    if (count > this.inputCapacity) {
      this.inputCapacity = Math.max(1024, count, 2 * this.inputCapacity);
      this.input = this.engine.reserveInput(this.inputCapacity) >>> 2;
    }
    const words = this.memory();
    for (let i = 0, at = this.input; i < count; i++) words[at++] = numbers[start + i];
  }

  private vector(header: number): Int32Array {
    const words = this.memory();
    return words.subarray(words[header >>> 2] >>> 2, words[(header >>> 2) + 1] >>> 2);
  }

  /** Growing the memory empties every view of it. */
  private memory(): Int32Array {
    if (this.words.length === 0) this.words = new Int32Array(this.engine.memory.buffer);
    return this.words;
  }
}
