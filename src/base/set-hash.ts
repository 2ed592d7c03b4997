import type { IntList } from "./int-list.js";
import { mix } from "./int-map.js";

/** Two 32-bit hashes of the latest set of distinct integers, whatever their order. */
export class SetHash {
  first = 0;
  second = 0;

  of({ data, length }: IntList): this {
    let first = 0;
    let second = 0;
    for (let i = 0; i < length; i++) {
      const scrambled = mix(data[i]);
      first = (first + scrambled) | 0;
      second = (second + Math.imul(scrambled, scrambled >>> 9)) | 0;
    }
    this.first = first;
    this.second = second;
    return this;
  }
}
