// A restart is due when recent lemmas have more glue than usual.

import { level } from "./assignment";

const SHORTEST_RUN = 10;
/** A deep search waits longer, as a restart costs it more. */
const LEVELS_PER_CONFLICT = 16;
const MARGIN = 1.1;
const RECENT_WINDOW = 32;
const OVERALL_WINDOW = 8192;

let sinceRestart = 0;
let lemmas: f64 = 0;
let recentGlue: f64 = 0;
let overallGlue: f64 = 0;

export function noteLemma(glue: i32): void {
  sinceRestart++;
  lemmas++;
  recentGlue += (glue - recentGlue) / min<f64>(lemmas, RECENT_WINDOW);
  overallGlue += (glue - overallGlue) / min<f64>(lemmas, OVERALL_WINDOW);
}

export function isRestartDue(): bool {
  if (
    sinceRestart < SHORTEST_RUN + level / LEVELS_PER_CONFLICT ||
    recentGlue < MARGIN * overallGlue
  )
    return false;
  sinceRestart = 0;
  return true;
}
