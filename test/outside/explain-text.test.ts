// What the command prints for source files in many styles.
import { chmodSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { cli, madeFiles, read, useScratchFolder, write } from "../cli/support.js";
import { lacks } from "./support.js";

useScratchFolder();

/** The lines that follow the verdict, with single spaces. */
async function explained(encoding: string, facts: string, flags = ""): Promise<string[]> {
  write("e.lp", encoding);
  write("i.lp", facts);
  const { code, out, err } = await cli(`explain e.lp i.lp ${flags}`);
  expect(code, err).toBe(0);
  const lines = out.split("\n").map((line) => line.trim().replace(/ +/g, " "));
  return lines.filter(Boolean).slice(1);
}

const among = (...lines: string[]) => expect.arrayContaining(lines);
const PIGEONS = `1 { in(P,H) : hole(H) } 1 :- pigeon(P).
  :- in(P,H), in(Q,H), P < Q.`;

describe.skipIf(lacks("explanations of source files", "gringo"))("explain", () => {
  test("names the rule that cannot derive an atom", async () => {
    const encoding = "adult(P) :- age(P,A), A >= 18.\n:- drives(P), not adult(P).";
    expect(await explained(encoding, "age(p1,30). age(p2,16).\ndrives(p1;p2).", "--fix")).toEqual([
      "These cannot hold together:",
      "e.lp:2 :- drives(P), not adult(P).",
      "with P=p2",
      "i.lp:2 drives(p2).",
      "Through:",
      "e.lp:1 adult(P) :- age(P,A), A >= 18.",
      "e.lp:1 cannot derive adult(p2).",
      "To get an answer set, remove:",
      "i.lp:2 drives(p2).",
    ]);
  });

  test("follows a misspelt predicate, but not a recursion below time 0", async () => {
    const encoding = `at(X,0) :- innit(X).
      at(X,T) :- at(X,T-1), time(T).
      :- goal(X), not at(X,0).`;
    expect((await explained(encoding, "init(a). time(1). goal(a).")).slice(-2)).toEqual([
      "e.lp:1, e.lp:2 cannot derive at(a,0).",
      "No rule or fact gives innit(a), time(0).",
    ]);
  });

  test("shows the rules of an odd loop, for which there is no fix", async () => {
    expect(await explained("{ a }.\np :- not p.", "b.", "--fix")).toEqual([
      "No constraint is to blame. These rules leave no answer set by themselves:",
      "e.lp:2 p :- not p.",
      "No removal of suspects gives an answer set.",
    ]);
  });

  test("names positive loops, and atoms that clash with their negation", async () => {
    expect(await explained("a :- b. b :- a. { c }. a :- c, d.\n:- not a. :- c.", "d.")).toContain(
      "a, b could only support each other.",
    );
    expect(
      await explained("fly(X) :- bird(X). -fly(X) :- heavy(X).", "bird(t). heavy(t)."),
    ).toEqual(among("i.lp:1 bird(t).", "i.lp:1 heavy(t).", "fly(t) and -fly(t) cannot both hold."));
  });

  test("shows the declaration of an external that is false", async () => {
    const encoding = "#external e(X) : d(X). [false]\n#external f.\n:- d(X), not e(X).";
    expect((await explained(encoding, "d(1).")).slice(-2)).toEqual([
      "Through:",
      "e.lp:1 #external e(X) : d(X). [false]",
    ]);
  });

  test("takes includes, constants and --facts", async () => {
    write("sub.lp", "\n#const k=9. :- a(X), b(X), X > k.");
    expect(
      await explained('#include "sub.lp". a(1..3).', "b(1..3).", "-c k=2 --facts a/1"),
    ).toEqual(
      among("sub.lp:2 :- a(X), b(X), X > k.", "with X=3", "e.lp:1 a(3).", "Taken as given:"),
    );
  });

  test("counts the instances that do not fit, and has them all in the report", async () => {
    const encoding = `${PIGEONS} hole(1..3).`;
    expect(await explained(encoding, "pigeon(1..4).")).toContain("and 15 more instances");
    const report = JSON.parse((await cli("explain e.lp i.lp --json -o text --dot dot")).out);
    expect(report.result.source.statements.map((s) => s.instances.length)).toEqual([4, 18]);
    expect(read("text")).toMatch(/^These cannot hold together:/);
    expect(read("dot")).toMatch(/^digraph.*pigeon\(4\).*-> node1 \[label="pigeon\/1"\]/s);
  });

  test("counts its way through a pigeonhole problem", async () => {
    const lines = await explained(PIGEONS, "pigeon(1..13). hole(1..12).", "--fix --minimal");
    expect(lines).toEqual(among("i.lp:1 pigeon(13).", "and 933 more instances"));
    expect(lines.join()).not.toMatch(/hole\(\d|may not be minimal/);
    expect(lines.slice(-2)).toEqual(["To get an answer set, remove:", "i.lp:1 pigeon(1)."]);
  });

  test("gives the clash so far if a weaker program is too hard", async () => {
    // The last constraint settles it at once. Without it, a large parity argument is left.
    write(
      "e.lp",
      `{ on(X,(X*K+1)\\211) } :- X=0..210, K=(1;7;30).
      :- V=0..210, N = #count { Y,a : on(V,Y), Y!=V; X,b : on(X,V), X!=V }, N\\2 != 1/(V+1).
      :- on(X,Y), X*Y = 0.`,
    );
    const { out } = await cli("explain e.lp --time-limit 5");
    expect(out).toContain("with V=0, N=0\n");
    expect(out).toMatch(/^s UNSATISFIABLE.*may not be minimal: time ran out/s);
  });

  test("keeps only the facts fixed without which the grounding would not end", async () => {
    const encoding = "on(X,0) :- init(X). on(X,T+1) :- on(X,T), not last(T).\n:- on(b,2).";
    expect(await explained(encoding, "init(a;b).\nlast(3).", "--fix")).toEqual(
      among(
        "i.lp:1 init(b).",
        "i.lp:2 last(3).",
        "The facts of last were kept fixed, and may not all be needed.",
        "To get an answer set, remove:",
      ),
    );
  });

  test.each([
    ["kill -9 $$", 2, "killed by SIGKILL"],
    ["echo '*** ERROR: (gringo): std::bad_alloc' >&2; exit 1", 3, "ran out of memory"],
  ])("writes nothing if the grounder does %s on a copy", async (failure, expected, message) => {
    write("e.lp", ":- p(X). p(1..2).");
    write("once", `#!/bin/sh\nif [ -e ran ]; then ${failure}; fi\n: >ran\nexec gringo "$@"\n`);
    chmodSync("once", 0o755);
    const { code, out, err } = await cli("explain e.lp --grounder ./once -o text --dot dot");
    expect([code, out, madeFiles()]).toEqual([expected, "", ["e.lp", "once", "ran"]]);
    expect(err).toContain(message);
  });
});
