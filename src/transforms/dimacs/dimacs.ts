import { UsageError } from "../../base/errors.js";
import { atOnce, STRIDE, type Work } from "../../base/work.js";
import { type ByteWriter, collectBytes } from "../../io/bytes/byte-writer.js";
import { writeClause } from "../../io/proofs/write-clauses.js";
import { type ClausalSource, DratSink, walkClausalProof } from "./clausal-proof.js";
import type { ClauseList, Formula } from "./formula.js";
import { LratSink } from "./lrat.js";
import { writeMap } from "./map.js";

export type DimacsPart = "cnf" | "drat" | "lrat" | "map";

export interface DimacsParts {
  readonly cnf: Formula;
  readonly signal: AbortSignal | undefined;
  readonly source?: ClausalSource;
  readonly hasHints?: boolean;
  readonly addedLoops?: number;
  readonly skippedLines?: readonly number[];
}

/** A CNF in which variable n is atom n, with its clausal proof if a proof was given. */
export class Dimacs {
  readonly variableCount: number;
  readonly clauseCount: number;
  /** The loops that "all" or "lazy" added. */
  readonly addedLoops: number;
  /** With `unchecked`: the lines of the steps that were kept out of the CNF because they fail. */
  readonly skippedLines: readonly number[];
  /** @internal */
  private readonly parts: DimacsParts;

  /** @internal */
  constructor(parts: DimacsParts) {
    this.parts = parts;
    this.variableCount = parts.cnf.variableCount;
    this.clauseCount = parts.cnf.clauseCount;
    this.addedLoops = parts.addedLoops ?? 0;
    this.skippedLines = parts.skippedLines ?? [];
  }

  *clauses(): IterableIterator<number[]> {
    for (const block of this.parts.cnf.blocks())
      for (let clause = 1; clause <= block.clauseCount; clause++) yield [...block.clause(clause)];
  }

  /** Decides the CNF with CaDiCaL, which shares no reasoning with the checker. */
  async solve(): Promise<"satisfiable" | "unsatisfiable"> {
    const { cnf, signal } = this.parts;
    const holds = await (await import("./sat.js")).isSatisfiable(cnf, signal);
    return holds ? "satisfiable" : "unsatisfiable";
  }

  /** One part as text. */
  toString(part: DimacsPart = "cnf"): string {
    return collectBytes((out) => atOnce(this.emit(part, out, false))).toString();
  }

  /** @internal */
  *emit(part: DimacsPart, out: ByteWriter, binary: boolean): Work {
    const { cnf, source, hasHints } = this.parts;
    if (part === "map") yield* writeMap(cnf, out);
    else if (part === "cnf") {
      out.ascii(`p cnf ${this.variableCount} ${this.clauseCount}\n`);
      for (const block of cnf.blocks()) {
        for (let done = 0; done < block.clauseCount; done += STRIDE) {
          writeClauses(out, block, done, Math.min(block.clauseCount, done + STRIDE));
          yield;
        }
      }
    } else if (!source)
      throw new UsageError(`${part.toUpperCase()} needs a proof, which prove can make`);
    else if (part === "drat")
      yield* walkClausalProof(source, new DratSink(source.cnf, out, binary));
    else if (hasHints) yield* walkClausalProof(source, new LratSink(source, out, binary));
    else throw new UsageError("LRAT needs the option lrat of toDimacs");
  }
}

function writeClauses(
  out: ByteWriter,
  { literals, ends }: ClauseList,
  from: number,
  to: number,
): void {
  for (let i = from; i < to; i++) writeClause(out, literals.data, ends.data[i], ends.data[i + 1]);
}
