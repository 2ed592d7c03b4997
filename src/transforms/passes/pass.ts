import type { WorkOptions } from "../../base/work.js";
import type { Program } from "../../model/program.js";
import type { Proof } from "../../model/proof.js";

/** What every pass takes. */
export interface PassOptions extends WorkOptions {
  /** By default the available cores, once the proof is large enough to gain. */
  readonly threads?: number;
}

/** What every pass gives: a program, and a valid proof for it if one went in. */
export interface PassResult {
  readonly program: Program;
  readonly proof?: Proof;
  /** The new number of an ordinary atom 1, which smodels output needs as its false atom. */
  readonly movedAtom?: number;
  /** Present if some lemmas had no direct image, so that a search derived them: how many. */
  readonly searched?: number;
}

/** A pass of one's own has this shape. */
export type Pass = (program: Program, proof: Proof | undefined) => PassResult | Promise<PassResult>;
