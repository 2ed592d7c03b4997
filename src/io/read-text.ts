import type { Program } from "../model/program.js";
import type { Scanner } from "./scanner.js";

export async function readText(scanner: Scanner): Promise<Program> {
  return scanner.expected("a program in smodels or aspif format");
}
