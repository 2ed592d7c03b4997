import { expect, it } from "vitest";
import { readProgram } from "../../src/io/programs/read-program.js";
import { checkModel } from "../../src/library/check-model.js";
import { decodeLosslessly, Names } from "../../src/model/names.js";

const latin1 = (text: string) => Buffer.from(text, "latin1");

it("decodes UTF-8, and keeps stray bytes apart", () => {
  expect(decodeLosslessly(Buffer.concat([Buffer.from("é€😀"), latin1("\xe9\xed\xa0")]))).toBe(
    "é€😀\udce9\udced\udca0",
  );
});

it("tells Latin-1 names apart in a printed answer", async () => {
  const program = await readProgram(latin1("1 2 0 0\n0\n2 a\xe9\n3 a\xe8\n0\nB+\n0\nB-\n0\n1\n"));
  const verdictOn = async (name: string) =>
    (await checkModel(program, latin1(`Answer: 1\n${name}\n`))).verdict;
  expect(await verdictOn("a\xe9")).toBe("verified");
  expect(await verdictOn("a\xe8")).toBe("not-verified");
});

it("spells a name on one line, without control bytes", async () => {
  const program = await readProgram(latin1("asp 1 0 0\n4 6 a\n\x1b[\xe9\x7f 1 1\n0\n"));
  expect(new Names(program).literal(-1)).toBe("not a\\x0a\\x1b[\\xe9\\x7f");
});
