import { InputError } from "../../base/errors.js";
import type { Program, ProgramFormat } from "../../model/program.js";
import { type Input, openInput } from "../bytes/input.js";
import { LineWindow } from "../bytes/line-window.js";
import { END, Scanner } from "../bytes/scanner.js";
import type { ReadOptions, Source } from "../bytes/source.js";

/** Loaded on demand, since each module adds to the start-up time. */
const READERS = {
  smodels: async () => (await import("./read-smodels.js")).readSmodels,
  aspif: async () => (await import("./read-aspif.js")).readAspif,
  text: async () => (await import("./text/read-text.js")).readText,
};

/** Reads a ground program in smodels, aspif or text format, which is told from its content. */
export async function readProgram(source: Source, options: ReadOptions = {}): Promise<Program> {
  return parseProgram(await openInput(source, { ...options, keepsNoChunk: true }));
}

/** `onFormat` is told the format as soon as the first statement shows it. */
export async function parseProgram(
  input: Input,
  onFormat?: (format: ProgramFormat) => void,
  onWarning?: (message: string) => void,
): Promise<Program> {
  const window = new LineWindow(input);
  try {
    const scanner = new Scanner(window);
    const format = await detectFormat(scanner);
    onFormat?.(format);
    const program = await (await READERS[format]())(scanner);
    if (scanner.doubt) onWarning?.(scanner.doubt);
    return program;
  } catch (error) {
    const { explainFailure } = await import("../mistaken-file.js");
    throw await explainFailure(error, window, "program");
  } finally {
    await window.close();
  }
}

async function detectFormat(scanner: Scanner): Promise<ProgramFormat> {
  let start = "";
  await scanner.run(() => {
    if (scanner.peek() === END) {
      const reason = "the program is empty; if a grounder was to write it, look at its messages";
      throw new InputError({ file: scanner.file }, reason);
    }
    const { bytes, at } = scanner;
    start = bytes.toString("latin1", at, Math.min(at + 80, bytes.indexOf("\n", at)));
    return false;
  });
  if (/^asp\s+\d/.test(start)) return "aspif";
  // A text rule may open with a bound, as in "1 {a; b}".
  return /^\d+(?!\d|\s*[{<=>!#%.+*/-])/.test(start) ? "smodels" : "text";
}
