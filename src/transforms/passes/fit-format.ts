import type { Program, ProgramFormat } from "../../model/program.js";
import type { ProofStream } from "../../model/proof.js";
import { needsSmodelsShape, shapingForSmodels } from "../programs/to-smodels.js";
import type { PassOptions, PassResult } from "./pass.js";
import { rewrite } from "./rewrite.js";

interface Pair {
  readonly program: Program;
  readonly proof?: ProofStream;
  readonly movedAtom?: number;
}

/**
 * The program as it will stand in a file of `format`, by default its own, with a proof that is
 * valid for that. The smodels writer would rewrite it too, but could not take the proof along.
 */
export async function fitFormat<Given extends Pair>(
  given: Given,
  options: PassOptions & { readonly format?: ProgramFormat },
): Promise<Given | PassResult> {
  const { program, proof } = given;
  if (!needsSmodelsShape(program, options.format ?? program.format)) return given;
  const fitted = await rewrite(program, proof, [shapingForSmodels], options);
  return given.movedAtom ? { ...fitted, movedAtom: given.movedAtom } : fitted;
}
