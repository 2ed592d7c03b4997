// A grounder reads only plain files, so any other source is copied to a temporary one.
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { outputFailure } from "../bytes/destinations.js";
import { openInput, readBytes } from "../bytes/input.js";
import { forget, remember } from "../bytes/leftovers.js";
import { type ReadOptions, rawChunks, type Source } from "../bytes/source.js";

/** Whether reading the source leaves it as it was, which a pipe or a stream does not. */
export function canBeReadAgain(source: Source): boolean {
  if (typeof source !== "string") return !(Symbol.asyncIterator in source);
  if (source === "-" || /^\/(dev\/(stdin|fd\/)|proc\/)/.test(source)) return false;
  try {
    return statSync(source).isFile();
  } catch {
    return false;
  }
}

export class SourceFiles {
  /** What the grounder is given. */
  readonly paths: string[] = [];
  /** The folders of the copied sources, where their `#include`s are to be found. */
  readonly includeFolders: string[] = [];
  /** The sources, each in a form that can be read again. */
  readonly sources: Source[] = [];
  private readonly names = new Map<string, string>();
  private folder: string | undefined;

  async add(source: Source, options: ReadOptions): Promise<void> {
    if (typeof source === "string" && canBeReadAgain(source) && (await isPlain(source))) {
      // clingo takes "-x" for an option, and "5" for a number of models.
      const path = /^[-+\d]/.test(source) ? `./${source}` : source;
      if (path !== source) this.names.set(path, source);
      this.paths.push(path);
      this.sources.push(source);
      return;
    }
    const { file, bytes } = await readBytes(source, options);
    const path = this.copy(bytes);
    this.names.set(path, file);
    this.paths.push(path);
    this.includeFolders.push(resolve(dirname(file)));
    this.sources.push(canBeReadAgain(source) ? source : { bytes, name: file });
  }

  /** A message of the grounder, with the names that the user knows. */
  restoreNames(message: string): string {
    let restored = message;
    for (const [path, name] of this.names) restored = restored.replaceAll(path, () => name);
    return restored;
  }

  discard(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
    forget(this);
  }

  private copy(bytes: Uint8Array): string {
    try {
      if (!this.folder) {
        remember(this);
        this.folder = mkdtempSync(join(tmpdir(), "drupe-"));
      }
      const path = join(this.folder, `source-${this.paths.length}.lp`);
      writeFileSync(path, bytes);
      return path;
    } catch (cause) {
      throw outputFailure(tmpdir(), cause);
    }
  }
}

/** Whether the file starts as it reads: not compressed, UTF-16, marked, or with CR line ends. */
async function isPlain(path: string): Promise<boolean> {
  const start = async (chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> => {
    for await (const chunk of chunks) return chunk;
    return new Uint8Array(0);
  };
  const read = await start((await openInput(path)).chunks);
  return Buffer.compare(read, await start(rawChunks(path))) === 0;
}
