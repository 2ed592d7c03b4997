import { UsageError } from "../../base/errors.js";
import { breathe, pace } from "../../base/work.js";
import {
  type Axioms,
  type RefuteOptions,
  type Transcript,
  transcribe,
} from "../../check/refute.js";
import { ProofWalk } from "../../check/walk.js";
import { isWide } from "../../kernel/index.js";
import { denseProgram } from "../../model/dense.js";
import { rulesByHead, testTightness } from "../../model/dependency-graph.js";
import { Names } from "../../model/names.js";
import type { Program } from "../../model/program.js";
import type { ProofStream } from "../../model/proof.js";
import type { PassOptions } from "../passes/pass.js";
import {
  type EncodingLimits,
  encodeWeightBody,
  type WeightEncoding,
} from "../programs/weights/encode.js";
import { refutePlainly } from "../proofs/close-gaps.js";
import { guardOf } from "../proofs/spell/weight-reasons.js";
import { Cnf } from "./cnf.js";
import { Dimacs } from "./dimacs.js";
import { Ground } from "./formula.js";
import { allLoops, type Loop, solverLoops } from "./loops.js";
import { isPlainLoop, PlainCompletion } from "./plain-completion.js";
import { TseitinCircuit } from "./tseitin.js";

export type LoopFormulas = "proof" | "lazy" | "all" | "none";

export interface DimacsOptions extends PassOptions, EncodingLimits {
  /** Which loop formulas to write: by default the proof's, or without a proof "lazy". */
  readonly loops?: LoopFormulas;
  /** The most loops for "all" (by default 100,000) or for "lazy" (by default any number). */
  readonly loopLimit?: number;
  /** By default "propagator", the reasons that the proof uses, or without a proof "auto". */
  readonly weights?: WeightEncoding | "propagator";
  /** Keep only the clauses and lemmas that the refutation uses. */
  readonly trim?: boolean;
  /** Translate the lemmas without checking them. */
  readonly unchecked?: boolean;
  /** Record the antecedents that an LRAT proof needs. */
  readonly lrat?: boolean;
}

/** The program as a CNF, and its proof as a clausal one. Every answer set extends to a model. */
export async function toDimacs(
  program: Program,
  proof?: ProofStream,
  options: DimacsOptions = {},
): Promise<Dimacs> {
  const { loops: mode, weights } = settle(options, proof !== undefined);
  const { signal } = options;
  const dense = denseProgram(program).program;
  const byHead = mode === "proof" ? undefined : rulesByHead(dense);
  const refutation = proof && (await judge(program, proof, options));
  const wantsLoops = mode === "all" || (mode === "lazy" && !refutation?.isValid);
  let loops: Loop[] = [];
  if (byHead && wantsLoops && !(await pace(testTightness(dense, byHead), signal))) {
    loops = await (mode === "all"
      ? pace(allLoops(dense, byHead, options.loopLimit), signal)
      : solverLoops(dense, options));
  }
  const isPlain = dense === program && !program.flags.some((_, rule) => isWide(program, rule));
  if (byHead && weights !== "propagator" && !proof && isPlain) {
    if (loops.every((loop) => isPlainLoop(program, byHead, loop))) {
      const cnf = new PlainCompletion(program, byHead, loops);
      const work = cnf.prepare((body, rule) =>
        encodeWeightBody(body, weights, options, () => subjectOf(program, rule)),
      );
      await pace(work, signal);
      return new Dimacs({ cnf, addedLoops: loops.length, signal });
    }
  }
  const axioms: Axioms =
    refutation?.axioms ?? new ProofWalk(program, { dialect: "wasp", file: "" }, false, {});
  const { theory } = axioms;
  const cnf = new Cnf(theory, options.lrat === true, refutation?.counts.p !== undefined);
  const circuits = weights === "propagator" ? undefined : new Map<number, TseitinCircuit>();
  const encode = (variable: number): void => {
    if (weights === "propagator") return;
    const body = theory.bodies.weightsOf(variable);
    const circuit = encodeWeightBody(body, weights, options, () =>
      subjectOf(program, theory.bodies.ruleOfWeights(variable)),
    );
    circuits?.set(variable, new TseitinCircuit(cnf, variable, circuit, (l) => cnf.literal(l)));
  };
  for (const page of refutation?.pages ?? []) {
    cnf.addAxioms([page], (id) => !options.trim || refutation?.lastUse[id] !== 0, encode);
    await breathe(signal);
  }
  // What comes after the proof goes straight into the CNF, so its pages need not be kept.
  const take = (flushes: boolean): void => {
    const pages = axioms.takePages(flushes);
    cnf.addAxioms(pages, () => true, encode);
    for (const page of pages) axioms.recycle(page);
  };
  if (!refutation || (theory.semantics.dialect === "full" && !options.trim)) {
    for (const _ of axioms.checker.addCompletion("wasp")) {
      take(false);
      await breathe(signal);
    }
  }
  take(true);
  if (!options.trim) cnf.addAbsentAtoms();
  const firstReason = cnf.clauseCount + 1;
  if (refutation && !circuits) addWeightReasons(cnf, refutation);

  for (const { atoms, firsts } of loops) {
    const set = theory.sets.intern(atoms);
    for (const atom of firsts) axioms.checker.addLoopNogood(atom, set);
    take(false);
    await breathe(signal);
  }
  take(true);
  const deletions = options.trim ? "last-use" : "original";
  const source = refutation && ({ cnf, refutation, deletions, circuits, firstReason } as const);
  return new Dimacs({
    cnf,
    source,
    hasHints: options.lrat === true,
    addedLoops: loops.length,
    skippedLines: refutation?.skippedLines,
    signal,
  });
}

/** Fills in the defaults, and refuses what cannot be done together. */
export function settle(
  options: DimacsOptions,
  hasProof: boolean,
): { loops: LoopFormulas; weights: WeightEncoding | "propagator" } {
  const loops = options.loops ?? (hasProof ? "proof" : "lazy");
  const weights = options.weights ?? (loops === "proof" ? "propagator" : "auto");
  const refuse = (when: unknown, why: string): void => {
    if (when) throw new UsageError(why);
  };
  const needsProof = (what: string): string => `${what} needs a proof, which prove can make`;
  refuse(!hasProof && loops === "proof", needsProof("taking the loops from the proof"));
  refuse(
    !hasProof && weights === "propagator",
    needsProof("writing weights as the propagator's reasons"),
  );
  refuse(!hasProof && options.trim, needsProof("trimming"));
  refuse(!hasProof && options.unchecked, needsProof("an unchecked translation"));
  refuse(!hasProof && options.lrat, needsProof("LRAT"));
  refuse(
    hasProof && loops === "none",
    "a proof needs its loop formulas; leave out the proof to get the completion alone",
  );
  refuse(
    options.unchecked && (options.trim || options.lrat),
    "an unchecked proof can be neither trimmed nor written as LRAT",
  );
  refuse(
    loops !== "proof" && options.trim,
    "trimming keeps the loop formulas that the proof uses, and no others",
  );
  refuse(
    loops !== "proof" && weights === "propagator",
    "loop formulas beyond the proof's need weights as circuits",
  );
  return { loops, weights };
}

async function judge(
  program: Program,
  proof: ProofStream,
  options: DimacsOptions,
): Promise<Transcript & { readonly skippedLines?: number[] }> {
  const checking: RefuteOptions = {
    ...options,
    keep: options.trim ? [] : ["a", "b", "c", "s", "e", "l", "u", "w", "p"],
    hints: options.lrat ? "all" : program.hasWeights ? "weights" : "none",
  };
  return (options.unchecked ? transcribe : refutePlainly)(program, proof, checking);
}

function addWeightReasons(cnf: Cnf, { hints }: Transcript): void {
  for (let reason = 1; reason <= hints.reasonCount; reason++) {
    const nogood = hints.weightReason(reason);
    cnf.pushClause(cnf.literals, nogood);
    cnf.endClause(Ground.WeightReason, cnf.literal(Math.abs(guardOf(cnf.theory, nogood))));
  }
}

function subjectOf(source: Program, rule: number): string {
  if (rule < 0) return "the external body of a weight rule";
  return `rule ${rule + 1} of ${source.file} (${new Names(source).rule(source.rule(rule))})`;
}
