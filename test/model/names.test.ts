import { expect, it } from "vitest";
import { readModel } from "../../src/io/answers/model-file.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { decodeLosslessly } from "../../src/model/names.js";
import { checkModel } from "../../src/tasks/answers/judge-model.js";

const latin1 = (text: string) => Buffer.from(text, "latin1");

it("decodes UTF-8, and keeps stray bytes apart", () => {
  expect(decodeLosslessly(Buffer.concat([Buffer.from("é€😀"), latin1("\xe9\xed\xa0")]))).toBe(
    "é€😀\udce9\udced\udca0",
  );
});

it("tells Latin-1 names apart in a printed answer", async () => {
  const program = await readProgram(latin1("1 2 0 0\n0\n2 a\xe9\n3 a\xe8\n0\nB+\n0\nB-\n0\n1\n"));
  const verdictOn = async (name: string) =>
    (await checkModel(program, await readModel(latin1(`Answer: 1\n${name}\n`)))).verdict;
  expect(await verdictOn("a\xe9")).toBe("verified");
  expect(await verdictOn("a\xe8")).toBe("not-verified");
});
