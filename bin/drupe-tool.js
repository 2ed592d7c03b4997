#!/usr/bin/env node
// Runs the pieces that scripts/bundle.mjs makes, in a fraction of the time that Node's loaders take.
// CommonJS (see package.json in this folder), which spares starting the loader of ES modules.
const { existsSync, readFileSync, statSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const FOLDER = join(__dirname, "../dist/bundle/");
/** The bytecode of each file, for the very Node that built it. Any other compiles the source. */
const BYTECODE = `${FOLDER}${process.version}-${process.arch}-${statSync(process.execPath).size}/`;
const hasBytecode = existsSync(BYTECODE);

/** By name: the function that makes a piece, and what that has returned. */
const pieces = {};
const loaded = new Map();

function load(name) {
  if (!loaded.has(name)) loaded.set(name, name.startsWith("node:") ? require(name) : run(name));
  return loaded.get(name);
}

function run(name) {
  const filename = FOLDER + name;
  if (!pieces[name]) {
    const cachedData = hasBytecode ? readFileSync(BYTECODE + name) : undefined;
    const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });
    Object.assign(pieces, script.runInThisContext());
  }
  return pieces[name](load, (specifier) => import(specifier), filename);
}

load("start.js");
