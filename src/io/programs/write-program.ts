import { UsageError } from "../../base/errors.js";
import type { Program, ProgramFormat } from "../../model/program.js";
import { fitsSmodels, toSmodels } from "../../transforms/programs/to-smodels.js";
import { type ByteWriter, collectBytes } from "../bytes/byte-writer.js";
import { type Destination, writeOutputs } from "../bytes/outputs.js";
import { emitText } from "./text/write-text.js";
import { emitAspif } from "./write-aspif.js";
import { emitSmodels } from "./write-smodels.js";

interface ProgramWriteOptions {
  /** By default, the format that the program was read from. */
  format?: ProgramFormat;
}

/**
 * Writes the program with its own atom numbers. The exception is a program that smodels cannot
 * express as it stands, which goes through `toSmodels`; call that first if a proof must follow.
 */
export function emitProgram(program: Program, format: ProgramFormat, writer: ByteWriter): void {
  if (format === "aspif") emitAspif(program, writer);
  else if (format === "text") emitText(program, writer);
  else if (format === "smodels") {
    emitSmodels(fitsSmodels(program) ? program : toSmodels(program).program, writer);
  } else throw new UsageError(`"${format}" is not a program format (smodels, aspif or text)`);
}

export function writeProgram(
  program: Program,
  destination: Destination,
  { format = program.format }: ProgramWriteOptions = {},
): Promise<void> {
  return writeOutputs((open) => emitProgram(program, format, open(destination)));
}

/** Names that are not UTF-8 do not survive in a string; `writeProgram` keeps them. */
export function programToString(
  program: Program,
  { format = program.format }: ProgramWriteOptions = {},
): string {
  return collectBytes((writer) => emitProgram(program, format, writer)).toString();
}
