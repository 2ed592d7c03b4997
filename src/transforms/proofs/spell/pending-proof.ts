import { type Proof, ProofBuilder } from "../../../model/proof.js";
import type { Dialect, StepSink } from "../../../model/steps.js";

/** A proof that is worked out but not yet spelled, so that it can go straight to a file. */
export interface PendingProof {
  readonly dialect: Dialect;
  sendTo(sink: StepSink): void;
}

export function collect(pending: PendingProof, file: string): Proof {
  const builder = new ProofBuilder();
  pending.sendTo(builder);
  return builder.build(pending.dialect, file);
}
