import { LimitError } from "../../../base/errors.js";
import { DEFAULT_BDD_LIMIT, DEFAULT_SUBSET_LIMIT } from "../../../base/limits.js";
import { countMinimalSubsets, totalWeight, type WeightBody } from "../../../model/weight-body.js";
import { encodeBdd } from "./bdd.js";
import { type Circuit, CircuitBuilder, circuitSize } from "./circuit.js";
import { encodeNetwork } from "./network.js";
import { encodeSubsets } from "./subsets.js";

export const WEIGHT_ENCODINGS = ["auto", "subsets", "bdd", "network"] as const;
export type WeightEncoding = (typeof WEIGHT_ENCODINGS)[number];

/** The largest circuit for one body in any encoding, as `circuitSize` counts. */
export const MAX_CIRCUIT_SIZE = 50_000_000;

/** Past one of these, a weight rule is refused with a `LimitError`. */
export interface EncodingLimits {
  /** The most subset-minimal bodies for one weight rule, by default 100,000. */
  readonly subsetLimit?: number;
  /** The largest BDD for one weight rule, in heads and body literals, by default 5,000,000. */
  readonly bddLimit?: number;
}

const ENCODERS = { subsets: encodeSubsets, bdd: encodeBdd, network: encodeNetwork };

/** A circuit does not depend on its literals, and the instances of a rule differ in little else. */
const recentCircuits = new Map<string, Circuit>();
const [SMALL_CIRCUIT, MOST_RECENT] = [2000, 500];

/**
 * A circuit that is true exactly when the body is. Past a limit it throws a `LimitError`, which
 * starts with what `subject` returns.
 */
export function encodeWeightBody(
  body: WeightBody,
  encoding: WeightEncoding,
  limits: EncodingLimits = {},
  subject: () => string = () => "a weight body",
): Circuit {
  const shape = `${encoding} ${limits.subsetLimit} ${limits.bddLimit} ${body.bound} ${body.weights}`;
  const known = recentCircuits.get(shape);
  if (known) return { ...known, inputs: body.literals };
  const circuit =
    encoding === "auto"
      ? smallestCircuit(body, MAX_CIRCUIT_SIZE, limits)
      : attempt(body, encoding, MAX_CIRCUIT_SIZE, limits);
  if (circuit && circuitSize(circuit) + body.weights.length <= SMALL_CIRCUIT) {
    if (recentCircuits.size === MOST_RECENT) recentCircuits.clear();
    recentCircuits.set(shape, circuit);
  }
  if (circuit) return circuit;
  throw new LimitError(`${subject()} ${excess(body, encoding, limits)}`);
}

function excess(body: WeightBody, encoding: WeightEncoding, limits: EncodingLimits): string {
  const { subsetLimit = DEFAULT_SUBSET_LIMIT, bddLimit = DEFAULT_BDD_LIMIT } = limits;
  if (encoding === "subsets") {
    const what =
      countMinimalSubsets(body, subsetLimit) > subsetLimit
        ? `${subsetLimit} subset-minimal bodies`
        : `${MAX_CIRCUIT_SIZE} literals in its subset-minimal bodies`;
    return `has more than ${what}; use the bdd, network or auto encoding`;
  }
  if (encoding === "bdd") {
    const limit = Math.min(bddLimit, MAX_CIRCUIT_SIZE);
    return `needs a BDD of more than ${limit} literals; use the network or auto encoding`;
  }
  return `needs a network of more than ${MAX_CIRCUIT_SIZE} literals; leave it to the propagator`;
}

/**
 * The smallest circuit of the three encodings, if one is within `maxSize` and the limits. They
 * compete under a growing budget, so no loser gets much larger than the winner.
 */
export function smallestCircuit(
  body: WeightBody,
  maxSize: number,
  limits: EncodingLimits = {},
): Circuit | undefined {
  // The network goes first: it is never exponential, so it soon sets a bar for the other two.
  for (let budget = 64 * (body.literals.length + 1); ; budget *= 8) {
    let best: Circuit | undefined;
    for (const encoding of ["network", "bdd", "subsets"] as const) {
      const bar = best ? circuitSize(best) : Math.min(budget, maxSize);
      best = attempt(body, encoding, bar, limits) ?? best;
    }
    if (best || budget >= maxSize) return best;
  }
}

function attempt(
  body: WeightBody,
  encoding: keyof typeof ENCODERS,
  maxSize: number,
  { subsetLimit = DEFAULT_SUBSET_LIMIT, bddLimit = DEFAULT_BDD_LIMIT }: EncodingLimits,
): Circuit | undefined {
  if (encoding === "subsets") {
    const limit = Math.min(subsetLimit, maxSize);
    if (countMinimalSubsets(body, limit) > limit) return undefined;
  }
  const isConstant = body.bound === 0 || totalWeight(body) < body.bound;
  const encode = isConstant ? encodeSubsets : ENCODERS[encoding];
  const size = encoding === "bdd" ? Math.min(maxSize, bddLimit) : maxSize;
  return CircuitBuilder.build(body.literals, size, (builder) => encode(body, builder));
}
