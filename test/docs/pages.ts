// The manual as data: its pages, and the examples in them.
//
// - A `console` block is a session: commands after `$ `, each followed by what it prints.
// - A `js` block is a module, and an `output` block right after it is what it prints.
// - An `sh` block is a script, whose commands must succeed.
// - `<!-- not run: why -->` on the line before a block leaves it out. So does a call of npm or npx,
//   which needs a checkout.
// - `<!-- needs: gringo -->` there names a program that the commands run without showing it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export interface Block {
  readonly language: string;
  /** The index in the page of the first line inside the fences. */
  readonly start: number;
  readonly lines: readonly string[];
}

/** Lines of a page that show what something prints. */
export interface Shown {
  readonly start: number;
  readonly lines: readonly string[];
}

export interface Example {
  readonly language: "console" | "sh" | "js";
  /** Of the opening fence, counted from 1. */
  readonly line: number;
  readonly parts: readonly { readonly code: string; readonly shown?: Shown }[];
  /** The programs it calls that come with neither Node nor a shell. */
  readonly needs: readonly string[];
}

const OUTSIDE_TOOLS = [
  ...["gringo", "clasp", "clingo", "lpconvert", "wasp", "asp-verifier.py"],
  ...["drat-trim", "cake_lpr", "cadical", "dot", "xz", "bzip2", "zstd", "jq", "parallel"],
];

export function linesOf(page: string): string[] {
  return readFileSync(join(ROOT, page), "utf8").split(/\r?\n/);
}

export function blocksOf(lines: readonly string[]): Block[] {
  const blocks: Block[] = [];
  for (let at = 0; at < lines.length; at++) {
    const language = /^```(\S*)/.exec(lines[at])?.[1];
    if (language === undefined) continue;
    const start = at + 1;
    at = lines.indexOf("```", start);
    if (at < 0) throw new Error(`the block at line ${start} is never closed`);
    blocks.push({ language, start, lines: lines.slice(start, at) });
  }
  return blocks;
}

export function examplesOf(lines: readonly string[]): Example[] {
  return blocksOf(lines).flatMap((block, index, blocks): Example[] => {
    const { language, start: line } = block;
    if (lines[line - 2]?.startsWith("<!-- not run")) return [];
    const code = block.lines.join("\n");
    if (language === "js") {
      const shown = blocks[index + 1]?.language === "output" ? blocks[index + 1] : undefined;
      return [{ language, line, parts: [{ code, shown }], needs: [] }];
    }
    if (language !== "console" && language !== "sh") return [];
    const parts = language === "sh" ? [{ code }] : commandsOf(block);
    const unseen = /^<!-- needs: (\S+) -->/.exec(lines[line - 2] ?? "")?.slice(1) ?? [];
    const called = [...parts.flatMap((part) => programsIn(part.code)), ...unseen];
    if (called.includes("npm") || called.includes("npx")) return [];
    return [{ language, line, parts, needs: OUTSIDE_TOOLS.filter((t) => called.includes(t)) }];
  });
}

function commandsOf({ start, lines }: Block): Example["parts"] {
  const parts: { code: string; shown: Shown }[] = [];
  for (let at = 0; at < lines.length; ) {
    if (!lines[at].startsWith("$ ")) throw new Error(`line ${start + at + 1} must start with "$ "`);
    let code = lines[at++].slice(2);
    while (/[\\|]$/.test(code) && at < lines.length) code += `\n${lines[at++]}`;
    const first = at;
    while (at < lines.length && !lines[at].startsWith("$ ")) at++;
    parts.push({ code, shown: { start: start + first, lines: lines.slice(first, at) } });
  }
  return parts;
}

/** The first word of each command, so that `--to wasp` is not taken for a call of wasp. */
function programsIn(script: string): string[] {
  const calls = script.replaceAll("\\\n", " ").matchAll(/(?:^|[|;&(]|\bdo )\s*([\w.-]+)/gm);
  return [...calls].map(([, name]) => name);
}
