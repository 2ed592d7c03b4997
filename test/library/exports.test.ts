// Whatever is exported is promised for good. Adding to these lists is a decision, removing a break.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import * as drupe from "../../src/index.js";
import * as reports from "../../src/reports.js";
import { ROOT } from "../docs/pages.js";

const words = (text: string): string[] => text.trim().split(/\s+/).sort();

const FUNCTIONS = words(`
  readProgram readProof writeProgram writeProof writeModel programToString proofToString
  check certify checkEvidence checkModel checkExport trim convert normalize expandWeights bound pipe toDimacs prove explain
  stats atomNames buildProgram buildProof`);
const ERRORS = words("DrupeError InputError OutputError UsageError LimitError RejectedProofError");
const TYPES = words(`
  Program ProgramFormat Rule Proof Dialect Step StepKind StepCounts Model Pass PassResult
  Bounds Strategy
  Source Destination ProgramInput ProofInput Progress Rejection Repairs WeightEncoding
  ReadOptions ReadProofOptions WriteProgramOptions BuildProgramOptions BuildProofOptions
  CheckOptions CheckResult CheckModelOptions CheckModelResult TrimOptions TrimResult
  ConvertOptions ConvertResult NormalizeOptions ExpandOptions PipeOptions PipeResult
  CheckExportOptions CheckExportResult Dimacs DimacsFiles DimacsOptions ProveOptions ProveResult
  ExplainOptions ExplainResult Explanation SourceExplanation Stats AtomNames
  AnswerSet Certified CertifyOptions CertifyResult CheckEvidenceOptions CheckEvidenceResult`);

it("exports these functions and errors", () => {
  expect(Object.keys(drupe).sort()).toEqual([...FUNCTIONS, ...ERRORS].sort());
  expect(Object.keys(reports).sort()).toEqual(words("reportSchema resultSchemas verdictSchema"));
});

it("exports these types", () => {
  const lists = readFileSync(join(ROOT, "src/index.ts"), "utf8").match(/(?<=\{)[^}]*/g) ?? [];
  const names = words(lists.join(" ").replace(/,|\btype\b/g, " "));
  expect(names.filter((name) => !(name in drupe))).toEqual(TYPES);
});

it("has every function and error in the manual", () => {
  const page = readFileSync(join(ROOT, "docs/library.md"), "utf8");
  expect([...FUNCTIONS, ...ERRORS].filter((name) => !page.includes(`\`${name}`))).toEqual([]);
});
