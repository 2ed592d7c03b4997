// The types that the library's functions share. None needs Node's own type declarations.

import type { ProgressListener } from "../base/progress.js";
import type { Program } from "../model/program.js";
import type { Proof } from "../model/proof.js";
import type { Dialect } from "../model/steps.js";

/** A path ("-" is standard input) or file URL, the bytes themselves, a stream, or text. */
export type Source =
  | string
  | URL
  | Uint8Array
  | AsyncIterable<Uint8Array | string>
  | { readonly text: string; readonly name?: string };

/** A path ("-" is standard output) or file URL, or a Node.js writable stream, which is left open. */
export type Destination =
  string | URL | { write(chunk: Uint8Array, done: (error?: Error | null) => void): boolean };

export type ProgramInput = Program | Source;

/** A proof that is not in memory yet is streamed wherever the function allows. */
export type ProofInput = Proof | Source;

export interface ReadOptions {
  readonly onProgress?: ProgressListener;
}

export interface ReadProofOptions extends ReadOptions {
  /** The dialect of the proof, if it is not to be told from its first steps. */
  readonly from?: Dialect;
}

/** What every function takes that checks a proof. */
export interface CommonOptions extends ReadProofOptions {
  /** By default the available cores, once the proof is large enough to gain. */
  readonly threads?: number;
}

/** How weight rules are encoded. `propagator` leaves them to a checker that has one. */
export type WeightEncoding = "auto" | "subsets" | "bdd" | "network" | "propagator";

/** Past one of these, a weight rule is refused with a `LimitError`. */
export interface EncodingLimits {
  /** The most subset-minimal bodies for one weight rule, by default 100,000. */
  readonly subsetLimit?: number;
  /** The largest BDD for one weight rule, in heads and body literals, by default 5,000,000. */
  readonly bddLimit?: number;
}
