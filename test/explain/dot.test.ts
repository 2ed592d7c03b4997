import { expect, it } from "vitest";
import { explanationToDot } from "../../src/explain/dot.js";
import { explain } from "../../src/explain/explain.js";
import { readProgram } from "../../src/io/programs/read-program.js";

async function dotOf(text: string): Promise<string> {
  const result = await explain(await readProgram(Buffer.from(text, "latin1")));
  if (result.status === "consistent") throw new Error("the program is consistent");
  return explanationToDot(result.explanation);
}

it("draws atoms, rules, constraints and loops", async () => {
  expect(await dotOf("a :- b. b :- a. c :- not a. :- c.")).toBe(`digraph core {
  rankdir=LR;
  atom1 [label="a"];
  atom2 [label="b"];
  atom3 [label="c"];
  rule4 [label=":- c.", shape=box, style=filled, fillcolor="#f8d0cc"];
  atom3 -> rule4;
  rule3 [label="c :- not a.", shape=box];
  atom1 -> rule3 [style=dashed];
  rule3 -> atom3;
  loop1 [label="loop 1", shape=octagon, style=filled, fillcolor="#d2e3f8"];
  loop1 -> atom1 [style=dotted, dir=none];
  loop1 -> atom2 [style=dotted, dir=none];
}
`);
});

it.each([
  ['p("x"];y[")', 'p(\\"x\\"];y[\\")'],
  ["ends\\", "ends\\\\"],
  ["\\N\\G", "\\\\N\\\\G"],
  ["<b>&lt;</b>", "<b>&amp;lt;</b>"],
  ["caf\xc3\xa9", "café"],
  ["caf\xe9", "caf\\\\xe9"],
  ["bell\x07", "bell\\\\x07"],
  ["n".repeat(1001), `${"n".repeat(1000)}...`],
])("keeps name %# as text", async (name, label) => {
  const dot = await dotOf(`1 2 0 0\n1 1 1 0 2\n0\n2 ${name}\n0\nB+\n0\nB-\n1\n0\n1\n`);
  expect(dot).toContain(`\n  atom2 [label="${label}"];\n`);
});
