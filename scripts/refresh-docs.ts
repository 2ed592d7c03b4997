// Runs the manual's examples and writes what they print back into it. Read the diff afterwards.
// Usage: npm run docs:refresh [-- PAGE...]
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { matches, refreshed } from "../test/docs/compare.js";
import { examplesOf, linesOf, PAGES, ROOT } from "../test/docs/pages.js";
import { Workspace } from "../test/docs/run.js";
import { lacks } from "../test/outside/support.js";

const chosen = process.argv.slice(2);
for (const page of chosen.length > 0 ? chosen : PAGES) {
  const lines = linesOf(page);
  const workspace = new Workspace();
  try {
    const stale = examplesOf(lines)
      .filter(({ line, needs }) => !lacks(`${page}:${line}`, ...needs))
      .flatMap((example) => workspace.run(example))
      .filter(({ shown, actual }) => !matches(shown.lines.join("\n"), actual));
    // From the end, so that the earlier line numbers stay true.
    for (const { shown, actual } of stale.reverse()) {
      const fresh = refreshed(shown.lines.join("\n"), actual).split("\n").slice(0, -1);
      const words = (text: readonly string[]): string => text.join().replace(/[\d ]/g, "");
      if (words(fresh) !== words(shown.lines)) {
        console.log(`${page}:${shown.start}: more than numbers changed, so read this one`);
      }
      lines.splice(shown.start, shown.lines.length, ...fresh);
    }
    if (stale.length > 0) writeFileSync(join(ROOT, page), lines.join("\n"));
    console.log(`${page}: ${stale.length} refreshed`);
  } finally {
    workspace.remove();
  }
}
