import { pace, type Work } from "../../../base/work.js";
import { type Proof, ProofBuilder } from "../../../model/proof.js";
import type { Dialect, StepSink } from "../../../model/steps.js";

/** A proof that is worked out but not yet spelled, so that it can go straight to a file. */
export interface PendingProof {
  readonly dialect: Dialect;
  send(sink: StepSink): Work;
}

export async function collect(
  pending: PendingProof,
  file: string,
  signal: AbortSignal | undefined,
): Promise<Proof> {
  const builder = new ProofBuilder();
  await pace(pending.send(builder), signal);
  return builder.build(pending.dialect, file);
}
