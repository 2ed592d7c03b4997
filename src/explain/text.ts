import { abridge } from "../model/names.js";
import type { Explanation } from "./explanation.js";

/** An atom may have thousands of rules, and they are not what the reader is looking for. */
const RULES_PER_ATOM = 6;
const ATOMS_PER_LOOP = 100;

const DECIDED =
  "The program has no answer set: it holds an empty constraint, which nothing can satisfy.\n" +
  "The grounder decided this by itself, and simplified the cause away.";
const USE_THE_SOURCE =
  "Give explain the source files instead, and it will tell why in their lines.";

/** The explanation for people to read: sections with one entry a line. */
export function explanationToText(explanation: Explanation): string {
  const { minimal, constraints, assumptions, rules, unsupported, loops, names } = explanation;
  const support = ({ atom, rules }: Explanation["unsupported"][number]): string =>
    rules.length === 0
      ? `${names[atom]} has no rule`
      : `${names[atom]}, only from\n    ${abridge(rules, ({ text }) => text, "\n    ", RULES_PER_ATOM)}`;
  const hasDemands = constraints.length + assumptions.length > 0;
  let opening = "The program has no answer set. The refutation uses what follows.";
  if (constraints.some(({ body }) => body.length === 0)) opening = `${DECIDED}\n${USE_THE_SOURCE}`;
  else if (!hasDemands) opening = "The program has no answer set, even without any constraint.";
  else if (minimal) {
    opening =
      "The program has no answer set. The constraints and assumptions below clash under its\n" +
      "other rules, and no proper subset of them does.";
  }
  const sections: [string, string[]][] = [
    ["Constraints", constraints.map(({ text }) => text)],
    ["Assumptions", assumptions.map(({ text }) => text)],
    ["Rules", rules.map(({ text }) => text)],
    ["Atoms that lack support unless a rule applies", unsupported.map(support)],
    [
      "Loops, whose atoms cannot support each other",
      loops.map((loop) => `{${abridge(loop, (atom) => names[atom], ", ", ATOMS_PER_LOOP)}}`),
    ],
  ];
  const blocks = sections
    .filter(([, entries]) => entries.length > 0)
    .map(([title, entries]) => `${title} (${entries.length}):\n  ${entries.join("\n  ")}`);
  return `${[opening, ...blocks].join("\n\n")}\n`;
}
