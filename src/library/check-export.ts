import { UsageError } from "../base/errors.js";
import type {
  CheckExportResult,
  CheckExportOptions as InnerOptions,
} from "../tasks/check-export.js";
import { type ProgramInput, perform, type Source, toInput } from "./inputs.js";
import { optionsOf, READ, source } from "./options.js";

export type CheckExportOptions = InnerOptions<Source>;

const checkExportOptions = optionsOf<InnerOptions<ReturnType<typeof toInput>>>("checkExport", {
  ...READ,
  map: source("map"),
  lrat: source("proof"),
});

/**
 * Checks that a CNF from `toDimacs` follows from the program, and with `lrat` that it has no model.
 * A CNF that does not is a result here, not an error.
 */
export async function checkExport(
  program: ProgramInput,
  cnf: Source,
  options: CheckExportOptions,
): Promise<CheckExportResult> {
  const settled = { ...checkExportOptions(options), cnf: toInput(cnf, "CNF") };
  if (settled.map === undefined) throw new UsageError("checkExport: give the option map");
  return perform((await import("../tasks/check-export.js")).checkExport, { program }, settled);
}
