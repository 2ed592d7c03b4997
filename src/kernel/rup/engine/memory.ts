// The engine's allocator and its one container.
//
// Blocks are multiples of 16 bytes up to 1 KiB and powers of two beyond, with a free list for each
// size. A vector is a header of three addresses (start, end, limit) over a block of 32-bit words.

const SMALL: usize = 1024;
const LARGEST: usize = 1 << 30;
const freeLists = memory.data(4 * 128);
let frontier: usize = (__heap_base + 63) & ~63;

/** Throws in the host. */
declare function outOfMemory(): void;

function blockSize(bytes: usize): usize {
  if (bytes > LARGEST) outOfMemory();
  return bytes <= SMALL ? (bytes + 15) & ~15 : (1 as usize) << (32 - clz(bytes - 1));
}

function freeList(size: usize): usize {
  return freeLists + 4 * (size <= SMALL ? size >> 4 : 64 + ctz(size));
}

export function allocate(bytes: usize): usize {
  const size = blockSize(bytes);
  const reused = load<usize>(freeList(size));
  if (reused) {
    store<usize>(freeList(size), load<usize>(reused));
    return reused;
  }
  const block = frontier;
  const missing = (((block as u64) + size) >> 16) as i32;
  if (missing >= 0xffff) outOfMemory();
  if (missing >= memory.size()) {
    const pages = min(missing + 16 + (missing >> 2), 0xffff);
    if (memory.grow(pages - memory.size()) < 0) outOfMemory();
  }
  frontier += size;
  return block;
}

export function release(block: usize, bytes: usize): void {
  if (!block) return;
  const list = freeList(blockSize(bytes));
  store<usize>(block, load<usize>(list));
  store<usize>(list, block);
}

/** Moves a table to a larger block and zeroes the new part. */
export function enlarge(table: usize, oldBytes: usize, newBytes: usize): usize {
  const untouched = frontier;
  const block = allocate(newBytes);
  memory.copy(block, table, oldBytes);
  // New pages are zero already, and cost no memory until they are written.
  if (block < untouched) memory.fill(block + oldBytes, 0, newBytes - oldBytes);
  release(table, oldBytes);
  return block;
}

export const VECTOR: usize = 16;

export function startOf(vector: usize): usize {
  return load<usize>(vector);
}

export function endOf(vector: usize): usize {
  return load<usize>(vector, 4);
}

export function setEnd(vector: usize, end: usize): void {
  store<usize>(vector, end, 4);
}

export function clear(vector: usize): void {
  setEnd(vector, startOf(vector));
}

/** Makes room for more bytes past the end. */
export function reserve(vector: usize, extra: usize): void {
  const used = endOf(vector) - startOf(vector);
  const had = load<usize>(vector, 8) - startOf(vector);
  if (used + extra <= had) return;
  const bytes = blockSize(max(used + extra, 2 * had));
  const block = allocate(bytes);
  // Most vectors are short, and memory.copy is a call into the host.
  for (let at: usize = 0; at < used; at += 8)
    store<u64>(block + at, load<u64>(startOf(vector) + at));
  release(startOf(vector), had);
  store<usize>(vector, block);
  store<usize>(vector, block + used, 4);
  store<usize>(vector, block + bytes, 8);
}

export function push(vector: usize, word: u32): void {
  if (endOf(vector) === load<usize>(vector, 8)) reserve(vector, 4);
  store<u32>(endOf(vector), word);
  setEnd(vector, endOf(vector) + 4);
}

/** For vectors that hold only pairs. */
export function pushPair(vector: usize, first: u32, second: u32): void {
  if (endOf(vector) === load<usize>(vector, 8)) reserve(vector, 8);
  const end = endOf(vector);
  store<u32>(end, first);
  store<u32>(end, second, 4);
  setEnd(vector, end + 8);
}
