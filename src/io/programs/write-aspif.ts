import { inStrides, type Work } from "../../base/work.js";
import { DirectiveKind, type Directives } from "../../model/directives.js";
import type { Program } from "../../model/program.js";
import { LF, SPACE } from "../bytes/ascii.js";
import type { ByteWriter } from "../bytes/byte-writer.js";
import { externalValue } from "./externals.js";
import { AspifType } from "./statement-types.js";

/** Writes version 1, which every clasp reads and which can say all that a `Program` holds. */
export function* emitAspif(program: Program, writer: ByteWriter): Work {
  const { assumptions, directives } = program;
  writer.ascii("asp 1 0 0\n");
  yield* inStrides(program.ruleCount, (rule) => {
    const value = externalValue(program, rule);
    if (value === undefined) emitRule(program, rule, writer);
    else emitExternal(program.data[program.headStart(rule)], value, writer);
    writer.byte(LF);
  });
  if (assumptions.length > 0) {
    writer.int(AspifType.Assume);
    emitList(assumptions, 0, assumptions.length, writer);
    writer.byte(LF);
  }
  yield* inStrides(directives.count, (index) => {
    emitDirective(directives, index, writer);
    writer.byte(LF);
  });
  writer.ascii("0\n");
}

function emitRule(program: Program, rule: number, writer: ByteWriter): void {
  const { data } = program;
  const start = program.bodyStart(rule);
  const end = program.bodyEnd(rule);
  writer.ascii(program.isChoice(rule) ? "1 1" : "1 0");
  emitList(data, program.headStart(rule), start, writer);
  if (!program.isWeight(rule)) {
    writer.ascii(" 0");
    emitList(data, start, end, writer);
    return;
  }
  writer.next(1);
  writer.next(program.bound(rule));
  writer.next(end - start);
  for (let i = start; i < end; i++) {
    writer.next(data[i]);
    writer.next(data[i + end - start]);
  }
}

function emitExternal(atom: number, value: number, writer: ByteWriter): void {
  writer.int(AspifType.External);
  writer.next(atom);
  writer.next(value);
}

function emitDirective(directives: Directives, index: number, writer: ByteWriter): void {
  const literals = directives.literals(index);
  switch (directives.kind(index)) {
    case DirectiveKind.Output: {
      const text = directives.text(index);
      writer.int(AspifType.Output);
      writer.next(text.length);
      writer.byte(SPACE);
      writer.bytes(text);
      emitList(literals, 0, literals.length, writer);
      break;
    }
    case DirectiveKind.Minimize: {
      const numbers = directives.numbers(index);
      writer.int(AspifType.Minimize);
      writer.next(numbers[0]);
      writer.next(literals.length);
      for (let i = 0; i < literals.length; i++) {
        writer.next(literals[i]);
        writer.next(numbers[i + 1]);
      }
      break;
    }
    case DirectiveKind.Project:
      writer.int(AspifType.Project);
      emitList(literals, 0, literals.length, writer);
      break;
    case DirectiveKind.Heuristic: {
      const [type, bias, priority] = directives.numbers(index);
      writer.int(AspifType.Heuristic);
      for (const number of [type, literals[0], bias, priority]) writer.next(number);
      emitList(literals, 1, literals.length, writer);
      break;
    }
    case DirectiveKind.External:
      emitExternal(literals[0], directives.numbers(index)[0], writer);
      break;
    case DirectiveKind.Comment:
      writer.field(AspifType.Comment);
      writer.bytes(directives.text(index));
  }
}

function emitList(values: Int32Array, start: number, end: number, writer: ByteWriter): void {
  writer.next(end - start);
  for (let i = start; i < end; i++) writer.next(values[i]);
}
