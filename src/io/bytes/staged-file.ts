// Files that are written under a temporary name and take their place only when all are complete.
import {
  type BigIntStats,
  closeSync,
  fchmodSync,
  fchownSync,
  linkSync,
  openSync,
  renameSync,
  unlinkSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { outputFailure } from "./destinations.js";
import { forget, isRemembered, remember } from "./leftovers.js";
import { succeeds } from "./system-errors.js";

export class StagedFile {
  /** Undefined once it is closed. */
  fd: number | undefined;
  private readonly name: string;
  private readonly path: string;
  private readonly temporary: string;
  private readonly replaces: boolean;
  private backup: string | undefined;

  /** `name` is for messages, and `old` describes the file at `path` if there is one. */
  constructor(name: string, path: string, old: BigIntStats | undefined) {
    const unique = `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
    this.name = name;
    this.path = path;
    this.temporary = join(dirname(path), `.${basename(path).slice(0, 40)}.${unique}.tmp`);
    this.replaces = old !== undefined;
    try {
      remember(this);
      const fd = openSync(this.temporary, "wx", old ? 0o600 : 0o666);
      this.fd = fd;
      if (!old) return;
      // Only root may give a file away, and some file systems have no modes at all.
      succeeds(() => fchownSync(fd, -1, Number(old.gid)));
      succeeds(() => fchownSync(fd, Number(old.uid), -1));
      succeeds(() => fchmodSync(fd, Number(old.mode) & 0o777));
    } catch (cause) {
      this.discard();
      throw outputFailure(name, cause);
    }
  }

  get abandoned(): boolean {
    return !isRemembered(this);
  }

  /** A network file system may report a full disk only now. */
  close(): void {
    const { fd } = this;
    this.fd = undefined;
    if (fd !== undefined) closeSync(fd);
  }

  /** Removes whatever temporary files are left. */
  discard(): void {
    if (this.abandoned) return;
    succeeds(() => this.close());
    for (const path of [this.temporary, this.backup]) {
      if (path) succeeds(() => unlinkSync(path));
    }
    forget(this);
  }

  /** Puts all of the files in place, or, if one cannot be, puts back what was there. */
  static commit(files: readonly StagedFile[]): void {
    for (const [index, file] of files.entries()) {
      try {
        // Nothing can fail after the last rename, so the last file needs no way back.
        if (file.replaces && index < files.length - 1) file.keepOld();
        renameSync(file.temporary, file.path);
      } catch (cause) {
        for (const placed of files.slice(0, index)) placed.undo();
        if (file.backup) file.undo();
        throw outputFailure(file.name, cause);
      }
    }
  }

  private keepOld(): void {
    const backup = `${this.temporary}.old`;
    // With a hard link the path is never absent, but not every file system has them.
    if (!succeeds(() => linkSync(this.path, backup))) renameSync(this.path, backup);
    this.backup = backup;
  }

  private undo(): void {
    const { backup, path } = this;
    if (!backup) succeeds(() => unlinkSync(path));
    // A backup that cannot go back is the only copy, so it must not be cleaned up.
    else if (!succeeds(() => renameSync(backup, path))) this.backup = undefined;
  }
}
