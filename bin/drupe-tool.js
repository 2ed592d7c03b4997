#!/usr/bin/env node
// CommonJS (see package.json in this folder), which spares starting Node's module loader.
require("../dist/cli/bundle.cjs");
