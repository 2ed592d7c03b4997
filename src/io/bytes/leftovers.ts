// Temporary files and child processes, which must not outlive this process.

export interface Leftover {
  /** Removes it at once, and calls `forget`. */
  discard(): void;
}

const leftovers = new Set<Leftover>();
const listeners = new Set<(pending: boolean) => void>();

/**
 * Tells `listener` when the first leftover is about to appear and when the last has gone, so that
 * a signal handler need only be held in between. Returns a function that removes the listener.
 */
export function onPendingOutputs(listener: (pending: boolean) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Removes every leftover at once. The work they belong to fails if it carries on. */
export function abandonOutputs(): void {
  for (const leftover of leftovers) leftover.discard();
}

export function remember(leftover: Leftover): void {
  leftovers.add(leftover);
  if (leftovers.size > 1) return;
  process.on("exit", abandonOutputs);
  for (const listener of listeners) listener(true);
}

export function forget(leftover: Leftover): void {
  if (!leftovers.delete(leftover) || leftovers.size > 0) return;
  process.off("exit", abandonOutputs);
  for (const listener of listeners) listener(false);
}

export function isRemembered(leftover: Leftover): boolean {
  return leftovers.has(leftover);
}
