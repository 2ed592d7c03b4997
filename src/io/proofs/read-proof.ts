import { loadProof, type Proof, type ProofStream, StepCursor } from "../../model/proof.js";
import { DIALECT_WINDOW, type Dialect, marksFullDialect } from "../../model/steps.js";
import { openInput } from "../bytes/input.js";
import { LineWindow } from "../bytes/line-window.js";
import type { ReadOptions, Source } from "../bytes/source.js";
import { ProofParser } from "./proof-parser.js";

interface ProofReadOptions extends ReadOptions {
  /** The dialect, if it is not to be told from the first steps. */
  from?: Dialect;
}

/** A proof being read. Its file is released when a loop over `pages` ends, in whatever way. */
export interface OpenProof extends ProofStream {
  /** Releases the file of a proof whose pages will not be asked for after all. */
  close(): Promise<void>;
}

type Pages = AsyncGenerator<Int32Array, void, undefined>;

/** Opens a proof to be walked once, in memory that does not depend on its size. */
export async function openProof(
  source: Source,
  options: ProofReadOptions = {},
): Promise<OpenProof> {
  const window = new LineWindow(await openInput(source, { ...options, keepsNoChunk: true }));
  const rest = parsePages(window);
  const ahead: Int32Array[] = [];
  let dialect = options.from;
  let steps = 0;
  do {
    const { done, value: page } = await rest.next();
    if (done) break;
    ahead.push(page.slice());
    for (const step = new StepCursor([page]); !dialect && step.next(); ) {
      if (marksFullDialect(step.code)) dialect = "full";
      else if (++steps === DIALECT_WINDOW) dialect = "wasp";
    }
  } while (!dialect);
  // Not a generator, whose clean-up would not run if it were stopped before its first page.
  const pages: AsyncIterableIterator<Int32Array> = {
    [Symbol.asyncIterator]: () => pages,
    next: async () => {
      const value = ahead.shift();
      return value ? { value } : rest.next();
    },
    return: () => {
      ahead.length = 0;
      return rest.return();
    },
  };
  const close = async (): Promise<void> => {
    await pages.return?.();
  };
  return { dialect: dialect ?? "wasp", file: window.file, pages, close };
}

/** Reads a whole proof into memory. */
export async function readProof(source: Source, options: ProofReadOptions = {}): Promise<Proof> {
  return loadProof(await openProof(source, options));
}

async function* parsePages(window: LineWindow): Pages {
  const parser = new ProofParser(window);
  try {
    while (!window.last && !parser.finished) {
      await window.advance(parser.parsed, parser.line);
      let fault: unknown;
      try {
        parser.parse();
      } catch (error) {
        const { explainFailure } = await import("../mistaken-file.js");
        fault = await explainFailure(error, window, "proof");
      }
      // The consumer may stop at the empty nogood, so the checksum is tested before it sees that.
      if (parser.finished) await window.testArchive();
      // The steps before a fault go out first, so that the first failing line of a proof does not
      // depend on where the chunks happen to end.
      if (parser.steps().length > 0) yield parser.steps();
      if (fault) throw fault;
    }
  } finally {
    await window.close();
  }
}
