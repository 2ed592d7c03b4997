import { InputError } from "../../../base/errors.js";

/** Text that the ground reader does not take, and that a grounder may. */
export class SourceTextError extends InputError {
  override readonly name = "InputError";
}
