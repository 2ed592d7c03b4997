// asp-verifier.py judges our wasp logs. Where it rejects one, a fault of its own must be the reason.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { convert, readProgram, readProof, writeProgram, writeProof } from "../../src/index.js";
import { corpusPairs, findTool, lacks, runTool } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "drupe-verifier-"));
afterAll(() => rmSync(folder, { recursive: true }));
const [sm, log, script] = ["sm", "log", "mended.py"].map((name) => join(folder, name));

/** For each fault of that checker, Python that takes it away and changes nothing else. */
const MENDS = {
  "it forgets a loop nogood that arrives violated": `
unmended_add = addAndAttachClause
def addAndAttachClause(literals):
    global box_in_trail
    unmended_add(literals)
    box_in_trail = box_in_trail or box_derived
`,
  "it unassigns a top-level literal that a lemma has": `
unmended_propagate = propagate
def propagate(assumed=[]):
    return unmended_propagate([each for each in assumed if not isTrue(each)])
`,
};

function accepts(...mends: string[]) {
  const source = readFileSync(findTool("asp-verifier.py") as string, "utf8");
  writeFileSync(script, source.replace(/^if __name__/m, `${mends.join("")}\n$&`));
  const { stdout, stderr } = runTool("python3", [script, sm, log]);
  return stdout.includes("PROOF VERIFIED") || stderr;
}

describe.skipIf(lacks("the authors' checker", "asp-verifier.py", "python3"))(
  "the authors' checker",
  () => {
    it.each(corpusPairs("full", "logs", "wasp-suite"))(
      "accepts $name as a wasp log",
      async (pair) => {
        const [program, proof] = [await readProgram(pair.program), await readProof(pair.proof)];
        const full = await convert(program, proof);
        for (const trim of [false, true]) {
          const wasp = await convert(program, full.proof, { to: "wasp", trim });
          await writeProgram(wasp.program, sm);
          await writeProof(wasp.proof, log);
          const verdict = accepts();
          if (/^[68] /m.test(readFileSync(sm, "utf8").split(/^0$/m)[0])) {
            expect(verdict).toMatch(/Minimize rules are not|Cannot handle rule 8/);
          } else if (verdict !== true) {
            expect(verdict).toContain("is not unit entailed");
            expect(accepts(...Object.values(MENDS))).toBe(true);
          }
        }
      },
    );
  },
);
