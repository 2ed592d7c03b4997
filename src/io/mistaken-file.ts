// Explains a failure to read by what the file seems to be. Only a file that has already failed is
// judged this way, so a wrong guess can never refuse a good one.
import { InputError, LimitError } from "../base/errors.js";
import type { LineWindow } from "./bytes/line-window.js";

type Role = "program" | "proof";

const ARCHIVE_LOOKAHEAD = 1 << 26;
const ORDER = "the program comes first and the proof second";

/** The error to report for `error`, which arose from reading the window's file in this role. */
export async function explainFailure(
  error: unknown,
  window: LineWindow,
  role: Role,
): Promise<unknown> {
  if (!(error instanceof InputError || error instanceof LimitError) || !error.line) return error;
  try {
    await window.testArchive(ARCHIVE_LOOKAHEAD);
  } catch (damage) {
    return damage;
  }
  // A few rules of smodels can pass for DRAT, and a limit has an exit code of its own.
  if (error instanceof LimitError) return error;
  const reason = binaryMistake(window.sample, role) ?? textMistake(window.sample, role);
  return reason ? new InputError({ file: window.file, line: 1 }, reason, { cause: error }) : error;
}

function binaryMistake(sample: string, role: Role): string | undefined {
  if (sample.startsWith("PK\x03\x04")) return "this is a zip archive; unpack it first";
  if (sample.startsWith("ustar", 257)) return "this is a tar archive; unpack it first";
  const start = [...sample.slice(0, 64)];
  const controls = start.filter((char) => char < "\t").length;
  // Text with one stray byte is better served by the parser's message, which has the line.
  if (controls < 2 && !sample.startsWith("a\0")) return undefined;
  if (/^\0{0,3}([^\0]\0\0\0){2}/.test(sample)) return "this looks like UTF-32; save it as UTF-8";
  if (/^[ad]/.test(sample)) return notAsp("a binary DRAT proof", role);
  return `this is binary data, not a ${role}`;
}

function textMistake(sample: string, role: Role): string | undefined {
  if (/^p[ \t]+w?cnf[ \t]+\d/m.test(sample)) return notAsp("a DIMACS CNF formula", role);
  if (/^drupe-model\s/.test(sample)) {
    return `this is a model file, not a ${role}; check it with "drupe-tool check-model PROGRAM MODEL"`;
  }
  if (/^\s*(clasp version|clingo version|WASP |INCOHERENT|UNSATISFIABLE)/.test(sample)) {
    const hint = role === "proof" ? "; wasp writes its proof to the file given by --proof-log" : "";
    return `this is what a solver prints, not a ${role}${hint}`;
  }
  const all = sample.split("\n");
  // The sample may stop in the middle of a line.
  if (all.length > 1) all.pop();
  const lines = all
    .map((line) => line.trim())
    .filter((line) => /^(?!%|c\s+[^\d\s-]|c$)./.test(line));
  if (lines.length === 0) return undefined;
  const isClause = (line: string): boolean => /^(d\s+)?(-?[1-9]\d*\s+)*0$/.test(line);
  if (lines.every(isClause) && lines.some((line) => /^-?[1-9]/.test(line))) {
    return notAsp("a DRAT proof", role);
  }
  if (role === "program") {
    const isStep = /^[abcdelsuw](\s+-?\d+)+\s*(%.*)?$/.test(lines[0]);
    return isStep ? `this looks like a proof, not a program; ${ORDER}` : undefined;
  }
  const format = programFormat(lines[0], sample);
  if (format) return `this looks like a program in ${format} format, not a proof; ${ORDER}`;
  return /^\d+\s+(d\s|-?\d).*\s0$/.test(lines[0]) ? notAsp("an LRAT proof", role) : undefined;
}

function programFormat(line: string, sample: string): string | undefined {
  if (/^asp\s+\d/.test(line)) return "aspif";
  if (/^B\+\s*$/m.test(sample) || /^([123568]|9[012])(\s+\d+)+$/.test(line)) return "smodels";
  return /:-|^#|^\{|[\w)}]\.(\s|$)/.test(line) && !/^[a-z]\s+-?\d/.test(line) ? "text" : undefined;
}

function notAsp(kind: string, role: Role): string {
  const forExport = kind.includes("LRAT") ? "check-export --lrat" : "convert --from drat";
  return role === "program"
    ? `this looks like ${kind}, not a ground program; give the output of gringo, in smodels or aspif format`
    : `this looks like ${kind}, not an ASP-DRUPE proof; give the log of wasp --proof-log, or make a proof with "drupe-tool prove". A proof about a CNF from to-dimacs goes to "drupe-tool ${forExport}"`;
}
