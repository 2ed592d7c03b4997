import { minimalSubsets, type WeightBody } from "../../../model/weight-body.js";
import type { CircuitBuilder } from "./circuit.js";

/** One gate, with a term for each of the paper's subset-minimal bodies. */
export function encodeSubsets(body: WeightBody, builder: CircuitBuilder): number {
  const positions = { ...body, literals: body.literals.map((_, index) => index) };
  for (const subset of minimalSubsets(positions)) builder.term(subset);
  return builder.endGate();
}
