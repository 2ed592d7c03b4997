// Bundles the workers, and the command line in pieces, so that a command parses only its own code.
// Loading the modules one by one takes several times as long as Node's own start.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { compileFunction } from "node:vm";
import { build } from "esbuild";

const FOLDER = "dist/bundle";

/** Spares every start some of Node's modules, which take milliseconds to load. */
const standIns = {
  name: "stand-ins",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ importer, path }) => {
      const standIn = (pluginData) => ({ path, namespace: "stand-in", pluginData });
      if (path === "node:module") return standIn("export const createRequire = () => require;");
      if (path === "node:process") return standIn("module.exports = process;");
      // Commander wants it only for subcommands that are executables of their own.
      if (path === "node:child_process" && /commander.lib/.test(importer)) return standIn("");
    });
    bundler.onLoad({ filter: /./, namespace: "stand-in" }, (args) => ({
      contents: args.pluginData,
    }));
  },
};

/**
 * esbuild splits only ES modules. This makes one the body of a function, as bin/drupe-tool.js runs
 * it. Imports become constants, which V8 folds into hot code.
 */
function asFunctionBody(module) {
  const imported = (list) => list.replaceAll(" as ", ":");
  const exported = (list) => list.replace(/([\w$]+) as ([\w$]+)/g, "$2:$1");
  return `"use strict";${module}`
    .replace(/\bimport\{(.*?)\}from(".*?")/g, (_, a, b) => `const{${imported(a)}}=require(${b})`)
    .replace(/\bimport ?(?:\*as )?([\w$]+) from(".*?")/g, "const $1=require($2)")
    .replace(/\bimport(".*?")/g, "require($1)")
    .replace(/\bimport\(("(?:\.\/|node:).*?")\)/g, "(async()=>require($1))()")
    .replace(/\bimport\("/g, 'importPackage("')
    .replace(/\bexport\{(.*?)\}/, (_, list) => `return{${exported(list)}}`)
    .replaceAll("import.meta.url", 'require("node:url").pathToFileURL(__filename)');
}

async function bundle(options) {
  const { outputFiles, metafile } = await build({
    bundle: true,
    platform: "node",
    target: "node20",
    format: "esm",
    minifySyntax: true,
    minifyWhitespace: true,
    outdir: FOLDER,
    write: false,
    metafile: true,
    plugins: [standIns],
    ...options,
  });
  // An importer would not see it change.
  for (const file of Object.keys(metafile.inputs).filter((name) => name.startsWith("src/"))) {
    if (/^export let/m.test(readFileSync(file, "utf8"))) throw Error(`${file} exports a variable`);
  }
  for (const { path, text } of outputFiles) {
    const body = asFunctionBody(text);
    // Fails on any form of import or export that was left.
    compileFunction(body);
    writeFileSync(path, body);
  }
}

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER, { recursive: true });
await bundle({ entryPoints: ["src/cli/start.ts"], splitting: true, external: ["cadical-wasm"] });
await bundle({
  entryPoints: { "check-worker": "src/check/worker.ts", "solve-worker": "src/solve/worker.ts" },
  outExtension: { ".js": ".cjs" },
});
const licence = readFileSync("node_modules/commander/LICENSE", "utf8");
writeFileSync(`${FOLDER}/NOTICE`, `These files include commander.\n\n${licence}`);
