// When to restart.
import { P } from "./tune";

const RECENT_WINDOW = 32;
const OVERALL_WINDOW = 8192;

let sinceRestart = 0;
let lemmas: f64 = 0;
let recentGlue: f64 = 0;
let overallGlue: f64 = 0;
/** Knuth's pair for the Luby sequence, of which the second is the current member. */
let lubyCount = 1;
let luby = 1;
let steady = false;
let nextSwitch: f64 = 0;
let switches: f64 = 0;

export function noteLemma(glue: i32): void {
  sinceRestart++;
  lemmas++;
  recentGlue += (glue - recentGlue) / min<f64>(lemmas, RECENT_WINDOW);
  overallGlue += (glue - overallGlue) / min<f64>(lemmas, OVERALL_WINDOW);
  if (P[14] > 0 && lemmas > nextSwitch) {
    steady = !steady;
    switches++;
    nextSwitch = lemmas + P[14] * switches;
  }
}

export function isRestartDue(): bool {
  if (P[14] > 0 ? steady : P[3] > 0) {
    if ((sinceRestart as f64) < P[3] * luby) return false;
    const isPeak = (lubyCount & -lubyCount) === luby;
    if (isPeak) lubyCount++;
    luby = isPeak ? 1 : 2 * luby;
  } else if ((sinceRestart as f64) < P[5] || recentGlue < P[4] * overallGlue) return false;
  sinceRestart = 0;
  return true;
}
