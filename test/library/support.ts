import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { onTestFinished } from "vitest";
import { ROOT } from "../docs/pages.js";

export const sample = (name: string): string => join(ROOT, "samples", name);

export const PAPER = [sample("paper.sm"), sample("paper.drupe")] as const;
export const PIGEONS = [sample("pigeons-card-5.sm"), sample("pigeons-card-5.log")] as const;

/** An empty folder that goes when the running test ends. */
export function scratch(): string {
  const folder = mkdtempSync(join(tmpdir(), "drupe-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The class and message of the error that a call ends in. */
export async function failure(call: () => unknown): Promise<string> {
  try {
    await call();
  } catch (error) {
    return String(error);
  }
  return "no error";
}
