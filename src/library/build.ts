// Programs and proofs from plain data, for a pass of one's own.
import { z } from "zod";
import { UsageError } from "../base/errors.js";
import { isAtomNumber } from "../base/limits.js";
import { DirectiveKind } from "../model/directives.js";
import { Program, type ProgramFormat, type Rule } from "../model/program.js";
import { ProgramBuilder } from "../model/program-builder.js";
import { type Proof, ProofBuilder } from "../model/proof.js";
import {
  DIALECT_WINDOW,
  type Dialect,
  marksFullDialect,
  type Step,
  validatedCode,
} from "../model/steps.js";
import { dialect, format, optionsOf, satisfying, text } from "./options.js";

export interface BuildProgramOptions {
  /** Keep all of this program but its rules: names, assumptions, minimize statements, format. */
  readonly like?: Program;
  /** Names for atoms, such as `{ 1: "a", 2: "b" }`, besides those of `like`. */
  readonly names?: Readonly<Record<number, string>>;
  /** Literals that must hold, in place of those of `like`. */
  readonly assumptions?: readonly number[];
  /** The default for writing it: that of `like`, or else aspif, which can express every rule. */
  readonly format?: ProgramFormat;
}

export interface BuildProofOptions {
  /** By default it is told from the first steps, as for a file. */
  readonly dialect?: Dialect;
}

const literal = satisfying<number>(
  "a literal",
  (value) => typeof value === "number" && isAtomNumber(Math.abs(value)),
);

const programOptions = optionsOf<BuildProgramOptions>("buildProgram", {
  like: satisfying<Program>("a program in memory", (value) => value instanceof Program),
  names: z.record(z.string(), text, 'an object such as { 1: "a" }'),
  assumptions: z.array(literal, "an array of literals"),
  format,
});
const proofOptions = optionsOf<BuildProofOptions>("buildProof", { dialect });

export function buildProgram(rules: Iterable<Rule>, options?: BuildProgramOptions): Program {
  const { like, names, assumptions, format } = programOptions(options);
  const builder = like ? ProgramBuilder.like(like) : new ProgramBuilder("aspif", "<built program>");
  builder.format = format ?? builder.format;
  for (const rule of iterable(rules, "buildProgram: the rules")) {
    const { head, body, weights = [] } = Object(rule);
    if (![head, body, weights].every(isNumbers)) {
      const shape = "a rule is { head, body }, and these and any weights are arrays of numbers";
      throw new UsageError(`rule ${builder.ruleCount + 1}: ${shape}`);
    }
    builder.add(rule);
  }
  if (assumptions) {
    builder.assumptions.clear();
    builder.assumptions.pushAll(assumptions);
  }
  if (names) addNames(builder, names);
  return builder.build();
}

function addNames(builder: ProgramBuilder, names: Readonly<Record<number, string>>): void {
  // A copy, since the directives of `like` are shared.
  builder.directives = builder.directives.mapLiterals((same) => same);
  for (const [key, name] of Object.entries(names)) {
    if (!isAtomNumber(Number(key))) {
      throw new UsageError(
        `buildProgram: names go from atom numbers to strings, and ${key} is none`,
      );
    }
    builder.directives.add(DirectiveKind.Output, [], [Number(key)], Buffer.from(name));
  }
}

/** Only the shape of the steps is looked at; `check` says whether they hold. Step n is on line n. */
export function buildProof(steps: Iterable<Step>, options?: BuildProofOptions): Proof {
  const { dialect } = proofOptions(options);
  const builder = new ProofBuilder();
  let isFull = false;
  for (const step of iterable(steps, "buildProof: the steps")) {
    const position = builder.length + 1;
    if (!isNumbers(step?.numbers)) {
      throw new UsageError(
        `step ${position}: a step is { kind, numbers }, with an array of numbers`,
      );
    }
    const code = validatedCode(step, position);
    isFull ||= position <= DIALECT_WINDOW && marksFullDialect(code);
    builder.step(code, step.numbers);
  }
  return builder.build(dialect ?? (isFull ? "full" : "wasp"), "<built proof>");
}

function isNumbers(value: unknown): boolean {
  if (!Array.isArray(value)) return false;
  // Unlike `every`, this does not pass over the holes of a sparse array.
  return value.findIndex((entry) => typeof entry !== "number") < 0;
}

function iterable<Item>(items: Iterable<Item>, subject: string): Iterable<Item> {
  if (typeof items === "object" && Symbol.iterator in Object(items)) return items;
  throw new UsageError(`${subject} must be an array or another iterable`);
}
