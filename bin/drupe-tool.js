#!/usr/bin/env node
// Runs the pieces that scripts/bundle.mjs makes, in a fraction of the time that Node's loaders take.
// CommonJS (see package.json in this folder), which spares starting the loader of ES modules.
const { readFileSync, statSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const FOLDER = join(__dirname, "../dist/bundle/");
/** The bytecode of each file, for the very Node that built it. Any other compiles the source. */
const BYTECODE = `${FOLDER}${process.version}-${process.arch}-${statSync(process.execPath).size}/`;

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
    const source = readFileSync(filename);
    const script = new Script(`${source}`, { filename, cachedData: bytecodeOf(name, source) });
    Object.assign(pieces, script.runInThisContext());
  }
  return pieces[name](load, (specifier) => import(specifier), filename);
}

/**
 * V8 would run damaged bytecode, or that of another source of the same length. So a file holds the
 * bytecode twice and then its source, since comparing takes a fraction of the time of a checksum.
 */
function bytecodeOf(name, source) {
  try {
    const saved = readFileSync(BYTECODE + name);
    const size = (saved.length - source.length) >> 1;
    const [code, copy] = [saved.subarray(0, size), saved.subarray(size, 2 * size)];
    return code.equals(copy) && source.equals(saved.subarray(2 * size)) ? code : undefined;
  } catch {
    return undefined;
  }
}

load("start.js");
