// Loads the WebAssembly modules that scripts/build-engines.mjs compiles.
import { readFileSync } from "node:fs";
import { LimitError } from "./errors.js";

// Node's type package leaves WebAssembly to the DOM library, which has no other use here.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
  Memory: new (pages: { initial: number; maximum?: number }) => Memory;
};

export interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

const compiled = new Map<string, object>();

/** With DRUPE_ASSERT set it is the build that asserts its invariants, which a checkout has. */
export function wasmModule(name: "engine" | "solver" | "text"): object {
  const file = `../../dist/${name}${process.env.DRUPE_ASSERT ? ".debug" : ""}.wasm`;
  const module =
    compiled.get(file) ?? new WebAssembly.Module(readFileSync(new URL(file, import.meta.url)));
  compiled.set(file, module);
  return module;
}

export function instantiate<Exports>(module: object, imports: object): Exports {
  const abort = (_message: number, _file: number, line: number): never => {
    throw new Error(`an invariant of an engine fails, on line ${line} of one of its files`);
  };
  try {
    return new WebAssembly.Instance(module, { env: { abort }, ...imports }).exports as Exports;
  } catch (error) {
    throw withoutAddressSpace(error);
  }
}

/** For a module that imports its memory. */
export function newMemory(mostPages?: number): Memory {
  try {
    return new WebAssembly.Memory({ initial: 1, maximum: mostPages });
  } catch (error) {
    throw withoutAddressSpace(error);
  }
}

/** V8 reserves 10 GB of addresses for each instance, which `ulimit -v` may not allow. */
function withoutAddressSpace(error: unknown): unknown {
  if (!/allocate Wasm memory|could not allocate memory/i.test(String(error))) return error;
  return new LimitError(
    "WebAssembly cannot reserve its address space; under ulimit -v, start Node with --disable-wasm-trap-handler",
  );
}
