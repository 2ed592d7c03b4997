import { abridge } from "../model/names.js";
import type { Explanation } from "./explanation.js";

/** An atom may have thousands of rules, and they are not what the reader is looking for. */
const RULES_PER_ATOM = 6;

/** The explanation for people to read: sections with one entry a line. */
export function explanationToText(explanation: Explanation): string {
  const { minimal, constraints, assumptions, rules, unsupported, loops, names } = explanation;
  const support = ({ atom, rules }: Explanation["unsupported"][number]): string =>
    rules.length === 0
      ? `${names[atom]} has no rule`
      : `${names[atom]}, only from\n    ${abridge(rules, ({ text }) => text, "\n    ", RULES_PER_ATOM)}`;
  const hasDemands = constraints.length + assumptions.length > 0;
  let opening = "The program has no answer set. The refutation uses what follows.";
  if (!hasDemands) opening = "The program has no answer set, even without any constraint.";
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
      loops.map((loop) => `{${loop.map((atom) => names[atom]).join(", ")}}`),
    ],
  ];
  const blocks = sections
    .filter(([, entries]) => entries.length > 0)
    .map(([title, entries]) => `${title} (${entries.length}):\n  ${entries.join("\n  ")}`);
  return `${[opening, ...blocks].join("\n\n")}\n`;
}
