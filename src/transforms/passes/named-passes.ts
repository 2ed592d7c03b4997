// The passes that a list such as "expand:bdd,normalize,trim" can name. A new pass is one more entry.
import { z } from "zod";
import { RejectedProofError, UsageError } from "../../base/errors.js";
import { didYouMean } from "../../base/nearest.js";
import { check } from "../../check/check.js";
import type { Program, ProgramFormat } from "../../model/program.js";
import { loadProof, type Proof, type ProofStream } from "../../model/proof.js";
import { bound } from "../programs/bound.js";
import { type EncodingLimits, WEIGHT_ENCODINGS } from "../programs/weights/encode.js";
import { convert, type Repairs } from "../proofs/convert.js";
import { trim } from "../proofs/trim.js";
import { expandWeights } from "./expand.js";
import { fitFormat } from "./fit-format.js";
import { normalize } from "./normalize.js";
import type { PassOptions, PassResult } from "./pass.js";
import { rewrite } from "./rewrite.js";

interface PassContext extends PassOptions, EncodingLimits {
  readonly format?: ProgramFormat;
  readonly threshold?: number;
  /** Whether the proof is known to be in the paper's format, which trimming then keeps. */
  readonly isStrict?: boolean;
}

export interface PassOutcome extends PassResult {
  readonly repairs?: Repairs;
  readonly isStrict?: boolean;
}

/** A pass with its arguments filled in. It takes no proof on trust, and gives a valid one. */
export interface NamedPass {
  readonly name: string;
  readonly needsProof: boolean;
  run(program: Program, proof: ProofStream | undefined, context: PassContext): Promise<PassOutcome>;
}

type Run<Arguments, Given> = (
  program: Program,
  proof: Given,
  args: Arguments,
  context: PassContext,
) => Promise<PassOutcome>;

interface Definition {
  readonly usage: string;
  /** From the words after the name. */
  readonly schema: z.ZodType<Omit<NamedPass, "name">>;
}

function onProgram<Arguments>(
  usage: string,
  words: z.ZodType<Arguments>,
  run: Run<Arguments, ProofStream | undefined>,
  needsProof = false,
): Definition {
  const schema = words.transform((args): Omit<NamedPass, "name"> => {
    return { needsProof, run: (program, proof, context) => run(program, proof, args, context) };
  });
  return { usage, schema };
}

/** `pipe` makes sure that such a pass gets a proof. */
function onProof<Arguments>(
  usage: string,
  words: z.ZodType<Arguments>,
  run: Run<Arguments, ProofStream>,
): Definition {
  return onProgram(usage, words, run as Run<Arguments, ProofStream | undefined>, true);
}

const none = z.tuple([]);
const oneOf = <const Word extends string>(...words: Word[]) => z.array(z.enum(words)).max(1);
const integer = z
  .string()
  .regex(/^-?\d+$/)
  .transform(Number)
  .pipe(z.int());

const DEFINITIONS: Readonly<Record<string, Definition>> = {
  normalize: onProgram("normalize", none, (program, proof, _, context) =>
    normalize(program, proof, context),
  ),
  expand: onProgram(
    "expand[:auto|subsets|bdd|network|propagator]",
    oneOf(...WEIGHT_ENCODINGS, "propagator"),
    (program, proof, [weights], context) => expandWeights(program, proof, { ...context, weights }),
  ),
  bound: onProgram(
    "bound:COST[:COST...]",
    z.array(integer).min(1),
    (program, proof, cost, context) =>
      rewrite(program, proof, [(source) => ({ program: bound(source, cost) })], context),
  ),
  trim: onProof("trim[:fixpoint]", oneOf("fixpoint"), async (program, proof, [word], context) => {
    const { isStrict } = context;
    const options = { ...context, fixpoint: word === "fixpoint", strict: isStrict };
    return { program, proof: (await trim(program, proof, options)).proof, isStrict };
  }),
  convert: onProof(
    "convert[:full|wasp|strict]",
    oneOf("full", "wasp", "strict"),
    async (program, proof, [to], context) => {
      if (to !== "strict") return convert(program, proof, { ...context, to });
      // Fitting the program afterwards would take the proof out of the paper's format again.
      const fitted = await fitFormat({ program, proof }, context);
      const options = { ...context, strict: true };
      const converted = await convert(fitted.program, fitted.proof ?? proof, options);
      return { ...fitted, ...converted, isStrict: true };
    },
  ),
  check: onProof("check[:strict]", oneOf("strict"), async (program, stream, [word], context) => {
    const proof = await loadProof(stream);
    const strict = word === "strict";
    await requireValid(program, proof, { ...context, strict });
    return { program, proof, isStrict: strict || context.isStrict };
  }),
  repair: onProof("repair", none, async (program, stream, _, { onProgress }) => {
    const { repair } = await import("../proofs/repair.js");
    const { proof, ...repairs } = await repair(program, await loadProof(stream), { onProgress });
    return { program, proof, repairs };
  }),
};

/** How each pass is spelled, for help texts. */
export const PASS_USAGES: readonly string[] = Object.values(DEFINITIONS).map(({ usage }) => usage);

/** Reads one entry of a list, such as "expand:bdd". */
export function namedPass(entry: string): NamedPass {
  const [name, ...words] = entry.split(":").map((word) => word.trim());
  if (!Object.hasOwn(DEFINITIONS, name)) {
    const hint = /\s/.test(name)
      ? "; put commas between passes, and a colon before an argument"
      : didYouMean(name, Object.keys(DEFINITIONS)) || `; the passes are ${PASS_USAGES.join(", ")}`;
    throw new UsageError(`"${name}" is not a pass${hint}`);
  }
  const { usage, schema } = DEFINITIONS[name];
  const { data, error } = schema.safeParse(words);
  if (data) return { name, ...data };
  const [issue] = error.issues;
  const hint =
    issue.code === "invalid_value"
      ? didYouMean(words[Number(issue.path[0])], issue.values.map(String))
      : "";
  throw new UsageError(`the pass "${entry.trim()}" does not have the form ${usage}${hint}`);
}

/** Checks every step. */
export async function requireValid(
  program: Program,
  proof: Proof,
  { threads, onProgress, strict }: PassOptions & { readonly strict?: boolean },
): Promise<void> {
  const { rejection } = await check(program, proof, { threads, onProgress, strict });
  if (rejection) throw new RejectedProofError(rejection);
}
