// Loads the command line from the bundle that scripts/bundle.mjs makes. Compiling it would take
// about as long as Node's own start, so V8's bytecode is kept beside it. A Node of another version
// refuses that bytecode and compiles the source.
import fs = require("node:fs");
import url = require("node:url");
import vm = require("node:vm");

type Bundle = typeof import("./start.js", { with: { "resolution-mode": "import" }});

const BUNDLE = `${__dirname}/bundle.js`;
const CACHE = `${__dirname}/bundle.cache`;
/** For stack traces. The bytecode records it, so a full path would name the machine that built it. */
const NAME = "drupe-tool/dist/cli/bundle.js";

/** V8 matches bytecode to its source by length alone, so both files start with the same hash. */
function cacheFor(stamp: string): Buffer | undefined {
  try {
    const cache = fs.readFileSync(CACHE);
    const matches = cache.toString("latin1", 0, stamp.length) === stamp;
    return matches ? cache.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

/** `cache` gives the content for the cache file, with all that has been compiled by then. */
function load(): Bundle & { isFromCache: boolean; cache(): Buffer } {
  const source = fs.readFileSync(BUNDLE, "utf8");
  const stamp = source.slice(0, source.indexOf("\n"));
  const script = new vm.Script(source, { filename: NAME, cachedData: cacheFor(stamp) });
  const importModule = (name: string): Promise<unknown> => import(name);
  const bundle = script.runInThisContext()(require, importModule, url.pathToFileURL(BUNDLE).href);
  return {
    ...bundle,
    isFromCache: script.cachedDataRejected === false,
    cache: () => Buffer.concat([Buffer.from(stamp), script.createCachedData()]),
  };
}

export = { load };
