const LEAST_CONFLICTS = 50;
const RECENT_WINDOW = 32;
const OVERALL_WINDOW = 8192;
/** Counting arguments, which are common in ASP, take several times as long with eager restarts. */
const MARGIN = 1.3;

/** Calls for a restart when the recent lemmas span clearly more levels than is usual. */
export class Restarts {
  private sinceRestart = 0;
  private conflicts = 0;
  private recentGlue = 0;
  private overallGlue = 0;

  noteConflict(glue: number): void {
    this.sinceRestart++;
    this.conflicts++;
    this.recentGlue += (glue - this.recentGlue) / Math.min(this.conflicts, RECENT_WINDOW);
    this.overallGlue += (glue - this.overallGlue) / Math.min(this.conflicts, OVERALL_WINDOW);
  }

  takeIfDue(): boolean {
    if (this.sinceRestart < LEAST_CONFLICTS) return false;
    if (this.recentGlue < MARGIN * this.overallGlue) return false;
    this.sinceRestart = 0;
    return true;
  }
}
