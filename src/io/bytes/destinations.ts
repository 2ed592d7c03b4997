// What an output path stands for, and whether it is safe to write there.
import {
  accessSync,
  type BigIntStats,
  constants,
  fstatSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  statSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { DrupeError, OutputError, UsageError } from "../../base/errors.js";
import { codecOfPath, compress } from "./compress.js";
import { isStandardInput } from "./source.js";
import { describeSystemError, errorCode } from "./system-errors.js";

export type Place =
  /** A descriptor that is open already. Opening its path again would lose its position. */
  | { readonly kind: "descriptor"; readonly fd: number; readonly stats: BigIntStats }
  /** A device or a named pipe, which is written where it is. */
  | { readonly kind: "special"; readonly path: string; readonly stats: BigIntStats }
  /** A regular file, new or to be replaced. `path` has no symbolic links in it. */
  | { readonly kind: "file"; readonly path: string; readonly stats: BigIntStats | undefined };

/** The reader of a pipe has gone, as `head` does once it has seen enough. */
export class ClosedPipeError extends OutputError {
  constructor(file: string, options?: ErrorOptions) {
    super(file, "the pipe was closed by its reader", options);
  }
}

export function destinationName(destination: string): string {
  return destination === "-" ? "<stdout>" : destination;
}

export function outputFailure(file: string, cause: unknown): DrupeError {
  if (cause instanceof DrupeError) return cause;
  const code = errorCode(cause);
  // A parent process may hand down a socket where a shell would use a pipe.
  if (code === "EPIPE" || code === "ECONNRESET") return new ClosedPipeError(file, { cause });
  return new OutputError(file, describeSystemError(cause), { cause });
}

function descriptorOf(path: string): number | undefined {
  if (path === "-" || path === "/dev/stdout") return 1;
  if (path === "/dev/stderr") return 2;
  const match = /^\/(?:dev|proc\/self)\/fd\/(\d{1,9})$/.exec(path);
  return match ? Number(match[1]) : undefined;
}

function locate(destination: string): Place {
  if (destination === "") throw new UsageError("an output path is empty");
  try {
    return follow(destination);
  } catch (cause) {
    throw outputFailure(destinationName(destination), cause);
  }
}

function follow(destination: string): Place {
  // This also fails on a loop of links, so the walk below ends.
  const stats =
    destination === "-"
      ? undefined
      : statSync(destination, { bigint: true, throwIfNoEntry: false });
  let path = destination;
  for (;;) {
    const fd = descriptorOf(path);
    if (fd !== undefined) return { kind: "descriptor", fd, stats: fstatSync(fd, { bigint: true }) };
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) break;
    const target = readlinkSync(path);
    path = isAbsolute(target) ? target : `${dirname(path)}${sep}${target}`;
  }
  if (stats?.isDirectory() || path.endsWith("/") || path.endsWith(sep)) {
    throw new OutputError(destination, "this is a directory; name a file in it");
  }
  if (stats && !stats.isFile()) return { kind: "special", path: destination, stats };
  if (!statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) {
    throw new OutputError(destination, `the folder ${dirname(path)} does not exist`);
  }
  const folder = realpathSync.native(dirname(path));
  accessSync(folder, constants.W_OK);
  // Renaming over a read-only file would work, but its owner has said not to.
  if (stats) accessSync(path, constants.W_OK);
  return { kind: "file", path: join(folder, basename(path)), stats };
}

function fileIdentity(stats: BigIntStats): string | undefined {
  // A device such as /dev/null or a terminal can serve any number of roles.
  return stats.isFile() || stats.isFIFO() ? `${stats.dev}:${stats.ino}` : undefined;
}

/** Keeps outputs apart from the inputs and from each other. */
export class Claims {
  private readonly owners = new Map<string, string>();
  private readonly descriptors = new Set<number>();

  constructor(inputs: readonly string[]) {
    for (const input of inputs) {
      try {
        const standard = isStandardInput(input);
        const stats = standard ? fstatSync(0, { bigint: true }) : statSync(input, { bigint: true });
        const identity = fileIdentity(stats);
        if (identity) this.owners.set(identity, standard ? "standard input" : `the input ${input}`);
      } catch {
        // An input that is not there cannot be overwritten, and its reader will report it.
      }
    }
  }

  claim(destination: string): Place {
    const place = locate(destination);
    const name = destinationName(destination);
    if (place.kind === "descriptor") {
      if (this.descriptors.has(place.fd)) {
        const what = place.fd === 1 ? "standard output" : name;
        throw new UsageError(`two outputs go to ${what}; give one of them a file`);
      }
      this.descriptors.add(place.fd);
    }
    const identity =
      place.kind === "file" && !place.stats ? place.path : place.stats && fileIdentity(place.stats);
    if (!identity) return place;
    const owner = this.owners.get(identity);
    if (owner) {
      throw new UsageError(`the output ${name} is the same file as ${owner}; choose another path`);
    }
    this.owners.set(identity, `the output ${name}`);
    return place;
  }
}

/** Fails now, before any work is done, if these outputs could not be written or would do harm. */
export function checkDestinations(
  destinations: readonly string[],
  inputs: readonly string[],
): void {
  if (inputs.filter(isStandardInput).length > 1) {
    throw new UsageError("two inputs come from standard input; give one of them as a file");
  }
  const claims = new Claims(inputs);
  for (const destination of destinations) {
    claims.claim(destination);
    const codec = codecOfPath(destination);
    if (codec && codec.name !== "gzip") compress(codec, new Uint8Array(0), destination);
  }
}
