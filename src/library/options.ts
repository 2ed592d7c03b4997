// Callers in plain JavaScript get no help from the types, so every option is checked here.
import { z } from "zod";
import { UsageError } from "../base/errors.js";
import { MOST_THREADS } from "../base/limits.js";
import { didYouMean } from "../base/nearest.js";
import { WEIGHT_ENCODINGS } from "../transforms/programs/weights/encode.js";
import { type Destination, type Source, toInput, toOutput } from "./inputs.js";

export const flag = z.boolean("true or false");
export const text = z.string("a string");
export const oneOf = <const Word extends string>(...words: Word[]) =>
  z.enum(words, `one of ${words.join(", ")}`);
export const satisfying = <Value>(expected: string, test: (value: unknown) => boolean) =>
  z.custom<Value>(test, expected);
const integerFrom = (low: number, high: number) =>
  satisfying<number>(
    `an integer from ${low} to ${high}`,
    (value) => Number.isInteger(value) && Number(value) >= low && Number(value) <= high,
  );
export const limit = satisfying<number>(
  "a whole number or Infinity",
  (value) => (Number.isInteger(value) || value === Infinity) && Number(value) >= 0,
);
export const dialect = oneOf("full", "wasp");
export const format = oneOf("smodels", "aspif", "text");
export const weights = oneOf(...WEIGHT_ENCODINGS, "propagator");

export const listener = satisfying<() => void>(
  "a function",
  (value) => typeof value === "function",
);

const WORK = {
  onProgress: listener,
  onWarning: listener,
  signal: z.instanceof(AbortSignal, { error: "an AbortSignal" }),
};
export const READ = {
  ...WORK,
  constants: z.array(text, 'an array such as ["n=5"]'),
  grounder: text,
  groundOut: z.custom<Destination>(),
};
export const destination = z.custom<Destination>().transform(toOutput);
export const source = (role: string) =>
  z.custom<Source>().transform((given) => toInput(given, role));
export const READ_PROOF = { ...READ, from: dialect };
export const COMMON = { ...READ_PROOF, threads: integerFrom(1, MOST_THREADS) };
export const SEARCH = {
  seed: integerFrom(0, 2 ** 32 - 1),
  timeLimit: satisfying<number>(
    "a number of seconds",
    (value) => typeof value === "number" && value >= 0,
  ),
};
export const ENCODING_LIMITS = { subsetLimit: limit, bddLimit: limit };

/** One schema for each option and no other, so that the types and the checks cannot drift apart. */
type Fields<Options> = { [Name in keyof Options]-?: z.ZodType<Options[Name]> };

/** A function that gives back the options of `owner` if they are good. The schemas say what fits. */
export function optionsOf<Options extends object>(
  owner: string,
  fields: Fields<Required<Options>>,
): (given: object | undefined) => Options {
  let schema: z.ZodType | undefined;
  return (given = {}) => {
    schema ??= z.strictObject(fields as z.ZodRawShape).partial();
    const { data, error } = schema.safeParse(given);
    if (!error) return data as Options;
    throw new UsageError(`${owner}: ${describe(error.issues[0], given, Object.keys(fields))}`);
  };
}

function describe(issue: z.core.$ZodIssue, given: object, names: readonly string[]): string {
  if (issue.code === "unrecognized_keys") {
    const [name] = issue.keys;
    const hint = didYouMean(name, names) || `; the options are ${names.join(", ")}`;
    return `"${name}" is not an option${hint}`;
  }
  if (issue.path.length === 0) return `the options must be an object, not ${show(given)}`;
  const value = issue.path.reduce<unknown>((outer, key) => Object(outer)[key], given);
  const isWord = issue.code === "invalid_value" && typeof value === "string";
  const hint = isWord ? didYouMean(value, issue.values.map(String)) : "";
  return `${issue.path.join(".")} must be ${issue.message}, not ${show(value)}${hint}`;
}

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
