/**
 * The numbers of the latest `Loop` step, to recognize an `l` line over the same set. The checker
 * trusts the answer, so the test is exact.
 */
export class LoopSet {
  private numbers: Int32Array = new Int32Array(0);
  private sum = 0;
  private sorted = false;

  /** Whether these are the same numbers in some order. If not, they become the set. */
  repeats(numbers: Int32Array, comparable: boolean): boolean {
    let sum = 0;
    for (let i = 0; i < numbers.length; i++) sum = (sum + numbers[i]) | 0;
    const copy = numbers.slice();
    const likely = comparable && sum === this.sum && copy.length === this.numbers.length;
    if (likely) {
      if (!this.sorted) this.numbers.sort();
      this.sorted = true;
      if (copy.sort().every((number, i) => number === this.numbers[i])) return true;
    }
    this.numbers = copy;
    this.sum = sum;
    this.sorted = likely;
    return false;
  }
}
