import { UsageError } from "../../base/errors.js";
import { Program, type ProgramFormat } from "../../model/program.js";
import { loadProof, Proof, type ProofStream } from "../../model/proof.js";
import type { EncodingLimits } from "../programs/weights/encode.js";
import type { Repairs } from "../proofs/convert.js";
import { fitFormat } from "./fit-format.js";
import { type NamedPass, namedPass, type PassOutcome, requireValid } from "./named-passes.js";
import type { Pass, PassOptions, PassResult } from "./pass.js";

export interface PipeOptions extends PassOptions, EncodingLimits {
  /** The format that the result is meant for; by default the program's. */
  readonly format?: ProgramFormat;
  /** For `expand:propagator`: a body is still expanded if `auto` takes at most this many rules. */
  readonly threshold?: number;
}

export interface PipeResult extends PassResult {
  /** What the first `repair` pass did, if there was one. */
  readonly repairs?: Repairs;
}

/** A list such as "expand:bdd,normalize,trim", or an array of such lists and of functions. */
export type Passes = string | readonly (string | Pass)[];

/**
 * Runs the passes in turn. A proof that comes out is valid for the program that comes with it, and
 * stays so when that is written in `format`.
 */
export async function pipe(
  program: Program,
  proof: ProofStream | undefined,
  passes: Passes,
  options: PipeOptions = {},
): Promise<PipeResult> {
  const steps = plan(passes, proof !== undefined);
  let state: Omit<PassOutcome, "proof"> & { readonly proof?: ProofStream } = { program, proof };
  let movedAtom: number | undefined;
  let repairs: Repairs | undefined;
  for (const step of steps) {
    if (typeof step === "function") state = await runOwn(step, state.program, state.proof);
    else {
      requireProof(step, state.proof !== undefined);
      const { isStrict } = state;
      state = await step.run(state.program, state.proof, { ...options, isStrict });
    }
    movedAtom ??= state.movedAtom;
    repairs ??= state.repairs;
  }
  const last = { program: state.program, proof: state.proof && (await loadProof(state.proof)) };
  // Each named pass checks what it is given, which leaves only the end of the chain to see to.
  if (last.proof && typeof steps.at(-1) === "function") {
    await requireValid(last.program, last.proof, options);
  }
  const final: PassResult = await fitFormat(last, options);
  movedAtom ??= final.movedAtom;
  return {
    program: final.program,
    ...(final.proof && { proof: final.proof }),
    ...(movedAtom && { movedAtom }),
    ...(repairs && { repairs }),
  };
}

/** Throws a UsageError for whatever can be known to be wrong before any pass has run. */
export function plan(passes: Passes, hasProof: boolean): (NamedPass | Pass)[] {
  const steps = (Array.isArray(passes) ? passes : [passes]).flatMap<NamedPass | Pass>((entry) => {
    if (typeof entry === "function") return entry;
    if (typeof entry !== "string") throw new UsageError("a pass is a name or a function");
    return entry
      .split(",")
      .filter((name) => name.trim() !== "")
      .map(namedPass);
  });
  if (steps.length === 0) throw new UsageError('the list of passes is empty; try "normalize"');
  for (const step of steps) {
    // A function may bring a proof of its own.
    if (typeof step === "function") break;
    requireProof(step, hasProof);
  }
  return steps;
}

function requireProof({ name, needsProof }: NamedPass, hasProof: boolean): void {
  if (needsProof && !hasProof) {
    throw new UsageError(`the pass ${name} needs a proof and gets none; prove can make one`);
  }
}

async function runOwn(pass: Pass, given: Program, stream?: ProofStream): Promise<PassResult> {
  const result = await pass(given, stream && (await loadProof(stream)));
  const { program, proof, movedAtom }: Partial<PassResult> = Object(result);
  const subject = pass.name ? `the pass ${pass.name}` : "a pass";
  if (!(program instanceof Program) || !(proof === undefined || proof instanceof Proof)) {
    throw new UsageError(
      `${subject} must return { program, proof }, which buildProgram and buildProof can make`,
    );
  }
  // Otherwise the chain would succeed, and look as if it had checked the proof.
  if (stream && !proof) throw new UsageError(`${subject} was given a proof and returned none`);
  return { program, proof, movedAtom };
}
