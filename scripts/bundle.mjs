// Bundles the command line and the worker, after tsc. Loading their modules one by one takes
// several times as long as Node's own start. src/cli/launch.cts is the other half.
import { createHash } from "node:crypto";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { Writable } from "node:stream";
import { build } from "esbuild";
import launch from "../dist/cli/launch.cjs";

/** What these compile goes into the cache. */
const REHEARSALS = [
  "check samples/paper.sm samples/paper.drupe",
  "check samples/pigeons-card-5.sm samples/pigeons-card-5.log",
  "trim samples/petersen-11.sm samples/petersen-11.log",
  "convert samples/pigeons-card-5.sm samples/pigeons-card-5.log --trim",
  "to-dimacs samples/paper.sm samples/paper.drupe --trim",
  "normalize samples/petersen-11.sm",
];

/** Stand-ins for modules of Node that take milliseconds to load, by who asks for them. */
const STAND_INS = [
  // Only for subcommands that are executables of their own.
  { name: "node:child_process", importer: /commander.lib/, contents: "" },
  {
    name: "node:module",
    importer: /\.ts$/,
    contents: "export const createRequire = () => require;",
  },
];

const standIns = {
  name: "stand-ins",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ importer, path }) => {
      const found = STAND_INS.find((each) => each.name === path && each.importer.test(importer));
      return found && { path, namespace: "stand-in", pluginData: found.contents };
    });
    bundler.onLoad({ filter: /./, namespace: "stand-in" }, (args) => ({
      contents: args.pluginData,
    }));
  },
};

async function bundle(entry, options) {
  const common = { bundle: true, write: false, platform: "node", target: "node20" };
  const small = { minifySyntax: true, minifyWhitespace: true, lineLimit: 200 };
  const { outputFiles } = await build({ entryPoints: [entry], ...common, ...small, ...options });
  return outputFiles[0].text;
}

/** A command that is running meanwhile never sees half a file. */
function replace(path, content) {
  writeFileSync(`${path}.${process.pid}`, content);
  renameSync(`${path}.${process.pid}`, path);
}

replace("dist/check/worker.js", await bundle("src/check/worker.ts", { format: "esm" }));

const code = await bundle("src/cli/start.ts", {
  format: "cjs",
  external: ["zod", "cadical-wasm"],
  define: { "import.meta.url": "bundleUrl" },
  plugins: [standIns],
});
// A script that comes from a cache cannot use import(), so the launcher lends it its own.
const body = code
  .replaceAll(/\bimport\(\s*("node:\w+")\s*\)/g, "Promise.resolve(require($1))")
  .replaceAll(/\bimport\((?=\s*")/g, "importModule(");
const licence = readFileSync("node_modules/commander/LICENSE", "utf8");
const source = `/* This file includes commander.\n\n${licence}*/
(function (require, importModule, bundleUrl) {
"use strict";
const module = {};
${body}
return module.exports;
})
`;
replace("dist/cli/bundle.js", `// ${createHash("sha256").update(source).digest("hex")}\n${source}`);

const { main, cache } = launch.load();
const silent = { write() {}, columns() {} };
const stdout = new Writable({ write: (_chunk, _encoding, done) => done() });
for (const line of REHEARSALS) {
  await main(line.split(" "), { out: silent, err: silent, stdin: "-", stdout, env: {} });
}
replace("dist/cli/bundle.cache", cache());
