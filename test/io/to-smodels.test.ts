import { expect, test } from "vitest";
import { programToString } from "../../src/io/programs/write-program.js";
import { fitsSmodels } from "../../src/transforms/programs/to-smodels.js";
import { answerSetsBySearch, canonical, projected } from "../oracles/answer-sets.js";
import { randomProgram } from "../oracles/random.js";
import { ASPIF } from "./examples.js";
import { program, toSmodels } from "./support.js";

test("answer sets correspond one for one, also after writing and reading", async () => {
  for (let seed = 0; seed < 300; seed++) {
    const original = randomProgram(seed, { inconsistent: 0.2, sparse: false });
    const { program: converted, movedAtom } = toSmodels(original);
    expect(fitsSmodels(converted) && converted.assumptions.includes(-1)).toBe(true);
    expect(toSmodels(converted).program).toBe(converted);
    const copy = await program(programToString(converted));
    const back = answerSetsBySearch(copy).map((set) => set.map((a) => (a === movedAtom ? 1 : a)));
    expect(projected(back, original.maxAtom), `seed ${seed}`).toEqual(
      canonical(answerSetsBySearch(original)),
    );
  }
});

test("what smodels cannot say directly", async () => {
  const original = await program(ASPIF);
  expect(toSmodels(original).movedAtom).toBe(10);
  expect(programToString(toSmodels(original).program).split("\n")).toEqual([
    "1 10 2 1 2 3",
    "3 2 2 3 0 0",
    "5 1 3 2 1 2 10 2 2",
    "5 11 0 1 0 3 0",
    "8 2 4 5 1 0 11",
    "3 1 6 0 0",
    "1 7 0 0",
    "1 12 2 1 2 10",
    "1 13 0 0",
    "6 0 2 2 10 2 3 4",
    ...["0", "10 a", '12 é "b"', "13 ", "0", "B+", "10", "0", "B-", "4", "1", "0", "1", ""],
  ]);
});

test("minimize statements are merged and ordered by priority", async () => {
  const original = await program("#minimize{x_2}@5. #minimize{x_3=2}@-1. #minimize{x_4=3}@5.");
  const { program: converted, movedAtom } = toSmodels(original);
  expect(movedAtom).toBeUndefined();
  expect(programToString(converted)).toMatch(/^6 0 1 0 3 2\n6 0 2 0 2 4 1 3\n0\n/);
});

test("in a program without atoms, a new one is not the false atom", async () => {
  const { program: converted } = toSmodels(await program("#show a."));
  expect(programToString(converted)).toBe("1 2 0 0\n0\n2 a\n0\nB+\n0\nB-\n1\n0\n1\n");
});

test("an ordinary atom 1 is written as it stands when nothing needs a false atom", async () => {
  const text = "1 1 1 1 2\n0\n1 a\n0\nB+\n0\nB-\n0\n1\n";
  expect(programToString(await program(text))).toBe(text);
});
