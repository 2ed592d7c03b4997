// Our model file is the line `drupe-model 1`, the true atoms by number, and a closing 0, which
// tells a whole file from one that was cut off; `%` starts a comment.

import { InputError, LimitError } from "../../base/errors.js";
import { MAX_ATOM } from "../../base/limits.js";
import { printable } from "../../model/names.js";
import { LF, SPACE } from "../bytes/ascii.js";
import type { ByteWriter } from "../bytes/byte-writer.js";
import { type Destination, writeOutputs } from "../bytes/outputs.js";
import type { AnswerParser, PrintedAnswer } from "./run-summary.js";

const MAGIC = "drupe-model";
const HEADER = `${MAGIC} 1`;
const ATOMS_PER_LINE = 16;

export function writeModelTo(writer: ByteWriter, trueAtoms: Iterable<number>): void {
  writer.ascii(`${HEADER}\n`);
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

export function startsModelFile(text: string): boolean {
  return text.includes(MAGIC) && wordsOf(text)[0] === MAGIC;
}

function wordsOf(line: string): string[] {
  return line.split("%", 1)[0].match(/\S+/g) ?? [];
}

/** Reads a model file, or several that are joined. */
export class ModelFiles implements AnswerParser {
  private readonly file: string;
  private readonly queue: PrintedAnswer[];
  private open: { model: { atoms: number[] }; line: number } | undefined;

  constructor(file: string, queue: PrintedAnswer[]) {
    this.file = file;
    this.queue = queue;
  }

  take(text: string, line: number): void {
    const place = { file: this.file, line };
    if (!this.open && startsModelFile(text)) {
      if (wordsOf(text).join(" ") !== HEADER) {
        throw new InputError(
          place,
          `only model files that start with the line "${HEADER}" can be read`,
        );
      }
      this.open = { model: { atoms: [] }, line };
      return;
    }
    for (const word of wordsOf(text)) {
      if (!this.open) throw new InputError(place, "there is more after the closing 0");
      if (!/^\d+$/.test(word)) {
        const found = printable(word.slice(0, 40));
        throw new InputError(place, `expected the number of a true atom, found "${found}"`);
      }
      const atom = Number(word);
      if (atom > MAX_ATOM) throw new LimitError(`an atom is past ${MAX_ATOM}`, place);
      if (atom > 0) this.open.model.atoms.push(atom);
      else {
        this.queue.push(this.open);
        this.open = undefined;
      }
    }
  }

  end(line: number): void {
    const { file } = this;
    if (this.open) throw new InputError({ file, line }, "the closing 0 is missing; is it cut off?");
  }
}
