import type { Verdict } from "../reports.js";
import type { Colour } from "./terminal.js";

export const Exit = {
  Done: 0,
  Rejected: 1,
  BadInput: 2,
  Limit: 3,
  Internal: 4,
  /** What a shell shows for a process that SIGPIPE has ended. */
  ClosedPipe: 141,
} as const;

export const VERDICTS: Record<Verdict, { text: string; colour: Colour; exitCode: number }> = {
  verified: { text: "VERIFIED", colour: "green", exitCode: Exit.Done },
  "not-verified": { text: "NOT VERIFIED", colour: "red", exitCode: Exit.Rejected },
  "valid-derivation": { text: "VALID DERIVATION", colour: "green", exitCode: Exit.Done },
  repaired: { text: "REPAIRED", colour: "yellow", exitCode: Exit.Done },
  satisfiable: { text: "SATISFIABLE", colour: "green", exitCode: 10 },
  unsatisfiable: { text: "UNSATISFIABLE", colour: "green", exitCode: 20 },
  optimum: { text: "OPTIMUM FOUND", colour: "green", exitCode: 30 },
  unknown: { text: "UNKNOWN", colour: "yellow", exitCode: Exit.Limit },
};
