// The passes that a list such as "expand:bdd,normalize,trim" can name. A new pass is one more entry.
import { RejectedProofError, UsageError } from "../../base/errors.js";
import { didYouMean } from "../../base/nearest.js";
import { check } from "../../check/check.js";
import { bound } from "../../model/bound.js";
import type { Program, ProgramFormat } from "../../model/program.js";
import { loadProof, type Proof, type ProofStream } from "../../model/proof.js";
import type { Dialect } from "../../model/steps.js";
import type { WeightEncoding } from "../programs/expand-rules.js";
import { type EncodingLimits, WEIGHT_ENCODINGS } from "../programs/weights/encode.js";
import { convert, type Repairs } from "../proofs/convert.js";
import { trim } from "../proofs/trim.js";
import { expandWeights } from "./expand.js";
import { fitFormat } from "./fit-format.js";
import { normalize } from "./normalize.js";
import type { PassOptions, PassResult } from "./pass.js";
import { rewrite, type Stage } from "./rewrite.js";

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

interface Definition {
  /** The words that may follow the name, of which it takes at most one. */
  readonly words?: readonly string[];
  readonly needsProof?: boolean;
  /** `pipe` makes sure that a pass that needs a proof gets one. */
  run(
    program: Program,
    proof: ProofStream,
    words: string[],
    context: PassContext,
  ): Promise<PassOutcome>;
}

const DEFINITIONS: Readonly<Record<string, Definition>> = {
  normalize: { run: (program, proof, _, context) => normalize(program, proof, context) },
  expand: {
    words: [...WEIGHT_ENCODINGS, "propagator"],
    run: (program, proof, [word], context) =>
      expandWeights(program, proof, { ...context, weights: word as WeightEncoding }),
  },
  bound: {
    run(program, proof, cost, context) {
      function* stage(source: Program): ReturnType<Stage> {
        yield;
        return { program: bound(source, cost.map(Number)) };
      }
      return rewrite(program, proof, [stage], context);
    },
  },
  trim: {
    words: ["fixpoint"],
    needsProof: true,
    async run(program, proof, [word], context) {
      const { isStrict } = context;
      const options = { ...context, fixpoint: word === "fixpoint", strict: isStrict };
      return { program, proof: (await trim(program, proof, options)).proof, isStrict };
    },
  },
  convert: {
    words: ["full", "wasp", "strict"],
    needsProof: true,
    async run(program, proof, [to], context) {
      if (to !== "strict") return convert(program, proof, { ...context, to: to as Dialect });
      // Fitting the program afterwards would take the proof out of the paper's format again.
      const fitted = await fitFormat({ program, proof }, context);
      const options = { ...context, strict: true };
      const converted = await convert(fitted.program, fitted.proof ?? proof, options);
      return { ...fitted, ...converted, isStrict: true };
    },
  },
  check: {
    words: ["strict"],
    needsProof: true,
    async run(program, stream, [word], context) {
      const proof = await loadProof(stream);
      const strict = word === "strict";
      await requireValid(program, proof, { ...context, strict });
      return { program, proof, isStrict: strict || context.isStrict };
    },
  },
  repair: {
    needsProof: true,
    async run(program, stream, _, context) {
      const { repair } = await import("../proofs/repair.js");
      const { proof, ...repairs } = await repair(program, await loadProof(stream), context);
      return { program, proof, repairs };
    },
  },
};

function usageOf(name: string): string {
  const { words } = DEFINITIONS[name];
  if (name === "bound") return "bound:COST[:COST...]";
  return words ? `${name}[:${words.join("|")}]` : name;
}

/** How each pass is spelled, for help texts. */
export const PASS_USAGES: readonly string[] = Object.keys(DEFINITIONS).map(usageOf);

/** Reads one entry of a list, such as "expand:bdd". */
export function namedPass(entry: string): NamedPass {
  const [name, ...words] = entry.split(":").map((word) => word.trim());
  if (!Object.hasOwn(DEFINITIONS, name)) {
    const hint = /\s/.test(name)
      ? "; put commas between passes, and a colon before an argument"
      : didYouMean(name, Object.keys(DEFINITIONS)) || `; the passes are ${PASS_USAGES.join(", ")}`;
    throw new UsageError(`"${name}" is not a pass${hint}`);
  }
  const { words: allowed = [], needsProof = false, run } = DEFINITIONS[name];
  const stray = words.find((word) => !allowed.includes(word));
  const fits =
    name === "bound"
      ? words.length > 0 &&
        words.every((word) => /^-?\d+$/.test(word) && Number.isSafeInteger(+word))
      : words.length <= 1 && stray === undefined;
  if (!fits) {
    const hint = stray ? didYouMean(stray, allowed) : "";
    throw new UsageError(
      `the pass "${entry.trim()}" does not have the form ${usageOf(name)}${hint}`,
    );
  }
  return {
    name,
    needsProof,
    run: (program, proof, context) => run(program, proof as ProofStream, words, context),
  };
}

/** Checks every step. */
export async function requireValid(
  program: Program,
  proof: Proof,
  options: PassOptions & { readonly strict?: boolean },
): Promise<void> {
  const { rejection } = await check(program, proof, options);
  if (rejection) throw new RejectedProofError(rejection);
}
