// The fast path of the smodels and aspif readers; see ../engine/read-program.ts.
import type { ProgramBuilder } from "../../model/program-builder.js";
import type { Scanner } from "../bytes/scanner.js";
import { INPUT, type Loaded, Shortcut } from "../bytes/text-engine.js";

/** The lists are in the order of `ProgramBuilder.sizes`. The last has bytes, and the others words. */
const [FLAGS, KINDS, TEXT, LISTS] = [0, 3, 6, 7];

export class PlainLines {
  private readonly scanner: Scanner;
  private readonly builder: ProgramBuilder;
  private readonly shortcut = new Shortcut();
  private loaded: Loaded | undefined;
  /** Which of the scanner's windows that is. */
  private window = -1;

  constructor(scanner: Scanner, builder: ProgramBuilder) {
    this.scanner = scanner;
    this.builder = builder;
  }

  /** Takes as many plain lines as come next. */
  take(section: number): void {
    const { scanner, builder } = this;
    if (this.window !== scanner.windows) {
      this.window = scanner.windows;
      this.loaded = this.shortcut.load([scanner.bytes.subarray(0, scanner.end)], LISTS);
    }
    if (!this.loaded) return;
    const { engine, end, lists } = this.loaded;
    const { words, bytes } = engine;
    const sizes = builder.sizes();
    for (let list = 0; list < LISTS; list++) {
      words[2 * list] = lists[list] - (list === TEXT ? 1 : 4) * sizes[list];
      words[2 * list + 1] = sizes[list];
    }
    const at = engine.calls.takeStatements(section, INPUT + scanner.at, end) - INPUT;
    if (at === scanner.at) return;
    const added = (list: number): number => words[2 * list + 1] - sizes[list];
    const parts = lists
      .slice(0, TEXT)
      .map((at, list) => words.subarray(at / 4, at / 4 + added(list)));
    const text = bytes.subarray(lists[TEXT], lists[TEXT] + added(TEXT));
    // The rest of the file may well be like these lines.
    const more = (1.25 * Math.max(0, scanner.window.unread)) / (at - scanner.at);
    builder.append(parts, text, words[2 * LISTS], more);
    scanner.at = at;
    scanner.line += added(FLAGS) + added(KINDS);
  }
}
