// The object that a command prints under --json. The command line imports only the types, since
// loading zod takes as long as starting Node.
import { z } from "zod";
import { CLAIM_KINDS } from "./check/answers/describe-claim.js";

const count = z.number().int().nonnegative();
const integers = z.array(z.number().int());
const dialect = z.enum(["full", "wasp"]);

export const verdictSchema = z.enum([
  "verified",
  "not-verified",
  "valid-derivation",
  "repaired",
  "satisfiable",
  "unsatisfiable",
  "optimum",
  "unknown",
]);

const stepCounts = z.object({
  ...{ b: count, c: count, s: count, a: count, e: count, d: count, l: count, u: count, w: count },
  ...{ k: count.optional(), p: count.optional() },
});
const proofSize = z.object({ dialect, steps: stepCounts });
const programSize = z.object({
  format: z.enum(["smodels", "aspif", "text"]),
  rules: count,
  weightRules: count,
  maxAtom: count,
});
const answerSet = z.object({ atoms: integers, shown: z.array(z.string()), cost: integers });

const certified = z.object({
  kind: z.enum(CLAIM_KINDS),
  statements: z.array(z.string()),
  uncertified: z.array(z.string()),
  proofs: count,
  steps: stepCounts,
});

const rejection = z.object({
  /** As in docs/proof-format.md. Later releases may add codes, and reports of the first have none. */
  code: z.string().optional(),
  file: z.string(),
  /** Null when no single line is at fault, as in a proof without the empty nogood. */
  line: count.nullable(),
  step: z.string().nullable(),
  reason: z.string(),
  undefinedNumber: count.optional(),
  hint: z.string().nullable(),
});

const error = z.object({
  kind: z.enum(["usage", "input", "output", "limit", "interrupted", "internal"]),
  message: z.string(),
  file: z.string().nullable(),
  line: count.nullable(),
});

const repairs = z
  .object({
    repaired: z.array(count),
    dropped: z.array(z.object({ line: count, reason: z.string() })),
  })
  .nullable();

/** The lemmas that had no direct image in the new proof, so that a search derived them. */
const searched = count.optional();

const rewritten = z.object({
  searched,
  before: programSize,
  after: programSize,
  /** The new number of an ordinary atom 1. */
  movedAtom: count.nullable(),
  proof: proofSize.nullable(),
});

const citedRule = z.object({ rule: count, text: z.string(), head: integers, body: integers });

const explanation = z.object({
  minimal: z.boolean(),
  constraints: z.array(citedRule),
  assumptions: z.array(z.object({ literal: z.number().int(), text: z.string() })),
  rules: z.array(citedRule),
  unsupported: z.array(z.object({ atom: count, rules: z.array(citedRule) })),
  loops: z.array(integers),
  names: z.record(z.string(), z.string()),
});

const place = z.object({ file: z.string(), line: count });
const sourceLine = place.extend({ text: z.string() });
const suspect = sourceLine.extend({
  kind: z.enum(["constraint", "bounds", "fact"]),
  copies: z.array(place).optional(),
  fixed: z.boolean().optional(),
});

const sourceExplanation = z.object({
  statements: z.array(suspect.extend({ instances: z.array(z.record(z.string(), z.string())) })),
  facts: z.array(suspect),
  minimal: z.boolean(),
  shrunk: z.record(z.enum(["statements", "facts", "instances"]), z.boolean()),
  factsFixed: z.boolean(),
  rules: z.array(sourceLine),
  traced: z.boolean(),
  given: z.array(sourceLine),
  underivable: z.array(z.object({ atom: z.string(), rules: z.array(sourceLine) })),
  loops: z.array(z.array(z.string())),
  contradictions: z.array(z.string()),
  fix: z.array(suspect).nullable().optional(),
  fixMinimal: z.boolean().optional(),
  fixKeepsFacts: z.boolean().optional(),
});

const programStats = z.object({
  format: programSize.shape.format,
  atoms: count,
  namedAtoms: count,
  maxAtom: count,
  rules: count,
  ruleKinds: z.record(
    z.enum(["fact", "normal", "constraint", "choice", "disjunctive", "external"]),
    count,
  ),
  bodyKinds: z.record(z.enum(["plain", "cardinality", "weight"]), count),
  assumptions: count,
  minimizeStatements: count,
  tight: z.boolean(),
  cyclicComponents: count,
  cyclicAtoms: count,
  headCycles: count,
  shortBody: z.boolean(),
  longBodyAtoms: count,
});

/** The `result` of each command's report. */
export const resultSchemas = {
  normalize: rewritten,
  expand: rewritten,
  run: rewritten.extend({ repairs }),
  bound: rewritten.extend({ cost: integers }),
  check: proofSize.extend({
    absentDeletions: count,
    /** For a folder. */
    claim: certified.optional(),
    programSha256: z.string().optional(),
  }),
  trim: z.object({
    searched,
    dialect,
    before: stepCounts,
    after: stepCounts,
    rounds: count,
    core: programSize.nullable(),
    movedAtom: count.nullable(),
  }),
  convert: z.object({
    searched,
    from: z.enum([...dialect.options, "drat"]),
    proof: proofSize,
    program: programSize,
    movedAtom: count.nullable(),
    repairs,
  }),
  "to-dimacs": z.object({
    searched,
    variables: count,
    clauses: count,
    loops: z.enum(["proof", "lazy", "all", "none"]),
    weights: z.enum(["auto", "subsets", "bdd", "network", "propagator"]),
    addedLoops: count,
    skippedLines: z.array(count),
  }),
  "check-export": z.object({
    inconsistent: z.boolean(),
    variables: count,
    clauses: count,
    lemmas: count,
  }),
  prove: z.object({
    answerSet: answerSet.nullable(),
    proof: proofSize.nullable(),
    conflicts: count.nullable(),
    decisions: count.nullable(),
  }),
  certify: z.object({ claim: certified.nullable(), answerSet: answerSet.nullable() }),
  "check-model": z.object({
    cost: integers.nullable(),
    optimal: z.boolean(),
    answers: z.int().optional(),
    falseAnswers: z.int().optional(),
  }),
  explain: z.object({
    explanation: explanation.nullable(),
    source: sourceExplanation.nullable().optional(),
    answerSet: answerSet.nullable(),
  }),
  stats: z.object({ program: programStats, proof: proofSize.nullable() }),
};

const envelope = z.object({
  /** Rises when a field goes or changes its meaning, not when one is added. */
  schemaVersion: z.literal(1),
  toolVersion: z.string(),
  exitCode: count,
  verdict: verdictSchema.nullable(),
  seconds: z.number().nonnegative(),
  /** Paths as they were given, by role. */
  inputs: z.record(z.string(), z.string()),
  /** Only those that were written. */
  outputs: z.record(z.string(), z.string()),
  warnings: z.array(z.string()),
  rejection: rejection.nullable(),
  error: error.nullable(),
});

function reportOf<Name extends CommandName>(command: Name) {
  return envelope.extend({
    command: z.literal(command),
    result: z.nullable(resultSchemas[command]),
  });
}

export const reportSchema = z.discriminatedUnion("command", [
  reportOf("normalize"),
  reportOf("expand"),
  reportOf("check"),
  reportOf("trim"),
  reportOf("convert"),
  reportOf("to-dimacs"),
  reportOf("check-export"),
  reportOf("run"),
  reportOf("bound"),
  reportOf("prove"),
  reportOf("certify"),
  reportOf("check-model"),
  reportOf("explain"),
  reportOf("stats"),
  // The command itself was missing or mistyped.
  envelope.extend({ command: z.null(), result: z.null() }),
]);

export type CommandName = keyof typeof resultSchemas;
export type CommandResult<Name extends CommandName> = z.infer<(typeof resultSchemas)[Name]>;
export type Report = z.infer<typeof reportSchema>;
export type Verdict = z.infer<typeof verdictSchema>;
