// Bundles the workers, and the command line in pieces, so that a command parses only its own code.
// Loading the modules one by one takes several times as long as Node's own start.
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { setFlagsFromString } from "node:v8";
import { compileFunction, Script } from "node:vm";
import { build } from "esbuild";

const FOLDER = "dist/bundle";
const BYTECODE = `${FOLDER}/${process.version}-${process.arch}-${statSync(process.execPath).size}`;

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
    .replaceAll('require("./', 'require("')
    .replaceAll("import.meta.url", 'require("node:url").pathToFileURL(__filename)');
}

/** Gives the function body of each piece, and the pieces that it needs at once, by its name. */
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
  const pieces = new Map();
  for (const { path, text } of outputFiles) {
    const [name, body] = [basename(path), asFunctionBody(text)];
    // Fails on any form of import or export that was left.
    compileFunction(body);
    const needs = metafile.outputs[`${FOLDER}/${name}`].imports
      .filter(({ kind, external }) => kind === "import-statement" && !external)
      .map((each) => basename(each.path));
    pieces.set(name, { body, needs });
  }
  return pieces;
}

/** Writes a file that evaluates to these pieces by name, and the bytecode of all its functions. */
function writePieces(file, names) {
  const method = (name) => `"${name}"(require,importPackage,__filename){${pieces.get(name).body}}`;
  const source = `({${names.map(method).join(",\n")}})`;
  writeFileSync(`${FOLDER}/${file}`, source);
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename: file });
  // V8 refuses bytecode that was saved under other flags.
  setFlagsFromString("--lazy");
  const code = script.createCachedData();
  writeFileSync(`${BYTECODE}/${file}`, Buffer.concat([code, code, Buffer.from(source)]));
}

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(BYTECODE, { recursive: true });
const entryPoints = ["src/cli/start.ts"];
const pieces = await bundle({ entryPoints, splitting: true, external: ["cadical-wasm"] });
// The dozens of pieces that every command needs share a file.
const first = new Set(["start.js"]);
for (const name of first) for (const needed of pieces.get(name).needs) first.add(needed);
writePieces("start.js", [...first]);
for (const name of pieces.keys()) if (!first.has(name)) writePieces(name, [name]);

const workers = await bundle({
  entryPoints: { "check-worker": "src/check/worker.ts", "solve-worker": "src/solve/worker.ts" },
  outExtension: { ".js": ".cjs" },
});
for (const [name, { body }] of workers) writeFileSync(`${FOLDER}/${name}`, body);
const licence = readFileSync("node_modules/commander/LICENSE", "utf8");
writeFileSync(`${FOLDER}/NOTICE`, `These files include commander.\n\n${licence}`);
