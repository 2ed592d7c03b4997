// Finds the bodies that rules share, and the literals that a list repeats.
import type { IntList } from "../../base/int-list.js";
import { mix } from "../../base/int-map.js";
import type { Program } from "../../model/program.js";

/**
 * The first rule with this rule's body. A slot of the hash table has a rule plus one in its low bits
 * and hash bits above. The first slot tried follows the body's largest atom, which spares most
 * cache misses, since neighbouring rules tend to be about neighbouring atoms.
 */
export function firstWithBody(program: Program, rule: number, table: Int32Array): number {
  const mask = table.length - 1;
  let hash = 0;
  let largest = 0;
  for (let i = program.bodyStart(rule), end = program.bodyEnd(rule); i < end; i++) {
    hash = (hash + mix(program.data[i])) | 0;
    largest = Math.max(largest, Math.abs(program.data[i]));
  }
  let slot = ((largest / program.maxAtom) * mask + (hash & 255)) & mask;
  for (; table[slot] !== 0; slot = (slot + (hash | 1)) & mask) {
    const other = (table[slot] & mask) - 1;
    if (((table[slot] ^ hash) & ~mask) === 0 && haveOneBody(program, rule, other)) return other;
  }
  table[slot] = (hash & ~mask) | (rule + 1);
  return rule;
}

/** Whether two plain bodies have the same literals. Long ones must have them in the same order. */
function haveOneBody(program: Program, rule: number, other: number): boolean {
  const { data } = program;
  const [start, otherStart] = [program.bodyStart(rule), program.bodyStart(other)];
  const size = program.bodyEnd(rule) - start;
  if (size !== program.bodyEnd(other) - otherStart) return false;
  const occursIn = (from: number, literal: number): boolean => {
    for (let i = 0; i < Math.min(size, SHORT); i++) if (data[from + i] === literal) return true;
    return false;
  };
  for (let i = 0; i < size; i++) {
    const [own, theirs] = [data[start + i], data[otherStart + i]];
    if (own !== theirs && !(occursIn(otherStart, own) && occursIn(start, theirs))) return false;
  }
  return true;
}

const SHORT = 32;

/** Keeps the first of each number from `start` on. */
export function dropRepeats(list: IntList, start: number): void {
  const { data, length } = list;
  list.length = start;
  if (length - start > SHORT) list.pushAll([...new Set(data.subarray(start, length))]);
  else {
    for (let i = start; i < length; i++) {
      let at = start;
      while (at < list.length && data[at] !== data[i]) at++;
      if (at === list.length) data[list.length++] = data[i];
    }
  }
}
