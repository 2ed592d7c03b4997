// Random ground text with aggregates, and its answer sets by the logic of here-and-there, which is
// the meaning that gringo documents.
import { Rng } from "./rng.js";

const ATOMS = ["a", "b", "c", "p(1)", "e"];

/** Whether it holds in the subset `here` of the model `there`; both are masks of atoms. */
type Truth = (here: number, there: number) => boolean;
type Formula = { text: string; holds: Truth };

const all = (parts: Formula[], separator = ", "): Formula => ({
  text: parts.map(({ text }) => text).join(separator),
  holds: (here, there) => parts.every(({ holds }) => holds(here, there)),
});
const not = ({ text, holds }: Formula): Formula => ({
  text: `not ${text}`,
  holds: (_, there) => !holds(there, there),
});
const stable =
  (holds: Truth): Truth =>
  (here, there) =>
    holds(here, there) && holds(there, there);
const implies = (from: Truth, to: Truth) => stable((h, t) => !from(h, t) || to(h, t));
const COMPARE: Record<string, (a: number, b: number) => boolean> = {
  "": (a, b) => a <= b,
  "<=": (a, b) => a <= b,
  "<": (a, b) => a < b,
  ">=": (a, b) => a >= b,
  ">": (a, b) => a > b,
  "=": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};
const VALUE: Record<string, (weights: number[]) => number> = {
  "": (weights) => weights.length,
  "#count": (weights) => weights.length,
  "#sum": (weights) => weights.reduce((sum, w) => sum + w, 0),
  "#sum+": (weights) => weights.reduce((sum, w) => sum + w, 0),
  "#min": (weights) => Math.min(...weights),
  "#max": (weights) => Math.max(...weights),
};

/**
 * The text, and each answer set as its sorted atoms and its costs at priorities 1 and 0. With
 * `intervals`, the guards of an aggregate allow one interval, which is all that `gringo --text` prints.
 */
export function randomGroundText(
  seed: number,
  intervals = false,
): { text: string; answers: string[] } {
  const rng = new Rng(seed);
  const atom = (): Formula => {
    const index = rng.int(0, ATOMS.length - 1);
    return { text: ATOMS[index], holds: (here) => ((here >> index) & 1) === 1 };
  };
  const negated = (f: Formula) => (rng.chance(0.7) ? f : rng.chance(0.8) ? not(f) : not(not(f)));
  const literal = () => negated(atom());
  const withCondition = (text: string, condition: Formula) =>
    condition.text ? `${text} : ${condition.text}` : text;

  function aggregate(inHead: boolean): Formula {
    const name = rng.pick(["", "", "#count", "#sum", "#sum", "#sum+", "#min", "#max"]);
    const lowest = rng.pick(name === "#sum+" ? [0] : [0, 1, -2]);
    const elements = rng.some(0, 4, () => {
      const weight = rng.int(lowest, 3);
      const own = inHead ? atom() : name ? all([]) : literal();
      const condition = all(rng.some(name && !inHead ? 1 : 0, rng.pick([1, 1, 2]), literal));
      const tuple = name ? `${weight}${rng.pick(["", ",x", ",f(1)"])}` : own.text;
      const text = withCondition(name && inHead ? `${tuple} : ${own.text}` : tuple, condition);
      return { text, tuple, weight, own, condition };
    });
    const guard = () => ({ sign: rng.pick(["", ...Object.keys(COMPARE)]), bound: rng.int(-1, 4) });
    const right = rng.chance(0.5) ? guard() : undefined;
    let left = rng.chance(0.6) || !(right || inHead) ? guard() : undefined;
    if (intervals && left && right) [left.sign, right.sign, right.bound] = ["", "", left.bound + 1];
    for (const side of [left, right]) if (intervals && side?.sign === "!=") side.sign = "=";
    // Only in a bare weight body does a repeated literal count twice.
    if (!name && left?.sign === "" && !right && !inHead) left = { ...left, sign: "<=" };
    const compares = stable((here, there) => {
      const counted = elements.filter((e) => all([e.own, e.condition]).holds(here, there));
      const value = VALUE[name]([...new Map(counted.map((e) => [e.tuple, e.weight])).values()]);
      return (
        (!left || COMPARE[left.sign](left.bound, value)) &&
        (!right || COMPARE[right.sign](value, right.bound))
      );
    });
    const chooses: Truth = (here, there) =>
      compares(there, there) &&
      elements.every(
        ({ own, condition }) =>
          !condition.holds(here, there) || !own.holds(there, there) || own.holds(here, there),
      );
    const inner = `${name}{${elements.map(({ text }) => text).join("; ")}}`;
    return {
      text: [left?.bound, left?.sign, inner, right?.sign, right?.bound].join(" ").trim(),
      holds: inHead ? chooses : compares,
    };
  }

  function conditional(): Formula {
    const [then, condition] = [literal(), all(rng.some(1, 2, literal))];
    return {
      text: withCondition(then.text, condition),
      holds: implies(condition.holds, then.holds),
    };
  }

  const part = () =>
    rng.chance(0.45) ? negated(aggregate(false)) : rng.chance(0.2) ? conditional() : literal();
  const rules = rng.some(1, 3, (): Formula => {
    const atoms = rng.some(rng.chance(0.2) ? 0 : 1, rng.pick([1, 1, 2]), atom);
    const head: Formula = rng.chance(0.35)
      ? aggregate(true)
      : { text: all(atoms, "; ").text, holds: (h, t) => atoms.some(({ holds }) => holds(h, t)) };
    const body = all(rng.some(head.text ? 0 : 1, 2, part), "; ");
    const text = `${head.text}${body.text && ` :- ${body.text}`}.`;
    return { text, holds: implies(body.holds, head.holds) };
  });
  const free = ATOMS.slice(0, 3);
  const edges = rng.some(0, rng.pick([0, 0, 5]), () => ({
    from: rng.int(0, 2),
    to: rng.int(0, 2),
    condition: all(rng.some(1, 2, literal)),
  }));
  const costs = rng.some(0, rng.pick([0, 4]), () => {
    const [weight, priority, term] = [rng.int(-2, 2), rng.int(0, 1), rng.pick(["", ",x"])];
    const condition = all(rng.some(1, 2, literal));
    const tuple = `${weight}@${priority}${term}`;
    const text = rng.pick([
      `#minimize{${tuple} : ${condition.text}}.`,
      `#maximize{${-weight}@${priority}${term} : ${condition.text}}.`,
      `:~ ${condition.text}. [${tuple}]`,
    ]);
    return { text, tuple, weight, priority, condition };
  });

  const masks = Array.from({ length: 2 ** ATOMS.length }, (_, mask) => mask);
  const { holds } = all(rules);
  const isAcyclic = (model: number): boolean => {
    let on = edges.filter(({ condition }) => condition.holds(model, model));
    for (const _ of edges)
      on = on.filter(({ from }, __, rest) => rest.some(({ to }) => to === from));
    return on.length === 0;
  };
  const isSmaller = (here: number, there: number): boolean =>
    here !== there && (here & ~there) === 0 && (there & ~here) % 2 ** free.length === 0;
  const answers = masks
    .filter(
      (m) => holds(m, m) && isAcyclic(m) && !masks.some((h) => isSmaller(h, m) && holds(h, m)),
    )
    .map((model) => {
      const paid = costs.filter(({ condition }) => condition.holds(model, model));
      const tuples = [...new Map(paid.map((cost) => [cost.tuple, cost])).values()];
      const sum = (level: number) =>
        VALUE["#sum"](tuples.map(({ priority, weight }) => (priority === level ? weight : 0)));
      return `${ATOMS.filter((_, i) => (model >> i) & 1).sort()} ${9 + sum(1)},${9 + sum(0)}`;
    });
  const lines = [
    `{${free.join("; ")}}.`,
    "#minimize{9@1; 9@0}.",
    ...[...rules, ...costs].map(({ text }) => text),
    ...edges.map(({ from, to, condition }) => `#edge(${from}, ${to}) : ${condition.text}.`),
  ];
  return { text: `${lines.join("\n")}\n`, answers: answers.sort() };
}
