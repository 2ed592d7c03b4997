// Model files. Ours is the line `drupe-model 1`, the true atoms by number, and a closing 0, which
// tells a whole file from one that was cut off; `%` starts a comment.

import { constants } from "node:buffer";
import { InputError, LimitError } from "../../base/errors.js";
import { MAX_ATOM } from "../../base/limits.js";
import { decodeLosslessly } from "../../model/names.js";
import type { Program } from "../../model/program.js";
import type { Model } from "../../model/shown.js";
import { LF, SPACE } from "../bytes/ascii.js";
import type { ByteWriter } from "../bytes/byte-writer.js";
import { readBytes } from "../bytes/input.js";
import { type Destination, writeOutputs } from "../bytes/outputs.js";
import type { Source } from "../bytes/source.js";
import { lastJsonAnswer, lastPrintedAnswer } from "./solver-output.js";

const MAGIC = "drupe-model";
const VERSION = "1";
const ATOMS_PER_LINE = 16;

export function writeModelTo(writer: ByteWriter, trueAtoms: Iterable<number>): void {
  writer.ascii(`${MAGIC} ${VERSION}\n`);
  let count = 0;
  for (const atom of Int32Array.from(trueAtoms).sort()) {
    writer.int(atom);
    writer.byte(++count % ATOMS_PER_LINE === 0 ? LF : SPACE);
  }
  writer.ascii("0\n");
}

export function writeModel(trueAtoms: Iterable<number>, destination: Destination): Promise<void> {
  return writeOutputs((open) => writeModelTo(open(destination), trueAtoms));
}

/**
 * Reads our model file, or the last answer in a solver's output, as text or JSON. The program tells
 * where a name with blanks in it ends.
 */
export async function readModel(source: Source, program?: Program): Promise<Model> {
  const { file, bytes } = await readBytes(source);
  if (bytes.length > constants.MAX_STRING_LENGTH) {
    throw new LimitError(`a model file has at most ${constants.MAX_STRING_LENGTH} bytes`, { file });
  }
  const text = decodeLosslessly(bytes);
  const lines = text.split("\n").map((line) => line.trim());
  if (text.endsWith("\n")) lines.pop();
  const header = lines.findIndex((line) => line !== "" && !line.startsWith("%"));
  if (header >= 0 && wordsOf(lines[header])[0] === MAGIC) {
    return { atoms: numberedAtoms(lines, header, file) };
  }
  const isJson = text.trimStart().startsWith("{");
  const shown = isJson ? lastJsonAnswer(text, file) : lastPrintedAnswer(lines, file, program);
  if (shown) return { shown };
  const reason = `expected a file that starts with "${MAGIC} ${VERSION}", or an answer from clasp or clingo`;
  throw new InputError({ file }, reason);
}

function wordsOf(line: string): string[] {
  return line.split("%", 1)[0].match(/\S+/g) ?? [];
}

function numberedAtoms(lines: readonly string[], header: number, file: string): number[] {
  if (wordsOf(lines[header]).join(" ") !== `${MAGIC} ${VERSION}`) {
    const reason = `only model files that start with the line "${MAGIC} ${VERSION}" can be read`;
    throw new InputError({ file, line: header + 1 }, reason);
  }
  const atoms: number[] = [];
  let closed = false;
  for (let line = header + 2; line <= lines.length; line++) {
    for (const word of wordsOf(lines[line - 1])) {
      if (closed) throw new InputError({ file, line }, "there is more after the closing 0");
      if (!/^\d+$/.test(word)) {
        const found = JSON.stringify(word.slice(0, 40));
        throw new InputError({ file, line }, `expected the number of a true atom, found ${found}`);
      }
      const atom = Number(word);
      if (atom > MAX_ATOM) throw new LimitError(`an atom is past ${MAX_ATOM}`, { file, line });
      if (atom === 0) closed = true;
      else atoms.push(atom);
    }
  }
  if (closed) return atoms;
  throw new InputError({ file, line: lines.length }, "the closing 0 is missing; is it cut off?");
}
