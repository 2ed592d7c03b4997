import { atOnce, type Work } from "../../base/work.js";
import type { Program, ProgramFormat } from "../../model/program.js";
import { type ByteWriter, collectBytes } from "../bytes/byte-writer.js";
import { emitText } from "./text/write-text.js";
import { emitAspif, emitSmodels } from "./write-numeric.js";

const WRITERS = { aspif: emitAspif, text: emitText, smodels: emitSmodels };

/** Writes the program with its own atom numbers. For smodels, `fitsSmodels` has to hold of it. */
export function emitProgram(program: Program, format: ProgramFormat, writer: ByteWriter): Work {
  return WRITERS[format](program, writer);
}

export function programToString(program: Program, { format = program.format } = {}): string {
  return collectBytes((writer) => atOnce(emitProgram(program, format, writer))).toString();
}
