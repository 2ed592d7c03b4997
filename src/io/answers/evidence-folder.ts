// The folder that `certify` writes: flat, with a manifest that names every other file in it.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError, OutputError } from "../../base/errors.js";
import type { Dialect } from "../../model/steps.js";
import { outputFailure } from "../bytes/destinations.js";
import { forget, isRemembered, remember } from "../bytes/leftovers.js";
import { type ReadOptions, rawChunks } from "../bytes/source.js";
import { describeSystemError } from "../bytes/system-errors.js";

export const MANIFEST = "manifest.json";
/** The names are fixed, so that the files that a person reads are those that were judged. */
export const CLAIM = "claim.txt";
export const ANSWER_SETS = "answer-sets.txt";
export const PROGRAMS = { aspif: "program.aspif", smodels: "program.sm", text: "program.lp" };
const FORMAT = "drupe-evidence";
const VERSION = 1;
const PROOF_NAME = /^\w[\w-]*\.drupe$/;

export interface Contents {
  /** The kind of claim, and how the solver was run. */
  readonly kind: string;
  readonly options: object;
  readonly program: string;
  /** `refutes` is a digest by which to find the proof for a program. */
  readonly proofs: { readonly file: string; readonly refutes: string; readonly dialect: Dialect }[];
}

export interface Manifest extends Contents {
  /** By file name. */
  readonly sha256: Readonly<Record<string, string>>;
}

export function filesOf({ program, proofs }: Contents): string[] {
  return [program, CLAIM, ANSWER_SETS, ...proofs.map(({ file }) => file)];
}

export async function sha256Of(path: string, { signal }: ReadOptions): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of rawChunks(path, { signal })) hash.update(chunk);
  return hash.digest("hex");
}

/** Whether it is a regular file. A link could lead out of the folder. */
export function isPlainFile(path: string): boolean {
  return fs.lstatSync(path, { throwIfNoEntry: false })?.isFile() === true;
}

export function readManifest(folder: string): Manifest {
  const file = join(folder, MANIFEST);
  const refuse = (reason: string): never => {
    throw new InputError({ file }, reason);
  };
  let manifest: Manifest & { format: unknown; version: unknown };
  try {
    if (!isPlainFile(file))
      throw new Error("there is no such file, so certify did not write this folder");
    manifest = Object(JSON.parse(fs.readFileSync(file, "utf8")));
  } catch (error) {
    return refuse(error instanceof SyntaxError ? "this is not JSON" : describeSystemError(error));
  }
  const { format, version, options, proofs, sha256 } = manifest;
  if (format !== FORMAT) refuse("this is not a manifest that certify wrote");
  if (version !== VERSION) refuse(`only version ${VERSION} of the manifest can be read`);
  const isProof = (proof: unknown): boolean => ["full", "wasp"].includes(Object(proof).dialect);
  const isWhole = [options, sha256].every((part) => part === Object(part)) && Array.isArray(proofs);
  if (!isWhole || !proofs.every(isProof)) refuse("the manifest is damaged");
  const isOurs = (name: string): boolean => Object.values(PROGRAMS).includes(name);
  const strays = proofs
    .map(({ file }) => file)
    .filter((name) => typeof name !== "string" || !PROOF_NAME.test(name));
  for (const name of isOurs(manifest.program) ? strays : [manifest.program]) {
    refuse(`${JSON.stringify(name)} is not the name of such a file inside the folder`);
  }
  return manifest;
}

/** A folder that is filled under a temporary name, and appears whole or not at all. */
export class StagedFolder {
  private readonly name: string;
  private readonly path: string;
  /** Holds the new folder and, for a moment, the old one. */
  private readonly temporary: string;

  constructor(name: string) {
    this.name = name;
    try {
      this.path = fs.existsSync(name) ? fs.realpathSync(name) : resolve(name);
      this.refuseForeign();
      const parent = dirname(this.path);
      if (!fs.existsSync(parent))
        throw new OutputError(name, `the folder ${dirname(name)} does not exist`);
      this.temporary = fs.mkdtempSync(join(parent, `.${basename(this.path).slice(0, 40)}.tmp-`));
      remember(this);
      fs.mkdirSync(this.pathOf(""));
    } catch (cause) {
      this.discard();
      throw outputFailure(name, cause);
    }
  }

  pathOf(file: string): string {
    return join(this.temporary, "new", file);
  }

  async commit(contents: Contents, options: ReadOptions): Promise<void> {
    const sha256: Record<string, string> = {};
    for (const file of filesOf(contents)) sha256[file] = await sha256Of(this.pathOf(file), options);
    const manifest = { format: FORMAT, version: VERSION, ...contents, sha256 };
    const old = join(this.temporary, "old");
    try {
      fs.writeFileSync(this.pathOf(MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`);
      this.refuseForeign();
      if (fs.existsSync(this.path)) fs.renameSync(this.path, old);
      fs.renameSync(this.pathOf(""), this.path);
    } catch (cause) {
      if (fs.existsSync(old)) fs.renameSync(old, this.path);
      throw outputFailure(this.name, cause);
    }
  }

  discard(): void {
    if (!isRemembered(this)) return;
    fs.rmSync(this.temporary, { recursive: true, force: true });
    forget(this);
  }

  /** Only an empty folder is replaced, or one with nothing but what an earlier run put there. */
  private refuseForeign(): void {
    const { name, path } = this;
    const stats = fs.lstatSync(path, { throwIfNoEntry: false });
    if (!stats) return;
    if (!stats.isDirectory()) throw new OutputError(name, "this is a file; name a folder");
    if (path === fs.realpathSync("."))
      throw new OutputError(name, "this is the current folder; name a new one");
    let ours = new Set<string>();
    try {
      ours = new Set([MANIFEST, ...filesOf(readManifest(path))]);
    } catch {
      // Then no file in it is ours.
    }
    const foreign = fs
      .readdirSync(path)
      .find((file) => !ours.has(file) || !isPlainFile(join(path, file)));
    if (foreign === undefined) return;
    throw new OutputError(
      name,
      `the folder holds ${foreign}, which certify did not write; name another`,
    );
  }
}
