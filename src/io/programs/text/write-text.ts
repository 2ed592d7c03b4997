import { IntMap } from "../../../base/int-map.js";
import { inStrides, type Work } from "../../../base/work.js";
import { DirectiveKind } from "../../../model/directives.js";
import type { Program } from "../../../model/program.js";
import { CR, LF, SPACE } from "../../bytes/ascii.js";
import type { ByteWriter } from "../../bytes/byte-writer.js";
import { EXTERNAL_NAMES, externalValue } from "../externals.js";
import { HEURISTIC_NAMES } from "../statement-types.js";
import { PIN, quoteBytes, RAW_OUTPUT } from "./comments.js";
import { NameTable } from "./name-table.js";
import { isAtomTerm, termFault, unnamedNumber } from "./terms.js";

const HEADER = `% Proofs go by atom numbers: x_N is atom N, and "${PIN} N name" gives a name its number.\n`;

/** In `nameOf`, an atom whose first name cannot stand for it. */
const UNUSABLE = -1;

export function emitText(program: Program, writer: ByteWriter): Work {
  return new TextWriter(program, writer).write();
}

class TextWriter {
  private readonly program: Program;
  private readonly writer: ByteWriter;
  private readonly names = new NameTable();
  private readonly nameOf = new IntMap();

  constructor(program: Program, writer: ByteWriter) {
    this.program = program;
    this.writer = writer;
  }

  *write(): Work {
    const { program, writer } = this;
    const { assumptions, directives } = program;
    writer.ascii(HEADER);
    const pinned = new Uint8Array(directives.count);
    yield* inStrides(directives.count, (index) => {
      pinned[index] = this.pin(index) ? 1 : 0;
    });
    yield* inStrides(program.ruleCount, (rule) => {
      const value = externalValue(program, rule);
      if (value === undefined) this.rule(rule);
      else this.external(program.data[program.headStart(rule)], value);
    });
    if (assumptions.length > 0) {
      writer.ascii("#assume{");
      this.list(assumptions, ", ");
      writer.ascii("}.\n");
    }
    yield* inStrides(directives.count, (index) => {
      if (!pinned[index]) this.directive(index);
    });
  }

  /** Lets an output stand for its atom, if the reader would take it for that atom and no other. */
  private pin(index: number): boolean {
    const { writer, names, nameOf } = this;
    const { directives } = this.program;
    const atom = directives.namedAtom(index);
    if (atom === 0 || nameOf.get(atom) !== 0) return false;
    const name = directives.text(index);
    const usable =
      isAtomTerm(name) && termFault(name) < 0 && !unnamedNumber(name) && !names.find(name);
    nameOf.set(atom, usable ? names.add(name) : UNUSABLE);
    if (!usable) return false;
    writer.ascii(PIN);
    writer.next(atom);
    writer.byte(SPACE);
    writer.bytes(name);
    writer.byte(LF);
    return true;
  }

  private rule(rule: number): void {
    const { program, writer } = this;
    const { data } = program;
    const head = program.headStart(rule);
    const start = program.bodyStart(rule);
    const end = program.bodyEnd(rule);
    const choice = program.isChoice(rule);
    const weighted = program.isWeight(rule);
    if (choice) writer.ascii("{");
    this.list(data, "; ", head, start);
    if (choice) writer.ascii("}");
    if (start === head && !choice) writer.ascii(":- ");
    else if (end > start || weighted) writer.ascii(" :- ");
    if (weighted) {
      writer.int(program.bound(rule));
      this.weightedSet(program.body(rule), program.weights(rule));
    } else this.list(data, ", ", start, end);
    writer.ascii(".\n");
  }

  private directive(index: number): void {
    const { writer } = this;
    const { directives } = this.program;
    const literals = directives.literals(index);
    const numbers = directives.numbers(index);
    const text = directives.text(index);
    switch (directives.kind(index)) {
      case DirectiveKind.Output:
        if (termFault(text) < 0) {
          writer.ascii("#show ");
          writer.bytes(text);
        } else writer.ascii(`${RAW_OUTPUT} ${quoteBytes(text)}`);
        this.condition(literals);
        writer.byte(LF);
        break;
      case DirectiveKind.Minimize:
        writer.ascii("#minimize");
        this.weightedSet(literals, numbers.subarray(1));
        writer.ascii(`@${numbers[0]}.\n`);
        break;
      case DirectiveKind.Project:
        writer.ascii("#project{");
        this.list(literals, ", ");
        writer.ascii("}.\n");
        break;
      case DirectiveKind.Heuristic:
        writer.ascii("#heuristic ");
        this.literal(literals[0]);
        this.condition(literals.subarray(1));
        writer.ascii(` [${numbers[1]}@${numbers[2]}, ${HEURISTIC_NAMES[numbers[0]]}]\n`);
        break;
      case DirectiveKind.External:
        this.external(literals[0], numbers[0]);
        break;
      case DirectiveKind.Comment:
        writer.ascii("% ");
        writer.bytes(text.map((byte) => (byte === CR ? SPACE : byte)));
        writer.byte(LF);
    }
  }

  private external(atom: number, value: number): void {
    this.writer.ascii("#external ");
    this.literal(atom);
    this.writer.ascii(`. [${EXTERNAL_NAMES[value]}]\n`);
  }

  private condition(literals: Int32Array): void {
    if (literals.length > 0) this.writer.ascii(" : ");
    this.list(literals, ", ");
    this.writer.ascii(".");
  }

  private weightedSet(literals: Int32Array, weights: Int32Array): void {
    const { writer } = this;
    // To clingo a repeat without a weight would count once.
    const plain =
      weights.every((weight) => weight === 1) && new Set(literals).size === literals.length;
    writer.ascii("{");
    for (let i = 0; i < literals.length; i++) {
      if (i > 0) writer.ascii("; ");
      this.literal(literals[i]);
      if (plain) continue;
      writer.ascii("=");
      writer.int(weights[i]);
    }
    writer.ascii("}");
  }

  private list(literals: Int32Array, separator: string, start = 0, end = literals.length): void {
    for (let i = start; i < end; i++) {
      if (i > start) this.writer.ascii(separator);
      this.literal(literals[i]);
    }
  }

  private literal(literal: number): void {
    const { writer } = this;
    const atom = Math.abs(literal);
    const name = this.nameOf.get(atom);
    if (literal < 0) writer.ascii("not ");
    if (name > 0) this.names.write(name, writer);
    else {
      writer.ascii("x_");
      writer.int(atom);
    }
  }
}
