// Random claims in clasp's layout, and whether each is true by brute force.
import { answerSets } from "../oracles/answer-sets.js";
import { buildProgram, compareNaiveCosts, naiveCost, naiveShown } from "../oracles/build.js";
import { randomSpec } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";

type Answer = { shown: string[]; cost: number[] };

export const KINDS = [
  "unsatisfiable",
  "answers",
  "all-answers",
  "optimum",
  "all-optimal",
  "brave",
  "cautious",
];

const keyOf = ({ shown, cost }: Answer) => `${[...shown].sort()} ${cost}`;
const sameBag = (a: Answer[], b: Answer[]) => `${a.map(keyOf).sort()}` === `${b.map(keyOf).sort()}`;
const print = (answers: Answer[]) =>
  answers
    .map(
      ({ shown, cost }, i) =>
        `Answer: ${i + 1}\n${shown.join(" ")}\n${cost.length ? `Optimization: ${cost.join(" ")}\n` : ""}`,
    )
    .join("");

/** With `altered`, one thing in the claim is changed, which mostly makes it false. */
export function randomClaim(seed: number, kind: string, altered: boolean) {
  const rng = new Rng(seed);
  const optimizes = kind.includes("optim");
  const inconsistent = kind === "unsatisfiable" && !altered ? 1 : 0;
  const random = randomSpec(seed, {
    inconsistent,
    minAtoms: 4,
    maxAtoms: 7,
    minimize: optimizes && "always",
  });
  // Names that are plain words, some shown under several conditions, and the other atoms hidden.
  const atoms = [...new Set(random.rules.flatMap(({ head }) => head))];
  const literal = () => rng.pick(atoms) * rng.pick([1, -1]);
  const outputs = [
    ...rng.sample(atoms, rng.int(1, 8)).map((atom) => ({ text: `p(${atom})`, condition: [atom] })),
    ...rng.some(0, atoms.length && 3, () => ({
      text: rng.pick(["s", "t"]),
      condition: rng.some(0, 2, literal),
    })),
  ];
  const spec = { ...random, names: {}, outputs };
  const program = buildProgram(spec.rules, spec);
  const strings = [...new Set(["stray", ...outputs.map(({ text }) => text)])];
  const project = kind.startsWith("all") && rng.chance(0.3);
  const classOf = (set: number[]) =>
    project
      ? `${outputs.map(({ condition }) => condition.every((l) => set.includes(Math.abs(l)) === l > 0))}`
      : `${set}`;
  const sets = answerSets(program);
  const answerOf = (set: number[]) => ({
    shown: naiveShown(spec, set),
    cost: naiveCost(spec, set),
  });
  const every = sets.map(answerOf);
  const best = every.map(({ cost }) => cost).sort(compareNaiveCosts)[0];
  const inScope = sets.filter((set) => `${naiveCost(spec, set)}` === `${best}`);
  const truth = [...new Map(inScope.map((set) => [classOf(set), answerOf(set)])).values()];

  const flip = (shown: string[]) => {
    const text = rng.pick(strings);
    return shown.includes(text) ? shown.filter((other) => other !== text) : [...shown, text];
  };
  function alter(answers: Answer[]): Answer[] {
    if (!altered) return answers;
    const [first, ...rest] = answers;
    const shifted = first.cost.map((sum) => sum + rng.int(-1, 1));
    return rng.pick([
      rest.length > 0 ? rest : [first, first],
      [first, ...answers],
      [{ ...first, shown: flip(first.shown) }, ...rest],
      [rng.pick(every), ...rest],
      optimizes
        ? answers.map((answer) => ({ ...answer, cost: shifted }))
        : [...rest, rest[0] ?? first],
    ]);
  }

  function claim(): [string, boolean] {
    if (kind === "unsatisfiable") return ["UNSATISFIABLE\n\nModels : 0\n", sets.length === 0];
    if (kind === "brave" || kind === "cautious") {
      const right = strings.filter((text) =>
        every[kind === "brave" ? "some" : "every"](({ shown }) => shown.includes(text)),
      );
      const shown = altered ? flip(right) : right;
      const totals = `SATISFIABLE\n\nModels : 1\n  ${kind === "brave" ? "Brave" : "Cautious"} : yes\n`;
      return [
        `${print([{ shown, cost: [] }])}Consequences: [${shown.length};${shown.length}]\n${totals}`,
        !altered,
      ];
    }
    const all = kind.startsWith("all");
    const answers = alter(
      rng.sample(truth, all ? undefined : kind === "optimum" ? 1 : rng.int(1, 3)),
    );
    if (kind === "answers") {
      const count = (list: Answer[], answer: Answer) =>
        list.filter((other) => keyOf(other) === keyOf(answer)).length;
      const holds = answers.every((answer) => count(answers, answer) <= count(truth, answer));
      return [`${print(answers)}SATISFIABLE\n\nModels : ${answers.length}+\n`, holds];
    }
    if (!optimizes)
      return [
        `${print(answers)}SATISFIABLE\n\nModels : ${answers.length}\n`,
        sameBag(answers, truth),
      ];
    const last = answers[answers.length - 1];
    const before = every.filter(({ cost }) => compareNaiveCosts(cost, last.cost) > 0).slice(0, 1);
    const steps = [...before, all ? truth[0] : last];
    const listed = all ? answers : [];
    const totals = `Models : ${steps.length + listed.length}\n${listed.length > 1 ? `  Optimal : ${listed.length}\n` : ""}`;
    return [
      `${print(steps)}${print(listed)}OPTIMUM FOUND\n\n${totals}Optimization : ${last.cost.join(" ")}\n`,
      all ? sameBag(answers, truth) : truth.some((answer) => keyOf(answer) === keyOf(last)),
    ];
  }
  const [body, holds] = claim();
  return { program, sets, project, holds, text: `clasp version 3.4.1\nSolving...\n${body}` };
}
