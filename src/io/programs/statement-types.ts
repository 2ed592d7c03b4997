// The numbers that the readers and writers of the numeric formats share.
import { ExternalValue } from "./externals.js";

/** The parts of a file, by what their lines may hold. Version 2 of aspif has other outputs. */
export const Section = { Aspif: 0, AspifRules: 1, SmodelsRules: 2, SmodelsNames: 3 } as const;

export const SmodelsType = {
  End: 0,
  Normal: 1,
  Cardinality: 2,
  Choice: 3,
  Weight: 5,
  Minimize: 6,
  Disjunctive: 8,
  Step: 90,
  External: 91,
  Release: 92,
} as const;

/** smodels numbers the values of an external the other way round from aspif. */
export const SMODELS_EXTERNAL_VALUES: readonly number[] = [
  ExternalValue.False,
  ExternalValue.True,
  ExternalValue.Free,
];

export const AspifType = {
  End: 0,
  Rule: 1,
  Minimize: 2,
  Project: 3,
  Output: 4,
  External: 5,
  Assume: 6,
  Heuristic: 7,
  Edge: 8,
  Theory: 9,
  Comment: 10,
} as const;

/** Indexed by the type of an aspif heuristic. */
export const HEURISTIC_NAMES = ["level", "sign", "factor", "init", "true", "false"] as const;
