/** How far a phase of long work has come. */
export interface Progress {
  /** A short label, such as "reading" or "checking". */
  readonly phase: string;
  readonly unit: "bytes" | "steps" | "conflicts" | "answers";
  readonly done: number;
  /** Absent when it is not known, as for a pipe or a search. */
  readonly total?: number;
}

/** Called often, also from inside long synchronous work, so it should return quickly. */
export type ProgressListener = (progress: Progress) => void;
