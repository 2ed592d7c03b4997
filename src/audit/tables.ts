// Containers that hold tens of millions of entries, which Map and arrays of arrays do not.

/** From numbers below 2^32 to 32-bit integers. What has not been set is 0. */
export class Table {
  private readonly pages: Int32Array[] = [];

  get(key: number): number {
    return this.pages[key >>> 12]?.[key & 4095] ?? 0;
  }

  set(key: number, value: number): void {
    this.pages[key >>> 12] ??= new Int32Array(4096);
    this.pages[key >>> 12][key & 4095] = value;
  }
}

/** From numbers to sets of integers, kept in ascending order. What has not been set is empty. */
export class Sets {
  private readonly starts = new Table();
  /** Each set is its size and then its members. */
  private data = new Int32Array(1024);
  private used = 1;

  get(key: number): Int32Array {
    const start = this.starts.get(key);
    return this.data.subarray(start + 1, start + 1 + this.data[start]);
  }

  set(key: number, members: number[]): void {
    if (this.used + members.length >= this.data.length) {
      const larger = new Int32Array(Math.min(2 * (this.used + members.length), 2 ** 31));
      larger.set(this.data);
      this.data = larger;
    }
    const start = this.used++;
    this.data.set(members, this.used);
    this.data.subarray(this.used, this.used + members.length).sort();
    this.data[start] = members.length;
    this.used += members.length;
    this.starts.set(key, start);
  }
}

export function contains(ascending: Int32Array, value: number): boolean {
  let low = 0;
  for (let high = ascending.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return ascending[low] === value;
}
