// One run of a task: its inputs, the files that it writes, and the hint if its proof is rejected.
import { RejectedProofError, type Rejection, UsageError } from "../base/errors.js";
import type { Progress } from "../base/progress.js";
import type { WorkOptions } from "../base/work.js";
import type { ByteWriter } from "../io/bytes/byte-writer.js";
import { type Destination, writeOutputs } from "../io/bytes/outputs.js";
import type { Source } from "../io/bytes/source.js";
import { type LoadedProgram, loadProgram } from "../io/grounder/load-program.js";
import { type OpenProof, openProof } from "../io/proofs/read-proof.js";
import { Program } from "../model/program.js";
import { Proof, type ProofStream } from "../model/proof.js";
import type { Dialect } from "../model/steps.js";
import type { PassOptions } from "../transforms/passes/pass.js";
import { writeGroundTo } from "./write.js";

/** A path ("-" is standard output) or file URL, or a Node.js writable stream, which is left open. */
export type Place =
  string | URL | { write(chunk: Uint8Array, done: (error?: Error | null) => void): boolean };

/** What every task takes. */
export interface JobOptions extends WorkOptions {
  /** Hears of what is odd but no error. The library itself prints nothing. */
  readonly onWarning?: (message: string) => void;
}

/** What every task takes that reads a program. */
export interface ReadOptions extends JobOptions {
  /** For source files: constants such as `"n=5"`, as clingo's `-c` takes them. */
  readonly constants?: readonly string[];
  /** For source files: the grounder to run, by default `gringo` or `clingo` from the PATH. */
  readonly grounder?: string;
  /** Write the ground program here, which is what a proof is about. */
  readonly groundOut?: Place;
}

export interface ReadProofOptions extends ReadOptions {
  /** The dialect of the proof, if it is not to be told from its first steps. */
  readonly from?: Dialect;
}

/** What every task takes that checks a proof. */
export interface CommonOptions extends ReadProofOptions, PassOptions {}

export type Task<Options, Result> = (job: Job, options: Options) => Promise<Result>;

export interface Inputs {
  readonly program?: Program | readonly Source[];
  readonly proof?: Proof | Source;
  /** The paths of all that is read, which no output may overwrite. */
  readonly paths: readonly string[];
  /** Whether an option that has no effect is an error, as it is on the command line. */
  readonly refusesIdleOptions?: boolean;
}

/** Checking this much of a proof again takes well under a second. */
const KEPT_NUMBERS = 500_000;

export class Job {
  readonly written: Destination[] = [];
  /** Set by a task that repairs the proof, which then need not be advised to. */
  repairs = false;
  /** The lemmas that had no direct image in a new proof, so that a search had to derive them. */
  searched = 0;
  readonly inputs: Inputs;
  private readonly options: ReadProofOptions;
  private loaded: LoadedProgram | undefined;
  private isGroundDue = false;
  private stream: ProofStream | undefined;
  private file: OpenProof | undefined;
  /** The first pages of the proof, for the hint. A pipe cannot be read again. */
  private readonly start = { pages: [] as Int32Array[], isCut: false };

  constructor(inputs: Inputs, options: ReadProofOptions) {
    this.inputs = inputs;
    this.options = options;
  }

  /** Runs the task. A rejection that it throws gets its hint. */
  async run<Options, Result>(task: Task<Options, Result>, options: Options): Promise<Result> {
    const onSearched = (lemmas: number): void => {
      this.searched += lemmas;
    };
    try {
      const result = await task(this, { ...options, onSearched });
      if (this.isGroundDue && !this.options.signal?.aborted) await this.write(() => {});
      return result;
    } catch (error) {
      if (!(error instanceof RejectedProofError)) throw error;
      throw new RejectedProofError(await this.withHint(error.rejection));
    }
  }

  /** Releases the proof's file. */
  async close(): Promise<void> {
    await this.file?.close();
  }

  get hasProof(): boolean {
    return this.inputs.proof !== undefined;
  }

  /** The name and dialect of the proof, once it has been opened. */
  get opened(): Pick<ProofStream, "file" | "dialect"> {
    return this.stream as ProofStream;
  }

  /** The program, which is read or ground at the first call. */
  async program(): Promise<Program> {
    return (await this.sources()).program;
  }

  /** The program with its files, and with `keepGround`, at the first call, its bytes. */
  async sources(keepGround = false): Promise<LoadedProgram> {
    if (!this.loaded) {
      this.isGroundDue = this.options.groundOut !== undefined;
      this.loaded = await this.read(this.inputs.program ?? [], keepGround || this.isGroundDue);
    }
    return this.loaded;
  }

  /** Any program, with the job's constants and grounder. */
  async read(input: Program | readonly Source[], keepGround = false): Promise<LoadedProgram> {
    this.options.signal?.throwIfAborted();
    if (input instanceof Program) return { program: input, sources: [] };
    return loadProgram(input, { ...this.options, keepGround });
  }

  /** The proof, to be walked once. `phase` names its reading, for a task that works as it reads. */
  async proof(phase = "reading the proof"): Promise<ProofStream> {
    const proof = this.inputs.proof as Proof | Source;
    const { from, onProgress } = this.options;
    if (proof instanceof Proof) {
      this.stream =
        from && from !== proof.dialect ? new Proof(from, proof.file, proof.pages) : proof;
      for (const page of proof.pages) this.keep(page);
      return this.stream;
    }
    const report = (progress: Progress): void => onProgress?.({ ...progress, phase });
    this.file = await openProof(proof, { ...this.options, onProgress: report });
    this.stream = this.file;
    return { dialect: this.file.dialect, file: this.file.file, pages: this.keeping(this.file) };
  }

  /** Takes a proof that a task has made from its input for the job's own. */
  adopt(stream: ProofStream): ProofStream {
    this.stream = stream;
    return stream;
  }

  async optionalProof(phase?: string): Promise<ProofStream | undefined> {
    return this.hasProof ? this.proof(phase) : undefined;
  }

  /** Writes all the outputs that `body` opens, or none. The ground program goes with the first. */
  async write<T>(body: (open: (to: Destination) => ByteWriter) => T | Promise<T>): Promise<T> {
    const opened: Destination[] = [];
    const { isGroundDue, loaded } = this;
    this.isGroundDue = false;
    const value = await writeOutputs(
      async (openOutput) => {
        const open = (destination: Destination): ByteWriter => {
          opened.push(destination);
          return openOutput(destination);
        };
        const result = await body(open);
        if (isGroundDue && loaded) {
          await writeGroundTo(open(this.options.groundOut as Destination), loaded, this.options);
        }
        return result;
      },
      { inputs: this.inputs.paths },
    );
    this.written.push(...opened);
    return value;
  }

  warn(message: string): void {
    this.options.onWarning?.(message);
  }

  /** Notes an option without effect. A script may pass one set of options to many calls. */
  idle(when: unknown, why: string): void {
    if (when && this.inputs.refusesIdleOptions) throw new UsageError(why);
  }

  async withHint(rejection: Rejection): Promise<Rejection> {
    const { stream, repairs } = this;
    const program = this.loaded?.program;
    if (!program || !stream || rejection.hint) return rejection;
    const { likelyCause } = await import("./likely-cause.js");
    const start = new Proof(stream.dialect, stream.file, this.start.pages);
    const subject = { program, start, isCut: this.start.isCut, repairs };
    // A hint that fails must not cost the verdict.
    const hint = await likelyCause(rejection, subject).catch(() => undefined);
    return hint ? { ...rejection, hint } : rejection;
  }

  private async *keeping({ pages }: ProofStream): AsyncGenerator<Int32Array> {
    for await (const page of pages) {
      this.keep(page);
      yield page;
    }
  }

  private keep(page: Int32Array): void {
    const { start } = this;
    start.isCut ||= start.pages.reduce((sum, { length }) => sum + length, 0) >= KEPT_NUMBERS;
    if (!start.isCut) start.pages.push(page.slice());
  }
}
