import { IntList } from "../../base/int-list.js";
import { IntMap } from "../../base/int-map.js";
import type { Refutation } from "../../check/refute.js";
import { Flag, Origin, TraceCursor } from "../../kernel/trace.js";
import { type Proof, STEP_HEADER, withFirst } from "../../model/proof.js";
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
    sendTo(sink) {
      let loop: Int32Array | undefined;
      for (const page of proof.pages) {
        for (let at = 0; at < page.length; at += STEP_HEADER + page[at + 2]) {
          const code = page[at] as StepCode;
          const numbers = page.subarray(at + STEP_HEADER, at + STEP_HEADER + page[at + 2]);
          const isDropped = dropped.get(page[at + 1]) !== 0;
          // `loop` holds a set whose own line was dropped, until a later line spells it.
          if (code === StepCode.Loop) loop = isDropped ? numbers : undefined;
          if (isDropped) continue;
          if (code === StepCode.LoopAgain && loop) {
            sink.step(StepCode.Loop, withFirst(loop, numbers[0]));
            loop = undefined;
          } else sink.step(code, numbers);
          if (code === StepCode.Add && numbers.length === 0) return;
        }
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
  const { theory } = refutation.checker;
  if (theory.semantics.dialect === "full") return true;
  const { b, c, s } = proof.counts();
  if (b + c + s > 0) return false;
  if (!kinds.some((kind) => kind === "a" || kind === "l" || kind === "u")) return true;
  if (theory.variables.hasAtomAliases) return false;
  for (const entry = new TraceCursor(theory.trace.pages); entry.next(); ) {
    const isOwnLemma = entry.origin === Origin.Lemma && entry.flags & Flag.Implicit;
    if ((entry.flags & Flag.Shortcut || isOwnLemma) && refutation.lastUse[entry.id] !== 0)
      return false;
  }
  return true;
}

function lineStates(refutation: Refutation): IntMap {
  const { lastUse, checker } = refutation;
  const states = new IntMap();
  const isNeeded = new Uint8Array(lastUse.length);
  let latestId = 0;
  for (const entry = new TraceCursor(checker.theory.trace.pages); entry.next(); ) {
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
  const offsets = new IntList();
  let loopIsKept = false;
  for (const page of proof.pages.toReversed()) {
    for (let at = 0; at < page.length; at += STEP_HEADER + page[at + 2]) offsets.push(at);
    while (offsets.length > 0) {
      const at = offsets.pop();
      const [code, line, count] = [page[at], page[at + 1], page[at + 2]];
      const kind = kindOf(code);
      const isDefinition = kind === "b" || kind === "e" || kind === "w";
      const isUsed =
        states.get(line) === USED ||
        (kind === "a" && count === 0) ||
        (isDefinition && mentioned.get(Math.abs(page[at + STEP_HEADER])) !== 0);
      const stays = kinds.includes(kind) ? isUsed : states.get(line) !== VOID;
      if (!stays) dropped.set(line, 1);
      if (stays || (code === StepCode.Loop && loopIsKept)) {
        for (let i = 0; i < count; i++) mentioned.set(Math.abs(page[at + STEP_HEADER + i]), 1);
      }
      if (kind === "l") loopIsKept = code === StepCode.LoopAgain && (loopIsKept || stays);
    }
  }
  return dropped;
}
