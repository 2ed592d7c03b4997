import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { describe, expect, it } from "vitest";
import { Judge } from "../../src/check/answers/judge.js";
import { certify, check, checkEvidence, programToString, readProgram } from "../../src/index.js";
import { cli, read, useScratchFolder, write } from "../cli/support.js";
import { failure } from "../io/support.js";
import { KINDS, randomClaim } from "./claims.js";

useScratchFolder();

const PROGRAM = "a; b. a :- b. b :- a. {c; h}. #show a/0. #show c/0.";
const SAID =
  "Answer: 1\na\nAnswer: 2\na\nAnswer: 3\na c\nAnswer: 4\na c\nSATISFIABLE\nModels : 4\n";
const keep = (output = "ev") => certify({ text: PROGRAM }, { claim: { text: SAID }, output });
const verdict = () =>
  checkEvidence("ev").then(
    ({ verdict }) => verdict,
    ({ name }) => name,
  );

/** Changes the manifest, and brings its hashes up to date, as anyone can. */
function reseal(change = (_manifest) => {}): void {
  const manifest = JSON.parse(read("ev/manifest.json"));
  for (const name of fs.readdirSync("ev")) {
    manifest.sha256[name] = createHash("sha256")
      .update(fs.readFileSync(`ev/${name}`))
      .digest("hex");
  }
  change(manifest);
  write("ev/manifest.json", JSON.stringify(manifest));
}

it.each(KINDS)(
  "a folder for %s verifies its claim, and no false one in its place",
  async (kind) => {
    for (let seed = 0; seed < 30; seed++) {
      const { program, project, text } = randomClaim(seed, kind, false);
      const made = await certify(program, { claim: { text }, project, output: "ev" });
      expect(await checkEvidence("ev")).toMatchObject({ verdict: "verified", claim: made.claim });
      const other = randomClaim(seed, kind, true);
      if (other.holds) continue;
      write("ev/claim.txt", other.text);
      write("ev/program.aspif", await programToString(other.program));
      reseal();
      expect(await verdict(), `seed ${seed}`).toBe("not-verified");
    }
  },
);

it.each([
  ["a. {b}.", "answers"],
  [":- not a.", "unsatisfiable"],
  ["1 {a; h; g} 2. :~ a. [2] :~ h. [-1] :~ g. [1@1] #show a/0.", "optimum"],
])("our own result for %s is kept as a claim", async (text, kind) => {
  write("p.lp", text);
  const { out } = await cli("certify p.lp -o ev");
  expect([read("ev/claim.txt"), read("ev/program.lp")]).toEqual([out, text]);
  const report = JSON.parse((await cli("check ev --json")).out);
  expect(report).toMatchObject({ exitCode: 0, verdict: "verified", result: { claim: { kind } } });
  if (kind === "unsatisfiable")
    expect((await check("p.lp", "ev/1-refutation.drupe")).verdict).toBe("verified");
});

describe("tampering", () => {
  it("with any file, or leaving one out, is noticed", async () => {
    await keep();
    const files = fs.readdirSync("ev").filter((name) => name !== "manifest.json");
    expect(files).toEqual(expect.arrayContaining(["1-minimality.drupe", "2-completeness.drupe"]));
    for (const name of files) {
      const text = read(`ev/${name}`);
      write(`ev/${name}`, `${text}\n`);
      expect(await verdict()).toBe("not-verified");
      fs.rmSync(`ev/${name}`);
      expect(await verdict()).toBe("not-verified");
      write("outside", text);
      fs.symlinkSync("../outside", `ev/${name}`);
      expect(await verdict()).toBe("not-verified");
      fs.rmSync(`ev/${name}`);
      write(`ev/${name}`, text);
    }
    expect(await verdict()).toBe("verified");
  });

  const edit = (name: string, from: string | RegExp, to: string) => () =>
    write(`ev/${name}`, read(`ev/${name}`).replace(from, to));

  it.each([
    ["an emptied proof", edit("2-completeness.drupe", /.*/s, ""), undefined],
    ["a proof that is left out", undefined, (m) => m.proofs.shift()],
    ["a lost answer set", edit("answer-sets.txt", /drupe-model 1\n.*\n$/, ""), undefined],
    ["one answer set twice", edit("answer-sets.txt", /^(.*\n.*\n).*\n.*\n/, "$1$1"), undefined],
    ["a set that is no answer set", edit("answer-sets.txt", "1 2", "1"), undefined],
    ["another program", edit("program.lp", "{c; h}", "{c; h; g}"), undefined],
    ["a second program", () => write("ev/program.sm", "0"), undefined],
    ["another kind", undefined, (m) => Object.assign(m, { kind: "optimum" })],
    ["another flag", undefined, (m) => Object.assign(m.options, { project: true })],
  ])("is not hidden by new hashes: %s", async (_, changeFiles, changeManifest) => {
    await keep();
    changeFiles?.();
    reseal(changeManifest);
    expect(await verdict()).toBe("not-verified");
  });

  it("is rejected with a code of its own when a file is damaged", async () => {
    await keep();
    write("ev/claim.txt", "UNSATISFIABLE\n");
    expect((await checkEvidence("ev")).rejection?.code).toBe("bad-evidence");
  });

  it("cannot make one answer set serve an answer too many", async () => {
    await keep();
    edit("claim.txt", "SATISFIABLE\nModels : 4", "Answer: 5\na c\nSATISFIABLE\nModels : 5")();
    edit("answer-sets.txt", /drupe-model 1\n.*\n$/, "$&$&")();
    reseal();
    expect(await verdict()).toBe("not-verified");
  });

  it("cannot pass a proof off as one for another program", async () => {
    const text = ":- not a.";
    await certify({ text }, { output: "ev" });
    const program = await readProgram({ text: `{a}. ${text}` });
    write("ev/program.lp", `{a}. ${text}`);
    let refutes = "";
    const spy = {
      async attempt({ digest }) {
        refutes = digest;
        return { end: async () => [1] };
      },
    };
    await new Judge(program, spy, {}).refute(program, "refutation");
    reseal((manifest) => Object.assign(manifest.proofs[0], { refutes }));
    expect((await checkEvidence("ev")).rejection?.code).toBe("not-rup");
  });

  it.each([
    [
      (m) => Object.assign(m, { program: "../p.lp" }),
      "not the name of such a file inside the folder",
    ],
    [
      (m) => Object.assign(m.proofs[0], { file: "/proof.drupe" }),
      "not the name of such a file inside",
    ],
    [(m) => Object.assign(m, { program: "claim.txt" }), "not the name of such a file inside"],
    [(m) => Object.assign(m, { version: 2 }), "only version 1"],
    [(m) => Object.assign(m, { proofs: [null] }), "damaged"],
    [(m) => Object.assign(m.options, { signal: 1 }), 'the option "signal"'],
  ])("a bad manifest is refused: %#", async (change, message) => {
    await keep();
    reseal(change);
    expect(await failure(checkEvidence("ev"))).toMatch(new RegExp(`^InputError .*${message}`));
  });
});

describe("the folder", () => {
  const here = () => fs.readdirSync(".").filter((name) => name !== "samples");

  it("replaces an empty one or an earlier one, whole", async () => {
    fs.mkdirSync("ev");
    await keep();
    await certify({ text: "a." }, { output: "ev/" });
    expect(fs.readdirSync("ev").sort()).toEqual([
      "answer-sets.txt",
      "claim.txt",
      "manifest.json",
      "program.lp",
    ]);
    expect(here()).toEqual(["ev"]);
  });

  it("replaces nothing else", async () => {
    await keep();
    write("ev/notes.txt", "mine");
    expect(await failure(keep())).toContain("OutputError ev: the folder holds notes.txt");
    expect(await failure(keep("ev/notes.txt"))).toContain("this is a file");
    expect(await failure(keep("no/such"))).toContain("does not exist");
    expect(read("ev/notes.txt")).toBe("mine");
  });

  it("stays as it was after a false claim or an error", async () => {
    await keep();
    const before = read("ev/manifest.json");
    const refuted = await certify(
      { text: "a." },
      { claim: { text: "UNSATISFIABLE\n" }, output: "ev" },
    );
    expect(refuted.verdict).toBe("not-verified");
    expect(await failure(certify({ text: "a." }, { claim: "missing", output: "ev" }))).toContain(
      "InputError",
    );
    expect([read("ev/manifest.json"), here()]).toEqual([before, ["ev"]]);
  });

  it("is told from other folders, and takes no options of a proof", async () => {
    await keep();
    expect((await cli("check ev --backward")).code).toBe(2);
    expect(await cli("check samples")).toMatchObject({
      code: 2,
      err: expect.stringContaining("certify did not write"),
    });
  });
});
