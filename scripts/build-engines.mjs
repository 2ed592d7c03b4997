// Compiles each AssemblyScript module that has changed: for use, and with its assertions on.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const ENGINES = {
  engine: ["src/kernel/rup/engine"],
  solver: ["src/solve/engine"],
  text: ["src/io/engine", "--importMemory"],
};
const BUILDS = { "": ["-O3", "--noAssert", "--use", "abort="], ".debug": ["-O1"] };

mkdirSync("dist", { recursive: true });
for (const [name, [folder, ...own]] of Object.entries(ENGINES)) {
  const sources = readdirSync(folder).map((file) => readFileSync(`${folder}/${file}`, "utf8"));
  for (const [suffix, flags] of Object.entries(BUILDS)) {
    const output = `dist/${name}${suffix}.wasm`;
    const args = [`${folder}/index.ts`, "--outFile", output, "--runtime", "stub", ...own, ...flags];
    const stamp = () =>
      createHash("sha256").update([args, sources].join()).update(readFileSync(output)).digest();
    const stampFile = `${output}.stamp`;
    const isBuilt = existsSync(output) && existsSync(stampFile);
    if (isBuilt && stamp().equals(readFileSync(stampFile))) continue;
    const { main } = await import("assemblyscript/asc");
    const { error } = await main([...args, "--disableWarning", "201"], { stderr: process.stderr });
    if (error) process.exit(1);
    writeFileSync(stampFile, stamp());
  }
}
