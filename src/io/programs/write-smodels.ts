import { IntList } from "../../base/int-list.js";
import { inStrides, type Work } from "../../base/work.js";
import { DirectiveKind } from "../../model/directives.js";
import type { Program } from "../../model/program.js";
import { LF } from "../bytes/ascii.js";
import type { ByteWriter } from "../bytes/byte-writer.js";
import { ExternalValue, externalValue } from "./externals.js";
import { SMODELS_EXTERNAL_VALUES, SmodelsType } from "./statement-types.js";

/** Writes a program for which `fitsSmodels` holds, rule for rule. */
export function* emitSmodels(program: Program, writer: ByteWriter): Work {
  const { directives } = program;
  const line = new IntList();
  yield* inStrides(program.ruleCount, (rule) => {
    if (program.flags[rule] === 0) return emitPlainRule(program, rule, line, writer);
    const value = externalValue(program, rule);
    if (value !== undefined) emitExternal(program.data[program.headStart(rule)], value, writer);
    else if (program.isWeight(rule)) emitWeightRule(program, rule, writer);
    else emitPlainRule(program, rule, line, writer);
  });
  for (let index = 0; index < directives.count; index++) {
    if (directives.kind(index) === DirectiveKind.Minimize) {
      emitMinimize(directives.literals(index), directives.numbers(index).subarray(1), writer);
    } else if (directives.kind(index) === DirectiveKind.External) {
      emitExternal(directives.literals(index)[0], directives.numbers(index)[0], writer);
    }
  }
  writer.ascii("0\n");
  yield* inStrides(directives.count, (index) => {
    if (directives.kind(index) !== DirectiveKind.Output) return;
    writer.field(directives.literals(index)[0]);
    writer.bytes(directives.text(index));
    writer.byte(LF);
  });
  writer.ascii("0\nB+\n");
  emitAssumed(program, 1, writer);
  writer.ascii("0\nB-\n");
  emitAssumed(program, -1, writer);
  writer.ascii("0\n1\n");
}

/** Nearly every rule is one, so its numbers are gathered in `line` and written in one call. */
function emitPlainRule(program: Program, rule: number, line: IntList, writer: ByteWriter): void {
  const { data, offsets } = program;
  const head = offsets[2 * rule];
  const start = offsets[2 * rule + 1];
  const end = offsets[2 * rule + 2];
  if (line.data.length < end - head + 4) line.reserve(end - head + 4);
  const fields = line.data;
  const isChoice = program.isChoice(rule);
  let at = 0;
  if (start - head === 1 && !isChoice) fields[at++] = SmodelsType.Normal;
  else {
    fields[at++] = isChoice ? SmodelsType.Choice : SmodelsType.Disjunctive;
    fields[at++] = start - head;
  }
  for (let i = head; i < start; i++) fields[at++] = data[i];
  fields[at] = end - start;
  const first = at + 2;
  at = first;
  for (let i = start; i < end; i++) if (data[i] < 0) fields[at++] = -data[i];
  fields[first - 1] = at - first;
  for (let i = start; i < end; i++) if (data[i] > 0) fields[at++] = data[i];
  writer.line(fields, at);
}

function emitWeightRule(program: Program, rule: number, writer: ByteWriter): void {
  const { data } = program;
  const start = program.bodyStart(rule);
  const end = program.bodyEnd(rule);
  let weighted = false;
  for (let i = end; i < 2 * end - start; i++) weighted ||= data[i] !== 1;
  writer.int(weighted ? SmodelsType.Weight : SmodelsType.Cardinality);
  writer.next(data[program.headStart(rule)]);
  if (weighted) writer.next(program.bound(rule));
  emitCounts(data, start, end, writer);
  if (!weighted) writer.next(program.bound(rule));
  emitBySign(data, start, end, data, start, writer);
  if (weighted) emitBySign(data, start, end, data, end, writer);
  writer.byte(LF);
}

function emitMinimize(literals: Int32Array, weights: Int32Array, writer: ByteWriter): void {
  writer.int(SmodelsType.Minimize);
  writer.next(0);
  emitCounts(literals, 0, literals.length, writer);
  emitBySign(literals, 0, literals.length, literals, 0, writer);
  emitBySign(literals, 0, literals.length, weights, 0, writer);
  writer.byte(LF);
}

function emitExternal(atom: number, value: number, writer: ByteWriter): void {
  const released = value === ExternalValue.Release;
  writer.int(released ? SmodelsType.Release : SmodelsType.External);
  writer.next(atom);
  if (!released) writer.next(SMODELS_EXTERNAL_VALUES.indexOf(value));
  writer.byte(LF);
}

function emitCounts(literals: Int32Array, start: number, end: number, writer: ByteWriter): void {
  let negative = 0;
  for (let i = start; i < end; i++) negative += literals[i] >>> 31;
  writer.next(end - start);
  writer.next(negative);
}

/** Writes the magnitude of one value, from `first` on, for each literal: the negative ones first. */
function emitBySign(
  literals: Int32Array,
  start: number,
  end: number,
  values: Int32Array,
  first: number,
  writer: ByteWriter,
): void {
  const shift = first - start;
  for (let i = start; i < end; i++) if (literals[i] < 0) writer.next(Math.abs(values[i + shift]));
  for (let i = start; i < end; i++) if (literals[i] > 0) writer.next(values[i + shift]);
}

function emitAssumed(program: Program, sign: number, writer: ByteWriter): void {
  for (const literal of program.assumptions) {
    if (Math.sign(literal) !== sign) continue;
    writer.int(Math.abs(literal));
    writer.byte(LF);
  }
}
