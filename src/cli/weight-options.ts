import type { Option } from "commander";
import { DEFAULT_BDD_LIMIT, WEIGHT_ENCODINGS } from "../transforms/programs/weights/encode.js";
import { choice, integer, subsetLimit } from "./options.js";

export function weights(description: string): Option {
  return choice("--weights <encoding>", description, [...WEIGHT_ENCODINGS, "propagator"]);
}

export function encodingLimits(): Option[] {
  const description = `the most literals in one weight rule's BDD (default: ${DEFAULT_BDD_LIMIT})`;
  return [subsetLimit(), integer("--bdd-limit <n>", description)];
}

export function threshold(): Option {
  const description = "with propagator: still expand a weight body that takes at most n rules";
  return integer("--threshold <n>", description);
}
