// Figures that several commands report, and their wording.
import { type Program, type ProgramFormat, RuleFlag } from "../model/program.js";
import { STEP_KINDS, type StepCounts, totalSteps } from "../model/steps.js";
import type { CommandResult } from "../reports.js";
import type { Certified } from "../tasks/check-evidence.js";
import type { Repairs } from "../transforms/proofs/convert.js";

type ProgramSize = CommandResult<"normalize">["after"];

export function programSize(program: Program, format: ProgramFormat = program.format): ProgramSize {
  let weightRules = 0;
  const { flags } = program;
  for (let rule = 0; rule < flags.length; rule++) if (flags[rule] & RuleFlag.Weight) weightRules++;
  return { format, rules: program.ruleCount, weightRules, maxAtom: program.maxAtom };
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function describeProgram({ format, rules, weightRules, maxAtom }: ProgramSize): string {
  const weighted = weightRules > 0 ? ` (${weightRules} with weights)` : "";
  return `${plural(rules, "rule")}${weighted}, atoms up to ${maxAtom}, ${format}`;
}

export function describeProof({ dialect, steps }: { dialect: string; steps: StepCounts }): string {
  const kinds = STEP_KINDS.filter((kind) => steps[kind]).map((k) => `${k} ${steps[k]}`);
  const detail = kinds.length > 0 ? ` (${kinds.join(", ")})` : "";
  return `${plural(totalSteps(steps), "step")}${detail}, ${dialect} dialect`;
}

export function describeCertified({ statements, proofs, steps }: Certified): string[] {
  const checked = `checked: ${plural(proofs, "refutation")}, ${plural(totalSteps(steps), "step")}`;
  return [...statements.map((text) => `certified: ${text}`), ...(proofs > 0 ? [checked] : [])];
}

export function describeMove(movedAtom: number | null | undefined): string[] {
  return movedAtom
    ? [`atom 1 moved to ${movedAtom}, since smodels needs it as the false atom`]
    : [];
}

/** Aligns the first column to the left and the others to the right. */
export function table(rows: readonly (readonly (string | number)[])[]): string[] {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => String(row[i]).length)));
  return rows.map((row) =>
    row.map((cell, i) => String(cell)[i === 0 ? "padEnd" : "padStart"](widths[i])).join("  "),
  );
}

export function repairsOf(repairs: Repairs | undefined): CommandResult<"convert">["repairs"] {
  return repairs ? { repaired: [...repairs.repaired], dropped: [...repairs.dropped] } : null;
}

/** One line for each change. There are none exactly if the input was valid. */
export function describeRepairs(file: string, repairs: Repairs | undefined): string[] {
  const { repaired = [], dropped = [] } = repairs ?? {};
  const changes = [
    ...repaired.map((line) => ({ line, text: "repaired: derived by search" })),
    ...dropped.map(({ line, reason }) => ({ line, text: `dropped: ${reason}` })),
  ].sort((a, b) => a.line - b.line);
  if (changes.length === 0) return [];
  const counts = `${plural(repaired.length, "line")} repaired, ${dropped.length} dropped`;
  return [
    ...changes.map(({ line, text }) => `${file}:${line}: ${text}`),
    `${file} is not valid as it stands: ${counts}`,
  ];
}
