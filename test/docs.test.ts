import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { describe, expect, it } from "vitest";
import { matches, refreshed } from "./docs/compare.js";
import { blocksOf, examplesOf, linesOf, PAGES, ROOT } from "./docs/pages.js";
import { describeExamples } from "./docs/suite.js";

for (const page of PAGES) {
  const examples = examplesOf(linesOf(page)).filter(({ needs }) => needs.length === 0);
  describeExamples(page, examples);
}

function proseOf(page: string): string[] {
  const lines = linesOf(page);
  for (const { start, lines: code } of blocksOf(lines)) lines.fill("", start, start + code.length);
  return lines;
}

/** As GitHub makes them from the headings. */
function anchorsOf(page: string): string[] {
  return proseOf(page)
    .filter((line) => /^#+ /.test(line))
    .map((line) =>
      line
        .toLowerCase()
        .replace(/^#+ |[^\p{L}\p{N} _-]/gu, "")
        .replaceAll(" ", "-"),
    );
}

function linksOf(page: string): string[] {
  const prose = proseOf(page)
    .join("\n")
    .replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\((?!\w+:)([^)\s]+)\)/g)].map(([, link]) => link);
}

describe("the links", () => {
  it.each([...PAGES, "samples/README.md"])("of %s resolve", (page) => {
    const broken = linksOf(page).filter((link) => {
      const [path, anchor] = link.split("#");
      const target = path ? posix.join(posix.dirname(page), path) : page;
      if (!existsSync(join(ROOT, target))) return true;
      return anchor !== undefined && !anchorsOf(target).includes(anchor);
    });
    expect(broken).toEqual([]);
  });

  it("of the README reach every page", () => {
    expect(["README.md", ...linksOf("README.md")]).toEqual(expect.arrayContaining(PAGES));
  });
});

describe("the test of the examples", () => {
  it.each([
    ["a 1\n...\nz", "a 1\nb\nc\nz\n", true],
    ["a 1\n...\nz", "a 1\nz\n", true],
    ["a ... z", "a (b) z\n", true],
    ['took 1.5 s, "seconds": 0.2', 'took 12 s, "seconds": 1e-3\n', true],
    ["a ... z", "a\nz\n", false],
    ["a 1", "a 12\n", false],
    ["s VERIFIED", "s NOT VERIFIED\n", false],
    ["", "error\n", false],
  ])("compares %j with %j", (shown, actual, expected) => {
    expect(matches(shown, actual)).toBe(expected);
  });

  it("keeps the elisions when it refreshes numbers", () => {
    expect(refreshed("a   99 ...\n...\nz 1", "a  100 b\nc\nz 2\n")).toBe("a  100 ...\n...\nz 2\n");
    expect(refreshed("old\n...", "new\nlines\n")).toBe("new\nlines\n");
  });

  it("finds the examples and what they need", () => {
    const page = [
      ...["```console", "$ drupe-tool convert p l \\", "  --to wasp", "done", "```"],
      ...["```sh", "gringo a.lp | wasp", "```"],
      ...["<!-- not run: it takes a day -->", "```sh", "sleep 1d", "```"],
    ];
    expect(examplesOf(page)).toMatchObject([
      { line: 1, needs: [], parts: [{ shown: { start: 3, lines: ["done"] } }] },
      { line: 6, needs: ["gringo", "wasp"] },
    ]);
  });
});
