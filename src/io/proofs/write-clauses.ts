// The lines of DIMACS, DRAT and LRAT files, the proofs in text or binary.
import type { IntList } from "../../base/int-list.js";
import type { ByteWriter } from "../bytes/byte-writer.js";

const ADD = 0x61;
const DELETE = 0x64;

export function writeClause(
  out: ByteWriter,
  literals: Int32Array,
  start: number,
  end: number,
): void {
  out.ints(literals, start, end);
  out.ascii("0\n");
}

export function writeDratStep(
  out: ByteWriter,
  binary: boolean,
  deletes: boolean,
  clause: IntList,
): void {
  if (binary) {
    out.byte(deletes ? DELETE : ADD);
    writeBinaryList(out, clause);
    return;
  }
  if (deletes) out.ascii("d ");
  writeClause(out, clause.data, 0, clause.length);
}

export function writeLratAddition(
  out: ByteWriter,
  binary: boolean,
  id: number,
  clause: IntList,
  hints: IntList,
): void {
  if (binary) {
    out.byte(ADD);
    writeBinary(out, id);
    writeBinaryList(out, clause);
    writeBinaryList(out, hints);
    return;
  }
  out.field(id);
  out.ints(clause.data, 0, clause.length);
  out.ascii("0 ");
  writeClause(out, hints.data, 0, hints.length);
}

export function writeLratDeletion(
  out: ByteWriter,
  binary: boolean,
  latestId: number,
  ids: IntList,
): void {
  if (!binary) out.field(latestId);
  writeDratStep(out, binary, true, ids);
}

function writeBinaryList(out: ByteWriter, list: IntList): void {
  for (let i = 0; i < list.length; i++) writeBinary(out, list.data[i]);
  out.byte(0);
}

/** Twice the magnitude, plus one if negative, in groups of seven bits with the lowest first. */
function writeBinary(out: ByteWriter, value: number): void {
  let rest = value < 0 ? 1 - 2 * value : 2 * value;
  for (; rest > 0x7f; rest >>>= 7) out.byte((rest & 0x7f) | 0x80);
  out.byte(rest);
}
