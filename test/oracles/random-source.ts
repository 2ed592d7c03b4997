// Small random encodings with instances, one statement a line. Each suspect statement is kept in
// pieces, so that a test can weaken it without parsing anything.
import { Rng } from "./rng.js";

export interface Line {
  readonly text: string;
  /** For a suspect: what is left of it when it is dropped. */
  readonly dropped?: string;
  /** For a suspect: the statement, with one more literal in its body. */
  readonly guarded?: (literal: string) => string;
}

export interface Source {
  readonly encoding: Line[];
  /** Ground, without their dots. */
  readonly facts: string[];
}

const joined = (...literals: string[]): string => literals.filter(Boolean).join("; ");

export function constraint(body: string, head = ""): Line {
  const guarded = (literal: string): string => `${head} :- ${joined(literal, body)}.`.trim();
  return { text: guarded(""), dropped: "", guarded };
}

export function bounded(left: string, choice: string, right: string, body: string): Line {
  const guarded = (literal: string): string =>
    `${left} ${choice} ${right} :- ${joined(literal, body)}.`.trim();
  return { text: guarded(""), dropped: `${choice} :- ${body}.`, guarded };
}

export function randomSource(seed: number): Source {
  const rng = new Rng(seed);
  const value = (): number => rng.int(1, 3);
  const given = (): string => rng.pick(["a", "b", "-a"]);
  const open = (): string => rng.pick(["p", "q", "r", "p", "q", "-p"]);
  const sign = (): string => rng.pick(["", "", "not ", "not ", "not not "]);
  const literal = (): string =>
    rng.pick([
      () => `${sign()}${open()}(X)`,
      () => `${sign()}${open()}(X)`,
      () => `${sign()}${given()}(X)`,
      () => `${sign()}${open()}(X${rng.pick(["+1", "-1"])})`,
      () => `e(X,Y); ${sign()}${open()}(Y)`,
      () => `${rng.pick(["", "not "])}e(X,_)`,
      () => `${open()}(Z) : e(X,Z)`,
      () => `#count { Z : ${open()}(Z) } ${rng.pick(["<", ">=", "=", "!="])} ${rng.pick(["X", 2])}`,
      () => `X ${rng.pick(["<", ">", "!="])} ${value()}`,
      () => `${sign()}${open()}(1;2)`,
    ])();
  const body = (): string =>
    joined(rng.pick(["d(X)", "X=1..3", `${given()}(X)`]), ...some(literal));
  const some = <T>(make: () => T): T[] => rng.some(1, 2, make);
  const guards = (): [string, string] =>
    rng.pick([
      ["1", "1"],
      ["", "= 2"],
      ["1 <=", ""],
      ["", "1"],
      ["X", ""],
    ]);
  const bounds = (): Line => {
    const [left, right] = guards();
    const choice = rng.pick([
      "{ p(X); q(X) }",
      "{ q(Z) : e(X,Z) }",
      "{ p(1..X) }",
      "#sum { Z : q(Z) : d(Z) }",
      "#count { Z,z : p(Z) : d(Z), not b(Z) }",
    ]);
    return bounded(left, choice, right, rng.pick(["d(X)", `${given()}(X)`]));
  };
  const rule = (): Line => {
    const head = rng.pick(["r(X)", "r(X)", "q(X)", "-p(X)", "p(X) | r(X)", "{ r(X) }", "b(X)"]);
    return { text: `${head} :- ${body()}.` };
  };
  const head = (): string => rng.pick(["", "", "", "", "#false", "not q(X)", "X < 2"]);
  const encoding = [
    { text: "d(1..3)." },
    { text: rng.pick(["{ p(X); q(X) } :- d(X).", "{ p(1..3) }.", "p(X) | q(X) :- d(X)."]) },
    { text: rng.pick(["#show p/1.", "#show.", ":~ p(X). [1@1,X]", "% :- d(1)."]) },
    ...rng.some(0, 2, bounds),
    ...rng.some(1, 3, rule),
    ...rng.some(2, 5, () => constraint(body(), head())),
  ];
  const fact = (): string =>
    rng.pick([`e(${value()},${value()})`, `${rng.pick(["a", "b"])}(${value()})`]);
  const facts = [...rng.some(3, 8, fact), ...rng.some(0, 1, () => `-a(${value()})`)];
  return { encoding: rng.sample(encoding), facts: [...new Set(facts)] };
}
