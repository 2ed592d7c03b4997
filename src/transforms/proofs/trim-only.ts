import { IntMap } from "../../base/int-map.js";
import { STRIDE } from "../../base/work.js";
import type { Refutation } from "../../check/refute.js";
import { Flag, Origin, TraceCursor, VariableKind } from "../../kernel/index.js";
import { type Proof, StepCursor, withFirst } from "../../model/proof.js";
import { kindOf, StepCode, type StepKind } from "../../model/steps.js";
import type { PendingProof } from "./spell/pending-proof.js";

const USED = 1;
/** A deletion that has to go, because its nogood is dropped or is used after it. */
const VOID = 2;

/** The proof's own steps, but for those of the given kinds that the refutation does not use. */
export function withoutUnused(
  proof: Proof,
  refutation: Refutation,
  kinds: readonly StepKind[],
): PendingProof {
  const dropped = droppedLines(proof, lineStates(refutation), kinds);
  return {
    dialect: proof.dialect,
    *send(sink) {
      let loop: Int32Array | undefined;
      for (const step = new StepCursor(proof.pages); step.next(); ) {
        const { code, line } = step;
        const numbers = step.numbers();
        const isDropped = dropped.get(line) !== 0;
        if (line % STRIDE === 0) yield;
        // `loop` holds a set whose own line was dropped, until a later line spells it.
        if (code === StepCode.Loop) loop = isDropped ? numbers : undefined;
        if (isDropped) continue;
        if (code === StepCode.LoopAgain && loop) {
          sink.step(StepCode.Loop, withFirst(loop, numbers[0]));
          loop = undefined;
        } else sink.step(code, numbers);
        if (code === StepCode.Add && numbers.length === 0) return;
      }
    },
  };
}

/**
 * Whether leaving out steps is enough. In a wasp log it is not when `b`, `c` or `s` steps could make
 * the result read as a full proof, or when the kernel's shortcuts stood in for steps that go.
 */
export function canStayVerbatim(
  proof: Proof,
  refutation: Refutation,
  kinds: readonly StepKind[],
): boolean {
  const { theory } = refutation;
  if (theory.semantics.dialect === "full") return true;
  const { b, c, s } = proof.counts();
  if (b + c + s > 0) return false;
  if (!kinds.some((kind) => kind === "a" || kind === "l" || kind === "u")) return true;
  const { variables } = theory;
  for (const step = new StepCursor(proof.pages); step.next(); ) {
    const variable =
      step.code === StepCode.Extend ? Math.abs(variables.literalOf(step.page[step.start])) : 0;
    if (variable !== 0 && variables.kind(variable) === VariableKind.Atom) return false;
  }
  for (const entry = new TraceCursor(refutation.pages); entry.next(); ) {
    const isOwnLemma = entry.origin === Origin.Lemma && entry.flags & Flag.Implicit;
    if ((entry.flags & Flag.Shortcut || isOwnLemma) && refutation.lastUse[entry.id] !== 0)
      return false;
  }
  return true;
}

function lineStates(refutation: Refutation): IntMap {
  const { lastUse } = refutation;
  const states = new IntMap();
  const isNeeded = new Uint8Array(lastUse.length);
  let latestId = 0;
  for (const entry = new TraceCursor(refutation.pages); entry.next(); ) {
    if (entry.isDeletion) {
      states.set(entry.line, isNeeded[entry.id] && lastUse[entry.id] <= latestId ? USED : VOID);
      continue;
    }
    latestId = entry.id;
    if (!refutation.needs(entry)) continue;
    isNeeded[entry.id] = 1;
    if (entry.origin !== Origin.LoopBodies && !(entry.flags & Flag.Implicit))
      states.set(entry.line, USED);
  }
  return states;
}

/** Walks backwards, so that a definition knows whether a later step that stays mentions it. */
function droppedLines(proof: Proof, states: IntMap, kinds: readonly StepKind[]): IntMap {
  const dropped = new IntMap();
  const mentioned = new IntMap();
  let loopIsKept = false;
  for (const page of proof.pages.toReversed()) {
    const steps = [];
    for (const step = new StepCursor([page]); step.next(); ) steps.push({ ...step });
    for (const { code, line, start, end } of steps.reverse()) {
      const kind = kindOf(code);
      const isDefinition = kind === "b" || kind === "e" || kind === "w" || kind === "k";
      const isUsed =
        states.get(line) === USED ||
        (kind === "a" && start === end) ||
        (isDefinition && mentioned.get(Math.abs(page[start])) !== 0);
      const stays = kinds.includes(kind) ? isUsed : states.get(line) !== VOID;
      if (!stays) dropped.set(line, 1);
      if (stays || (code === StepCode.Loop && loopIsKept)) {
        for (let i = start; i < end; i++) mentioned.set(Math.abs(page[i]), 1);
      }
      if (kind === "l") loopIsKept = code === StepCode.LoopAgain && (loopIsKept || stays);
    }
  }
  return dropped;
}
