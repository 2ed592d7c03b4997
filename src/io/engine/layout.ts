// Constants of the TypeScript side, which AssemblyScript cannot import.

export enum Section {
  Aspif,
  AspifRules,
  SmodelsRules,
  SmodelsNames,
}

export enum RuleFlag {
  Choice = 1,
  Weight = 2,
  External = 4,
}

export enum DirectiveKind {
  Output,
  Minimize,
  Project,
  Heuristic,
  External,
  Comment,
}

export function wordAt(array: usize, index: i32): i32 {
  return load<i32>(array + 4 * index);
}
