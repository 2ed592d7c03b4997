import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { lacks } from "../outside/support.js";
import { refreshed, tidy } from "./compare.js";
import type { Example } from "./pages.js";
import { Workspace } from "./run.js";

/** One test for each example. They share a folder, so that one can use the files of another. */
export function describeExamples(page: string, examples: readonly Example[]): void {
  if (examples.length === 0) return;
  describe(`the examples of ${page}`, () => {
    let workspace: Workspace;
    beforeAll(() => {
      workspace = new Workspace();
    });
    afterAll(() => workspace.remove());
    for (const example of examples) {
      const place = `${page}:${example.line}`;
      it.skipIf(lacks(place, "bash", ...example.needs))(place, () => {
        for (const { code, shown, actual } of workspace.run(example)) {
          const text = shown.lines.join("\n");
          const advice = `${code}\nIf the new output is right, run: npm run docs:refresh`;
          expect(refreshed(text, actual), advice).toBe(tidy(text));
        }
      });
    }
  });
}
