// What a verdict trusts is only as small as the imports keep it.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "./docs/pages.js";

/** The code of each source file by its path under src, without comments. */
const SOURCES = new Map(
  readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".ts"))
    .map((path) => {
      const code = readFileSync(join(ROOT, "src", path), "utf8");
      return [path.replaceAll(sep, "/"), code.replace(/^\s*\/\*[\s\S]*?\*\/|(^|\s)\/\/.*$/gm, "")];
    }),
);

/** Static and dynamic imports alike, ours as paths under src. */
function importsOf(file: string): string[] {
  const found = (SOURCES.get(file) ?? "").matchAll(/(?:\bfrom |\bimport[ (]\s*)"([^"\s]+)"[;)]/g);
  return [...found].map(([, name]) =>
    name.startsWith(".") ? posix.join(posix.dirname(file), name).replace(/\.js$/, ".ts") : name,
  );
}

const filesIn = (pattern: RegExp): string[] => [...SOURCES.keys()].filter((f) => pattern.test(f));

function importsBeyond(files: RegExp, allowed: RegExp): string[] {
  return filesIn(files).flatMap((file) =>
    importsOf(file)
      .filter((name) => !allowed.test(name))
      .map((name) => `${file} imports ${name}`),
  );
}

function uses(files: RegExp, forbidden: RegExp): string[] {
  return filesIn(files).flatMap((file) =>
    (SOURCES.get(file)?.match(forbidden) ?? []).map((found) => `${file} uses ${found}`),
  );
}

describe("the layers", () => {
  it("are seen by this test", () => {
    expect(importsOf("check/check.ts")).toContain("model/errors.ts");
    expect(importsOf("check/team.ts")).toContain("node:worker_threads");
    expect(uses(/^cli\//, /\bprocess\./g)).not.toEqual([]);
  });

  it("let the checker import only the model and Node", () => {
    expect(importsBeyond(/^check\//, /^(check\/|model\/|node:)/)).toEqual([]);
  });

  it("keep the model to itself, without input or output", () => {
    expect(importsBeyond(/^model\//, /^model\//)).toEqual([]);
    expect(uses(/^model\//, /\b(process\.\w|fetch\(|require\()/g)).toEqual([]);
  });

  it("keep the solver apart from the checker, also by way of other files", () => {
    const reached = new Set(filesIn(/^solve\/(?!check-model\.ts)/));
    for (const file of reached) for (const name of importsOf(file)) reached.add(name);
    expect([...reached].filter((file) => file.startsWith("check/"))).toEqual([]);
    const forModels = importsOf("solve/check-model.ts").filter((name) => name.startsWith("check/"));
    expect(forModels).toEqual(["check/check.ts"]);
  });

  it("let only the command line print, exit or handle signals", () => {
    const effects =
      /\bconsole\.\w+|\bprocess\.(stdout|stderr|exit|exitCode|abort|kill|emitWarning|on|once)\b/g;
    expect(uses(/^(?!cli\/)/, effects)).toEqual([]);
    expect(importsBeyond(/^(?!cli\/)/, /^(?!cli\/|commander$|node:(process|console)$)/)).toEqual(
      [],
    );
  });
});
