const UNIT = 100;

/** Says when to restart: after 1, 1, 2, 1, 1, 2, 4, ... units of conflicts, the Luby sequence. */
export class Restarts {
  private conflicts = 0;
  private run = 1;
  private length = 1;

  noteConflict(): void {
    this.conflicts++;
  }

  takeIfDue(): boolean {
    if (this.conflicts < UNIT * this.length) return false;
    this.conflicts = 0;
    if ((this.run & -this.run) === this.length) {
      this.run++;
      this.length = 1;
    } else this.length *= 2;
    return true;
  }
}
