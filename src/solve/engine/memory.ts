// The solver's allocator and containers. Nothing ever moves but the contents of a `List`.
//
// Invariants: a block is a multiple of 8 bytes, so the low bits of an address are free for tags. A
// free block holds the next of its class and its own size. Memory from `frontier` on is zero.

const SMALL: usize = 1024;
/** A free block of this size is a span. Spans are few, and grow together with their neighbours. */
const SPAN: usize = 1 << 15;
/** One for each small size, and then one for each power of two that a large block reaches. */
const freeLists = memory.data(4 * 146);
/** Bit k is set if a large block of 2^k bytes or more, but not twice that, is free. */
let largeClasses: u32 = 0;
/** Reads as an empty free block, after which come the spans in the order of their addresses. */
const spans = memory.data(8);
let frontier: usize = (__heap_base + 63) & ~63;

/** Throws in the host. */
export declare function outOfMemory(): void;

function rounded(bytes: usize): usize {
  return max<usize>(8, (bytes + 7) & ~7);
}

export function allocate(bytes: usize): usize {
  const size = rounded(bytes);
  if (size <= SMALL) {
    const block = load<usize>(freeLists + (size >> 1));
    if (block) {
      store<usize>(freeLists + (size >> 1), load<usize>(block));
      return block;
    }
  }
  return carve(size);
}

/** From a larger free block or else the frontier, so that successive ones mostly lie side by side. */
function carve(size: usize): usize {
  const fitting = (largeClasses as u64) & ((-1 as u64) << (32 - clz<u32>((size - 1) as u32)));
  const power = ctz(fitting) as u32;
  let before = fitting ? freeLists + 4 * (130 + power) : spans;
  let block = load<usize>(before);
  for (; block && load<usize>(block, 4) < size; block = load<usize>(block)) before = block;
  if (!block) return extend(size);
  store<usize>(before, load<usize>(block));
  if (fitting && !load<usize>(block)) largeClasses &= ~(1 << power);
  const rest = load<usize>(block, 4) - size;
  if (rest) release(block + size, rest);
  return block;
}

function extend(size: usize): usize {
  const block = frontier;
  const lastPage = (((block as u64) + size) >> 16) as i32;
  if (lastPage >= 0xffff) outOfMemory();
  if (lastPage >= memory.size()) {
    const pages = min(lastPage + 2 + (lastPage >> 1), 0xffff);
    const hasGrown = memory.grow(pages - memory.size()) >= 0;
    if (!hasGrown && memory.grow(lastPage + 1 - memory.size()) < 0) outOfMemory();
  }
  frontier += size;
  return block;
}

export function release(block: usize, bytes: usize): void {
  if (!block) return;
  const size = rounded(bytes);
  if (size >= SPAN) {
    releaseSpan(block, size);
    return;
  }
  let list = freeLists + (size >> 1);
  if (size > SMALL) {
    const power = 31 - clz<u32>(size as u32);
    largeClasses |= 1 << power;
    list = freeLists + 4 * (130 + power);
  }
  insertAfter(list, block, size);
}

function insertAfter(before: usize, block: usize, size: usize): void {
  store<usize>(block, load<usize>(before));
  store<usize>(block, size, 4);
  store<usize>(before, block);
}

function releaseSpan(block: usize, size: usize): void {
  let before = spans;
  while (load<usize>(before) && load<usize>(before) < block) before = load<usize>(before);
  insertAfter(before, block, size);
  joinNext(block);
  joinNext(before);
}

function joinNext(span: usize): void {
  const next = load<usize>(span);
  if (span + load<usize>(span, 4) !== next) return;
  store<usize>(span, load<usize>(next));
  store<usize>(span, load<usize>(span, 4) + load<usize>(next, 4), 4);
}

function allocateItems(count: i32, size: usize): usize {
  if ((count as u32 as u64) * size > 0x7fff0000) outOfMemory();
  return allocate(count * size);
}

/** Zeroed memory for `count` items of `size` bytes, which starts with a copy of `kept` old ones. */
export function enlarge(old: usize, kept: i32, count: i32, size: usize): usize {
  const untouched = frontier;
  const block = allocateItems(count, size);
  memory.copy(block, old, kept * size);
  // New pages are zero already, and cost no memory until they are written.
  if (block < untouched) memory.fill(block + kept * size, 0, (count - kept) * size);
  release(old, kept * size);
  return block;
}

/** An array that does not know its length. */
@unmanaged
export class Table<T> {
  @inline @operator("[]") get(index: i32): T {
    return load<T>(changetype<usize>(this) + (index as usize) * sizeof<T>());
  }

  @inline @operator("[]=") set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + (index as usize) * sizeof<T>(), value);
  }

  @inline from(index: i32): Table<T> {
    return changetype<Table<T>>(changetype<usize>(this) + (index as usize) * sizeof<T>());
  }

  enlarged(length: i32, newLength: i32): Table<T> {
    return changetype<Table<T>>(enlarge(changetype<usize>(this), length, newLength, sizeof<T>()));
  }

  free(length: i32): void {
    release(changetype<usize>(this), length * sizeof<T>());
  }
}

export function table<T>(length: i32): Table<T> {
  return changetype<Table<T>>(enlarge(0, 0, length, sizeof<T>()));
}

export function noTable<T>(): Table<T> {
  return changetype<Table<T>>(0);
}

/** Up to this length a loop copies faster than the call that `memory.copy` is. */
const SHORT_LIST = 64;
export const LIST_BYTES: usize = 12;

/** A growable array. Twelve zero bytes are an empty one. */
@unmanaged
export class List<T> {
  data: Table<T>;
  length: i32;
  capacity: i32;

  @inline @operator("[]") get(index: i32): T {
    assert((index as u32) < (this.length as u32));
    return this.data[index];
  }

  @inline @operator("[]=") set(index: i32, value: T): void {
    assert((index as u32) < (this.length as u32));
    this.data[index] = value;
  }

  @inline push(value: T): void {
    const length = this.length;
    if (length === this.capacity) this.reserve(max(2, 2 * length));
    this.data[length] = value;
    this.length = length + 1;
  }

  @inline pushPair(first: T, second: T): void {
    const length = this.length;
    if (length + 2 > this.capacity) this.reserve(max(4, 2 * length));
    const end = this.data.from(length);
    end[0] = first;
    end[1] = second;
    this.length = length + 2;
  }

  @inline pop(): T {
    assert(this.length > 0);
    this.length -= 1;
    return this.data[this.length];
  }

  reserve(capacity: i32): void {
    if ((capacity as u32) <= (this.capacity as u32)) return;
    const data = changetype<Table<T>>(allocateItems(capacity, sizeof<T>()));
    if (this.length > SHORT_LIST) {
      memory.copy(changetype<usize>(data), changetype<usize>(this.data), this.length * sizeof<T>());
    } else for (let i = 0; i < this.length; i++) data[i] = this.data[i];
    this.data.free(this.capacity);
    this.data = data;
    this.capacity = capacity;
  }

  /** Gives up the room beyond the length. */
  trim(): void {
    if (this.length === 0) this.free();
    else {
      const kept = rounded(this.length * sizeof<T>());
      const rest = rounded(this.capacity * sizeof<T>()) - kept;
      if (rest) release(changetype<usize>(this.data) + kept, rest);
      this.capacity = this.length;
    }
  }

  free(): void {
    this.data.free(this.capacity);
    this.data = noTable<T>();
    this.length = 0;
    this.capacity = 0;
  }

  /** Ascending, by Shell's method. */
  sort(): void {
    const data = this.data;
    let gap = 1;
    while (gap < this.length / 9) gap = 3 * gap + 1;
    for (; gap > 0; gap /= 3) {
      for (let i = gap; i < this.length; i++) {
        const value = data[i];
        let j = i;
        for (; j >= gap && data[j - gap] > value; j -= gap) data[j] = data[j - gap];
        data[j] = value;
      }
    }
  }
}

export function list<T>(): List<T> {
  return changetype<List<T>>(enlarge(0, 0, 1, LIST_BYTES));
}

/** Scrambles a number, for hashing and for seeded choices. */
export function mix(value: i32): i32 {
  let bits = (value as u32) * 0x9e3779b1;
  bits = (bits ^ (bits >> 15)) * 0x85ebca6b;
  return (bits ^ (bits >> 13)) as i32;
}
