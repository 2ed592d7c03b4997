// The program side of expand: each distinct weight body gets one atom that stands for it, and that
// atom is defined by normal rules.

import { IntMap } from "../../base/int-map.js";
import { STRIDE, type Work } from "../../base/work.js";
import { Names } from "../../model/names.js";
import { type Program, RuleFlag } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";
import { type WeightBody, weightBodyKey, weightBodyOf } from "../../model/weight-body.js";
import { type Circuit, forEachTerm } from "./weights/circuit.js";
import {
  type WeightEncoding as CircuitKind,
  type EncodingLimits,
  encodeWeightBody,
  MAX_CIRCUIT_SIZE,
  smallestCircuit,
} from "./weights/encode.js";

/** How weight rules are encoded. `propagator` leaves them to a checker that has one. */
export type WeightEncoding = CircuitKind | "propagator";

export interface ExpandRulesOptions extends EncodingLimits {
  /** By default `auto`, the smallest rule by rule. `propagator` gives each a head atom of its own. */
  readonly weights?: WeightEncoding;
  /** With `propagator`: a body is still expanded if `auto` takes at most this many rules. */
  readonly threshold?: number;
}

export interface ExpandedRules {
  readonly program: Program;
  /**
   * For the `weightBodyKey` of each weight body of the input, an atom of the output that unit
   * propagation on the completion makes equivalent to it.
   */
  readonly standIns: Map<string, number>;
}

/** A distinct weight body. */
interface Shared {
  readonly key: string;
  /** The first rule with this body whose head can stand for it, or -1. */
  owner: number;
  /** The stand-in, or 0 until a new atom is made for it. */
  atom: number;
  /** Unknown until the body is first written. */
  isKept?: boolean;
}

/**
 * Replaces weight rules, keeping the answer sets one for one. Every atom keeps its number and stays
 * in the program. New atoms lie above the old ones, and each depends only on lower ones. A program
 * with nothing to change comes back as the same object.
 */
export function* expandRules(
  program: Program,
  options: ExpandRulesOptions = {},
): Work<ExpandedRules> {
  const standIns = new Map<string, number>();
  if (!program.hasWeights) return { program, standIns };
  const { bodies, isOwnHead } = yield* survey(program);
  const builder = ProgramBuilder.like(program);
  const atRisk = new Set<number>();
  let changed = false;

  const define = (shared: Shared, rule: number): void => {
    const body = weightBodyOf(program, rule);
    const circuit = circuitFor(body, options, () => {
      return `rule ${rule + 1} of ${program.file} (${new Names(program).rule(program.rule(rule))})`;
    });
    shared.isKept = !circuit;
    if (circuit) {
      shared.atom = addCircuit(builder, circuit, shared.atom);
      for (const literal of program.body(rule)) atRisk.add(Math.abs(literal));
      if (circuit.termCount === 0) atRisk.add(shared.atom);
    } else if (shared.atom === 0) {
      shared.atom = builder.freshAtom();
      builder.push(shared.atom);
      builder.endWithBodyOf(program, rule);
    }
    standIns.set(shared.key, shared.atom);
  };

  for (let rule = 0, next = 0; rule < program.ruleCount; rule++) {
    if (rule % STRIDE === 0 || program.isWeight(rule)) yield;
    if (!program.isWeight(rule)) {
      builder.copyRule(program, rule);
      continue;
    }
    const shared = bodies[next++];
    if (shared.isKept === undefined) define(shared, rule);
    if (shared.isKept && isOwnHead[rule]) {
      builder.copyRule(program, rule);
      continue;
    }
    changed = true;
    if (rule === shared.owner) continue;
    builder.addPlain(program.head(rule), [shared.atom], program.flags[rule] & RuleFlag.Choice);
    // Its body may differ from the first one by literals without weight.
    for (const literal of program.body(rule)) atRisk.add(Math.abs(literal));
  }
  return { program: changed ? buildKeeping(builder, atRisk) : program, standIns };
}

/** The body of each weight rule in order, and which rules are all that defines their head. */
function* survey(program: Program): Work<{ bodies: Shared[]; isOwnHead: Uint8Array }> {
  // For an atom, one more than its only rule, or -1 if it has several.
  const onlyRule = new IntMap();
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (rule % STRIDE === 0) yield;
    for (let i = program.headStart(rule); i < program.bodyStart(rule); i++) {
      const earlier = onlyRule.get(program.data[i]);
      onlyRule.set(program.data[i], earlier === 0 || earlier === rule + 1 ? rule + 1 : -1);
    }
  }
  const byKey = new Map<string, Shared>();
  const bodies: Shared[] = [];
  const isOwnHead = new Uint8Array(program.ruleCount);
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (rule % STRIDE === 0) yield;
    if (!program.isWeight(rule)) continue;
    const key = weightBodyKey(weightBodyOf(program, rule));
    const shared = byKey.get(key) ?? { key, owner: -1, atom: 0 };
    byKey.set(key, shared);
    bodies.push(shared);
    const head = program.head(rule);
    const atom = head[0];
    if (program.isChoice(rule) || head.length === 0 || head.some((other) => other !== atom))
      continue;
    if (onlyRule.get(atom) < 0 || program.body(rule).some((l) => Math.abs(l) === atom)) continue;
    isOwnHead[rule] = 1;
    if (shared.owner >= 0) continue;
    shared.owner = rule;
    shared.atom = atom;
  }
  return { bodies, isOwnHead };
}

/** Nothing for a body that is left to the propagator. */
function circuitFor(
  body: WeightBody,
  options: ExpandRulesOptions,
  subject: () => string,
): Circuit | undefined {
  const { weights = "auto", threshold = 0 } = options;
  if (weights !== "propagator") return encodeWeightBody(body, weights, options, subject);
  const longestRule = 1 + Math.max(2, body.literals.length);
  const circuit = smallestCircuit(
    body,
    Math.min(threshold * longestRule, MAX_CIRCUIT_SIZE),
    options,
  );
  return circuit && circuit.termCount <= threshold ? circuit : undefined;
}

/** Adds the circuit's rules and returns the atom of its output: `head`, or a new one if that is 0. */
function addCircuit(builder: ProgramBuilder, circuit: Circuit, head: number): number {
  const last = circuit.gateCount - 1;
  const atoms = Int32Array.from({ length: circuit.gateCount }, (_, gate) =>
    gate === last && head !== 0 ? head : builder.freshAtom(),
  );
  forEachTerm(
    circuit,
    (gate) => atoms[gate],
    (atom, literals) => {
      builder.push(atom);
      builder.endHead();
      builder.pushAll(literals);
      builder.endRule();
    },
  );
  return atoms[last];
}

/**
 * A circuit leaves out the literals that make no difference, which may have been an atom's only
 * mention. Its number would then pass for fresh in a proof, so one idle rule mentions such atoms.
 */
function buildKeeping(builder: ProgramBuilder, atoms: Set<number>): Program {
  const program = builder.build();
  program.forEachLiteral((literal) => atoms.delete(Math.abs(literal)));
  if (atoms.size === 0) return program;
  builder.addPlain([builder.freshAtom()], [...atoms]);
  return builder.build();
}
