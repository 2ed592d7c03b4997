// The readers for smodels and aspif.
import { END, type Input } from "./input.js";
import { Program } from "./program.js";
import { sumOf } from "./sums.js";

/** The values of an external, as aspif numbers them. */
const [FREE, TRUE, FALSE, RELEASED] = [0, 1, 2, 3];

export class ProgramReader {
  private readonly input: Input;
  private readonly program = new Program();
  private readonly externals = new Map<number, number>();
  private readonly edges: { from: number; to: number; condition: number[] }[] = [];

  constructor(input: Input) {
    this.input = input;
  }

  async read(): Promise<Program> {
    const { input, program } = this;
    if (await input.once(() => input.accept("asp"))) await this.aspif();
    else await this.smodels();
    if ((await input.once(() => input.next())) !== END)
      input.fail("the program has ended before this line");
    // A free external is the rule `{a}.` and a true one the rule `a.`, after the file's own rules.
    for (const [atom, value] of this.externals) {
      if (value !== FREE && value !== TRUE) continue;
      if (program.rulesFor(atom).length > 0) input.fail(`the external ${atom} also heads a rule`);
      program.add(value === FREE, [atom], []);
    }
    this.forbidCycles();
    return program;
  }

  private async smodels(): Promise<void> {
    const { input, program } = this;
    await input.repeat(() => this.smodelsRule());
    await input.repeat(() => {
      const atom = this.atom(0);
      if (atom !== 0) input.skipLine();
      return atom !== 0;
    });
    const section = async (title: string, take: (atom: number) => void): Promise<void> => {
      if (await input.once(() => input.accept(title))) {
        for (const atom of await input.once(() => input.list())) take(this.note(atom));
      } else if (title !== "E") input.fail(`expected ${title}`);
    };
    await section("B+", (atom) => program.assumed.add(atom));
    await section("B-", (atom) => program.assumed.add(-atom));
    await section("E", (atom) => this.declare(atom, FREE));
    await input.once(() => input.integer(0));
  }

  private smodelsRule(): boolean {
    const { input, program } = this;
    const type = input.integer();
    if (type === 90) input.integer(0, 0);
    else if (type === 91) this.declare(this.atom(), [FALSE, TRUE, FREE][input.integer(0, 2)]);
    else if (type === 92) this.declare(this.atom(), RELEASED);
    else if ([1, 2, 3, 5, 6, 8].includes(type)) {
      // A minimize statement, type 6, is spelled as a weight rule without a head.
      const heads = type === 3 || type === 8 ? input.integer(1) : type === 6 ? 0 : 1;
      const head = this.times(heads, () => this.atom());
      let bound = type === 5 || type === 6 ? input.integer() : 0;
      const size = input.integer(0);
      const negated = input.integer(0, size);
      if (type === 2) bound = input.integer(0);
      const body = this.times(size, (i) => (i < negated ? -this.atom() : this.atom()));
      if (type === 1 || type === 3 || type === 8) program.add(type === 3, head, body);
      else {
        const terms = body.map((literal) => [literal, type === 2 ? 1 : input.integer(0)]);
        if (type !== 6) program.add(false, head, sumOf(terms, bound));
      }
    } else if (type !== 0) input.fail(`${type} is not an smodels rule type`);
    return type !== 0;
  }

  private async aspif(): Promise<void> {
    const { input } = this;
    const version = await input.once(() => input.integer(1, 2));
    await input.once(() => [input.integer(0, 0), input.integer(0)]);
    await input.once(() => input.accept("incremental"));
    await input.repeat(() => this.aspifStatement(version));
  }

  private aspifStatement(version: number): boolean {
    const { input, program } = this;
    const literals = (): number[] => this.times(input.integer(0), () => this.literal());
    const terms = (least?: number): number[][] =>
      this.times(input.integer(0), () => [this.literal(), input.integer(least)]);
    const type = input.integer(0, 10);
    if (type === 1) {
      const isChoice = input.integer(0, 1) === 1;
      const head = this.times(input.integer(0), () => this.atom());
      const bound = input.integer(0, 1) === 1 ? input.integer() : undefined;
      program.add(isChoice, head, bound === undefined ? literals() : sumOf(terms(0), bound));
    } else if (type === 5) this.declare(this.atom(), input.integer(FREE, RELEASED));
    else if (type === 6) for (const literal of literals()) program.assumed.add(literal);
    else if (type === 8)
      this.edges.push({ from: input.integer(), to: input.integer(), condition: literals() });
    else if (type === 9) input.fail("theory atoms have no meaning within the file");
    // The others do not bear on the answer sets: minimize, project, output, heuristic and comment.
    else if (type === 2) void [input.integer(), terms()];
    else if (type === 3) literals();
    else if (type === 4) {
      const form = version === 1 ? undefined : input.integer(0, 2);
      if (form !== undefined) form === 0 ? this.atom() : input.integer(0);
      if (form !== 2) for (let left = input.integer(0); left >= 0; left--) input.byte();
      if (form === undefined || form === 2) literals();
    } else if (type === 7)
      void [input.integer(), this.atom(), input.integer(), input.integer(), literals()];
    else if (type === 10) input.skipLine();
    return type !== 0;
  }

  /**
   * The edges whose conditions hold must form no cycle. New atoms say so: an edge is harmless if it
   * is off or leaves a founded node, a node is founded if all edges into it are, and each must be.
   */
  private forbidCycles(): void {
    const { program, edges } = this;
    const nodes = new Map<number, { founded: number; edges: number[] }>();
    for (const node of edges.flatMap(({ from, to }) => [from, to]))
      if (!nodes.has(node)) nodes.set(node, { founded: ++program.maxAtom, edges: [] });
    for (const { from, to, condition } of edges) {
      const harmless = ++program.maxAtom;
      nodes.get(to)?.edges.push(harmless);
      program.add(false, [harmless], [nodes.get(from)?.founded as number]);
      for (const literal of condition) program.add(false, [harmless], [-literal]);
    }
    for (const { founded, edges } of nodes.values()) {
      program.add(false, [founded], edges);
      program.add(false, [], [-founded]);
    }
  }

  private declare(atom: number, value: number): void {
    if (this.externals.get(atom) !== RELEASED) this.externals.set(atom, value);
  }

  private atom(least = 1): number {
    return this.note(this.input.integer(least));
  }

  private note(atom: number): number {
    if (atom < 0) this.input.fail(`${atom} is not an atom`);
    this.program.maxAtom = Math.max(this.program.maxAtom, atom);
    return atom;
  }

  private literal(): number {
    return this.input.accept("-") ? -this.atom() : this.atom();
  }

  private times<T>(count: number, read: (index: number) => T): T[] {
    const values: T[] = [];
    while (values.length < count) values.push(read(values.length));
    return values;
  }
}
