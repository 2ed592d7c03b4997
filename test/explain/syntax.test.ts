// The splitter and the instrumenter, which need no grounder.
import { mkdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { instrument, variablesOf } from "../../src/explain/source/instrument.js";
import { limitingFacts } from "../../src/explain/source/limiting.js";
import { readStatements } from "../../src/explain/source/statements.js";
import { findSuspects } from "../../src/explain/source/suspects.js";
import { instantiate, match, parseTerm, spell } from "../../src/explain/source/syntax/terms.js";
import { oneLine } from "../../src/explain/source/syntax/tokens.js";
import { useScratchFolder, write } from "../cli/support.js";

useScratchFolder();

/** Each text is a file named by its position. The `#program base.` that ends a file is left out. */
async function split(...texts: string[]) {
  const files = texts.map((text, index) => ({ file: `${index}`, bytes: Buffer.from(text) }));
  return (await readStatements(files)).filter(({ text }) => text !== "#program base.");
}

describe("the splitter", () => {
  it.each([
    [["a.", "p(1..2).", ":- p(X), X=1..2."]],
    [['p("a. %* b").', 'q("\\". :-").']],
    [["a :- %* . %* . *% . *% b.", "c :- % .\n d."]],
    [[":~ a. [1@2,x]", "#external e. [true]", "#heuristic a. [1,sign]", "b."]],
    [['#script (python)\nx = "a." # %*\n#end.', "a."]],
    [["#show.", "#show a/0.", "#const n=1.", "#minimize { 1 : a }."]],
  ])("cuts %j apart", async (texts) => {
    for (const gap of ["", " ", "\r\n% a. b.\n"]) {
      const found = await split(texts.join(gap));
      expect(found.map(({ text }) => text)).toEqual(texts);
    }
  });

  it("gives the line on which a statement starts", async () => {
    const found = await split("%* one\ntwo *% a. b :-\n a.\n\n% five\nc.");
    expect(found.map(({ line }) => line)).toEqual([2, 2, 6]);
  });

  it("puts an included file in its place, once, and looks beside the includer", async () => {
    mkdirSync("sub");
    write("sub/x.lp", '#include "y.lp".\nx.');
    write("sub/y.lp", '#include "x.lp". y.');
    const found = await split('a. #include "sub/x.lp". #include "./sub/y.lp". b.');
    const places = found.map(({ file, line, text }) => `${file}:${line} ${text}`);
    expect(places).toEqual(["0:1 a.", "sub/y.lp:1 y.", "sub/x.lp:2 x.", "0:1 b."]);
    await expect(split('\n#include "none.lp".')).rejects.toThrow(/^0:2: cannot find/);
  });

  it.each([
    ["fact", ["a.", "-p(1;2).", "p(1..n,f(x))."]],
    ["constraint", [":- a.", "#false :- a.", "not a :- b.", "|X| < 3 :- p(X).", ":- 1 { a } 2."]],
    ["bounds", ["1 { a }.", "{ a } = 1 :- b.", "#sum { 1 : a } > 0.", "N { a } :- n(N)."]],
    ["rule", ["a :- b.", "{ a }.", "a | b.", "a; b.", "p(X) : q(X).", "#count { 1 : a }."]],
    ["idle", ["#show a/0.", ":~ a. [1]", "#maximise { 1 : a }.", "#project a/0."]],
    ["directive", ["#const n=1.", "#external a.", "#edge (1,2).", "#include <incmode>."]],
  ])("knows a %s", async (kind, texts) => {
    const found = await split(texts.join("\n"));
    expect(found.map((each) => [each.text, each.kind])).toEqual(texts.map((text) => [text, kind]));
  });

  it.each([
    [":- p(X,_), not q(Y), Y = X+1.", "X Y"],
    [":- #count { X : p(X,Y) } > N, n(N), d(Y).", "N Y"],
    [":- p(X) : q(X), r(Z); s(Y).", "Y"],
    [':- p(X,Y;X), q("Z").', "X"],
    ["1 { a(X,Y) : d(Y) } 1 :- d(X), e(_Z').", "X _Z'"],
    ["#program step(t). :- p(X,t).", "t X"],
  ])("finds the global variables of %s", async (text, variables) => {
    expect(variablesOf((await split(text)).at(-1)).join(" ")).toBe(variables);
  });

  it("prints a statement on one line, without its comments", () => {
    expect(oneLine(':- a, % b\n\tp("%  x") %* c *% .')).toBe(':- a, p("%  x") .');
  });
});

describe("the suspect facts", () => {
  const suspected = async (texts: string[], signatures?: string[]) => {
    const statements = await split(...texts);
    return findSuspects(statements, signatures).facts.map((id) => statements[id].text);
  };

  it("are those of files with only facts, or else all, or those that are named", async () => {
    const files = ["d(1). :- d(X), e(X).", "#const n=1. e(n). e(1,2). #show e/1."];
    expect(await suspected(files)).toEqual(["e(n).", "e(1,2)."]);
    expect(await suspected([files[0]])).toEqual(["d(1)."]);
    expect(await suspected(files, ["d/1", "e/2"])).toEqual(["d(1).", "e(1,2)."]);
    expect(await suspected(files, ["e"])).toEqual(["e(n).", "e(1,2)."]);
    await expect(suspected(files, ["e/3"])).rejects.toThrow("its facts are of d/1, e/1, e/2");
  });

  it("limit the grounding under a negation beside arithmetic, or in an assigned sum", async () => {
    const statements = await split(
      "on(T+1) :- on(T), not over(T), not go(T). over(T) :- last(T). { go(T) } :- may(T).",
      "s(N) :- N = #sum { W : w(W) }. :- #count { X : c(X) } > 2. a(X) :- c(X), not b(X).",
      "on(0). last(3). may(1). w(5). c(1). b(1).",
    );
    const facts = [...limitingFacts(statements)].filter((id) => statements[id].kind === "fact");
    expect(facts.map((id) => statements[id].text).sort()).toEqual(["last(3).", "w(5)."]);
  });
});

describe("the instrumenter", () => {
  const copyOf = async (text: string, plan: object) => {
    const all = { statements: [0], instances: false, facts: [], ...plan };
    return Buffer.from(instrument(await split(text), all))
      .toString()
      .trimEnd()
      .split("\n");
  };

  it("switches the chosen statements, and drops the others and what is idle", async () => {
    expect(await copyOf(":- a. :- b. 1 { c } :- d. #show c/0. e :- c.", {})).toEqual([
      "{ _drupe_open }.",
      "{ _drupe_on(0) }.",
      ":- _drupe_on(0); a.",
      "{ c } :- d.",
      "e :- c.",
    ]);
  });

  it("gives each instance an atom, and makes a fact a choice", async () => {
    expect((await copyOf(":- p(X). p(1..2).", { instances: true, facts: [1] })).slice(2)).toEqual([
      "_drupe_violated(0,X) :- _drupe_open; p(X).",
      ":- _drupe_on(0), _drupe_violated(0,V0).",
      "{ p(1..2) }. #show _drupe_fact(1,p(1..2)).",
    ]);
  });

  it.each([
    ["1 { a : b } 2 :- c.", "{ a : b } :- c.", "not 1 { a : b } 2; c."],
    ["#sum { 2,x : a : b } > 1.", "#sum{ 2,x : a : b }.", "not  #sum{ 2,x : a, b } > 1."],
    ["1/X { a } :- d(X).", "{ a } :- 1/X = 1/X; d(X).", "not 1/X { a } ; d(X)."],
  ])("parts %s into its choice and its bounds", async (text, choice, violation) => {
    expect((await copyOf(text, {})).slice(2)).toEqual([choice, `:- _drupe_on(0); ${violation}`]);
  });

  it.each([
    ["not a :- b.", "not not a; b."],
    ["not not a :- b.", "not a; b."],
    ["X < 2 :- p(X).", "not X < 2; p(X)."],
  ])("denies the head of %s", async (text, violation) => {
    expect((await copyOf(text, {})).at(-1)).toBe(`:- _drupe_on(0); ${violation}`);
  });
});

it.each([
  ["p(X,X+1)", "p(1,2)", "q(1,-1)"],
  ["p(X,X+1)", "p(1,3)", undefined],
  ["p(f(X),1..3)", "p(f(2),7)", "q(2,-3)"],
  ["p(X,X)", "p(a,b)", undefined],
  ["p((X,_))", 'p(("s",b))', 'q("s",_)'],
])("matches %s with %s", (head, atom, expected) => {
  const bindings = match(parseTerm(head), parseTerm(atom), new Map());
  expect(bindings && spell(instantiate(parseTerm("q(X,1-2*X)"), bindings))).toBe(expected);
});
