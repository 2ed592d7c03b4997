import { InputError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { IntMap } from "../../base/int-map.js";
import { DirectiveKind } from "../../model/directives.js";
import { type Program, RuleFlag } from "../../model/program.js";
import type { ProgramBuilder } from "../../model/program-builder.js";

/** The values of an external, numbered as in aspif. */
export const ExternalValue = { Free: 0, True: 1, False: 2, Release: 3 } as const;
export const EXTERNAL_NAMES = ["free", "true", "false", "release"] as const;

/** The value of the external that a rule stands for, if it stands for one. */
export function externalValue(program: Program, rule: number): number | undefined {
  if ((program.flags[rule] & RuleFlag.External) === 0) return undefined;
  return program.isChoice(rule) ? ExternalValue.Free : ExternalValue.True;
}

/** Collects declarations of externals. The last for an atom wins, except that release is final. */
export class Externals {
  /** Atom, value and line of each external. */
  private readonly entries = new IntList();
  /** For an atom, the end of its entry. */
  private readonly entryEnd = new IntMap();

  declare(atom: number, value: number, line: number): void {
    const end = this.entryEnd.get(atom);
    if (end === 0) {
      this.entries.pushAll([atom, value, line]);
      this.entryEnd.set(atom, this.entries.length);
    } else if (this.entries.data[end - 2] !== ExternalValue.Release) {
      this.entries.data[end - 2] = value;
      this.entries.data[end - 1] = line;
    }
  }

  /** Adds the externals after the builder's rules, and builds the program. */
  build(builder: ProgramBuilder, spell: (atom: number) => string = String): Program {
    const { data, length } = this.entries;
    const ownRules = builder.ruleCount;
    for (let at = 0; at < length; at += 3) {
      const [atom, value] = [data[at], data[at + 1]];
      if (value > ExternalValue.True) {
        builder.directives.add(DirectiveKind.External, [value], [atom]);
      } else {
        const choice = value === ExternalValue.Free ? RuleFlag.Choice : 0;
        builder.addPlain([atom], [], RuleFlag.External | choice);
      }
    }
    const program = builder.build();
    if (program.ruleCount > ownRules) this.refuseDefined(program, ownRules, spell);
    return program;
  }

  /** In clasp, such an atom's meaning depends on the order of the rules, so it has none here. */
  private refuseDefined(program: Program, rules: number, spell: (atom: number) => string): void {
    const { data } = this.entries;
    for (let rule = 0; rule < rules; rule++) {
      for (let i = program.headStart(rule); i < program.bodyStart(rule); i++) {
        const end = this.entryEnd.get(program.data[i]);
        if (end === 0 || data[end - 2] > ExternalValue.True) continue;
        throw new InputError(
          { file: program.file, line: data[end - 1] },
          `atom ${spell(program.data[i])} is a ${EXTERNAL_NAMES[data[end - 2]]} external and also ` +
            "heads a rule, which solvers read in different ways; remove one of the two",
        );
      }
    }
  }
}
