import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check, prove } from "../../src/index.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { randomGroundText } from "../oracles/ground-text.js";
import { pricedAnswers, program } from "./support.js";

const given = (name: string) =>
  readProgram(readFileSync(new URL(`../cases/programs/${name}`, import.meta.url)));

test("random aggregates, conditions, costs and edges keep the answer sets one for one", async () => {
  let refused = 0;
  for (let seed = 0; seed < 1500; seed++) {
    const { text, answers } = randomGroundText(seed);
    const read = await program(text).catch((error) => {
      expect(error.message, text).toContain("depends on itself through");
      refused++;
    });
    if (read) expect(pricedAnswers(read), text).toEqual(answers);
  }
  expect(refused).toBeLessThan(300);
});

test("a statement that straddles two chunks gets the same rules and atoms", async () => {
  const text = "1 {a; b :\nc, d} 1 :- not\n1 #sum{1 : c;\n-2,t : d, a} 2,\nc :\nd.\n{c; d}.\n";
  async function* lines() {
    for (const line of text.repeat(300).split(/(?<=\n)/)) yield Buffer.from(line);
  }
  const [whole, pieces] = [await program(text.repeat(300)), await readProgram(lines())];
  expect([...pieces.rules()]).toEqual([...whole.rules()]);
});

test("lpconvert's #sum and #count are the weight rules that they were", async () => {
  const read = await given("lpconvert-5.8.lp");
  expect([...read.rules()].filter(({ weights }) => weights)).toMatchObject([
    { head: [4], body: [1, 2, 3], weights: [2, 3, 2], bound: 4 },
    { head: [5], body: [1, 2, 3], weights: [1, 1, 1], bound: 2 },
  ]);
  expect(pricedAnswers(read)).toEqual([]);
});

test("a tuple costs once, and a bounded choice chooses", async () => {
  const best = await prove(await given("minimize-tuples.lp"), { optimize: true });
  expect(best).toMatchObject({ shown: ["a", "c"], cost: [-2, 0] });
  expect(pricedAnswers(await given("bounded-choice.lp"))).toEqual(["a ", "b "]);
});

test("a cycle of edges is refuted", async () => {
  const read = await given("edges.aspif");
  const { proof } = await prove(read);
  expect(proof && (await check(read, proof)).verdict).toBe("verified");
});

test("new atoms for edges lie above an atom that only an edge mentions", async () => {
  const read = await program(
    "asp 1 0 0\n1 1 1 1 0 0\n8 7 7 2 1 -2\n4 1 a 1 1\n4 1 b 0\n8 1 1 1 3\n0\n",
  );
  expect(pricedAnswers(read)).toEqual(["b "]);
});

test("gringo's #delayed is a choice in a head and a test in a body", async () => {
  const text = `#delayed(1).\nc:-#delayed(2),not #p_q(#p).\n#p_q(#p):-b.\nd:-#false:a.
#delayed(1) <=> 1<=#count{0,a:a;0,b:b}<=1\n#delayed(2) <=> 1<=#count{0,a:a;0,c:c}\n`;
  expect(pricedAnswers(await program(text))).toEqual(["a,c ", "b,d "]);
});
