import type { CommandResult } from "../reports.js";
import type { Repairs } from "../transforms/proofs/convert.js";
import { plural } from "./summaries.js";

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
