// Bundles the command line and the workers. Loading their modules one by one takes several times as
// long as Node's own start.
import { readFileSync } from "node:fs";
import { build } from "esbuild";

const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 200,
};

/** Spares every start two things that take milliseconds to load. */
const quickStart = {
  name: "quick-start",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ importer, kind, path }) => {
      const standIn = (pluginData) => ({
        path: `${kind} ${path}`,
        namespace: "stand-in",
        pluginData,
      });
      // Node's ES module loader, which import() would start.
      if (kind === "dynamic-import") return standIn(`export * from "${path}";`);
      // Commander wants it only for subcommands that are executables of their own.
      if (path === "node:child_process" && /commander.lib/.test(importer)) return standIn("");
    });
    bundler.onLoad({ filter: /./, namespace: "stand-in" }, (args) => ({
      contents: args.pluginData,
    }));
  },
};

await build({
  ...common,
  entryPoints: ["src/check/worker.ts", "src/solve/worker.ts"],
  outdir: "dist",
  format: "esm",
});

const licence = readFileSync("node_modules/commander/LICENSE", "utf8");
await build({
  ...common,
  entryPoints: ["src/cli/start.ts"],
  outfile: "dist/cli/bundle.cjs",
  format: "cjs",
  external: ["cadical-wasm"],
  define: { "import.meta.url": "bundleUrl" },
  banner: {
    js: `/* This file includes commander.\n\n${licence}*/
"use strict";
const bundleUrl = require("node:url").pathToFileURL(__filename).href;`,
  },
  plugins: [quickStart],
});
