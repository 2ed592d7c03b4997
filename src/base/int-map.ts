/** Keys below this many slots per stored entry (plus a constant) use the direct table. */
const DIRECT_SLOTS_PER_ENTRY = 8;
const DIRECT_SLOTS_FREE = 1 << 20;

/**
 * A map from non-negative 32-bit integers to 32-bit integers, where an absent key reads as 0.
 * Dense keys index an array and the rest are hashed, so memory follows the number of entries and
 * never the largest key.
 */
export class IntMap {
  private direct = new Int32Array(256);
  /** Open addressing over (key, value) pairs. Key 0 is always direct, so it marks a free pair. */
  private pairs = new Int32Array(32);
  private hashed = 0;
  private entries = 0;

  get(key: number): number {
    return key < this.direct.length ? this.direct[key] : this.pairs[this.find(key) + 1];
  }

  set(key: number, value: number): void {
    if (key >= this.direct.length) this.makeRoom(key);
    if (key < this.direct.length) {
      if (this.direct[key] === 0) this.entries++;
      this.direct[key] = value;
      return;
    }
    const at = this.find(key);
    if (this.pairs[at] === 0) {
      this.hashed++;
      this.entries++;
    }
    this.pairs[at] = key;
    this.pairs[at + 1] = value;
  }

  private find(key: number): number {
    const pairs = this.pairs;
    const mask = pairs.length - 2;
    let at = mix(key) & mask;
    while (pairs[at] !== 0 && pairs[at] !== key) at = (at + 2) & mask;
    return at;
  }

  private makeRoom(key: number): void {
    if (key < DIRECT_SLOTS_FREE + DIRECT_SLOTS_PER_ENTRY * this.entries) {
      const direct = new Int32Array(Math.max(key + 1, this.direct.length * 2));
      direct.set(this.direct);
      this.direct = direct;
      this.rehash(this.pairs.length);
    } else if (this.hashed * 4 >= this.pairs.length) this.rehash(this.pairs.length * 2);
  }

  private rehash(length: number): void {
    const old = this.pairs;
    this.pairs = new Int32Array(length);
    this.hashed = 0;
    for (let i = 0; i < old.length; i += 2) {
      const key = old[i];
      if (key === 0) continue;
      if (key < this.direct.length) this.direct[key] = old[i + 1];
      else {
        const at = this.find(key);
        this.pairs[at] = key;
        this.pairs[at + 1] = old[i + 1];
        this.hashed++;
      }
    }
  }
}

/** Scrambles a 32-bit integer, one to one. */
export function mix(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return x ^ (x >>> 15);
}
