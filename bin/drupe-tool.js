#!/usr/bin/env node
// Runs the pieces that scripts/bundle.mjs makes, in a fraction of the time that Node's loaders take.
// CommonJS (see package.json in this folder), which spares starting the loader of ES modules.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { compileFunction } = require("node:vm");

const loaded = new Map();

function load(name) {
  if (name.startsWith("node:")) return require(name);
  if (!loaded.has(name)) {
    const filename = join(__dirname, "../dist/bundle", name);
    const parameters = ["require", "importPackage", "__filename"];
    const run = compileFunction(readFileSync(filename, "utf8"), parameters, { filename });
    const importPackage = (name) => import(name);
    loaded.set(name, run(load, importPackage, filename));
  }
  return loaded.get(name);
}

load("./start.js");
