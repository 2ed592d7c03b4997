// The one place that touches the cadical-wasm package. It is imported on demand, because compiling
// its WebAssembly would slow the start of every command.
import type { Cadical, SolverOptions } from "cadical-wasm";

export type SatStatus = "satisfiable" | "unsatisfiable" | "unknown";

let loading: Promise<void> | undefined;
let create: ((options: SolverOptions) => Cadical) | undefined;

/** Must have finished once before a `SatSolver` is made. */
export function loadSat(): Promise<void> {
  loading ??= import("cadical-wasm").then(async ({ Cadical, createModule }) => {
    // A module of our own, since the package's shared one writes to the console.
    const module = await createModule({ print: () => {}, printErr: () => {} });
    create = (options) => new Cadical(module, options);
  });
  return loading;
}

/** An incremental SAT solver over DIMACS literals. Its memory is freed by `dispose`. */
export class SatSolver {
  private readonly cadical: Cadical;

  constructor() {
    if (!create) throw new Error("loadSat() must finish before a SatSolver is made");
    this.cadical = create({ quiet: true });
  }

  addClause(literals: Iterable<number>): void {
    this.cadical.addClause(literals);
  }

  /** "unknown" means that `conflicts` ran out; the next call keeps what this one learned. */
  solve(assumptions: readonly number[] = [], conflicts?: number): SatStatus {
    return this.cadical.solve({ assumptions, conflicts });
  }

  /** The variable's value in the model just found. Adding a clause discards that model. */
  value(variable: number): boolean {
    return this.cadical.value(variable);
  }

  dispose(): void {
    this.cadical.dispose();
  }
}
