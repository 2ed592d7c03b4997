import { IntList } from "../../../base/int-list.js";
import { IntMap } from "../../../base/int-map.js";
import { FOR_GOOD } from "../../../check/backward.js";
import type { Transcript } from "../../../check/refute.js";
import { Origin, TraceCursor } from "../../../kernel/index.js";

/** Where a writer deletes a nogood: after its last use, or where the proof did if that is safe. */
export type DeletionPlacement = "last-use" | "original";

/** Tells a writer that walks the trace when to delete the nogoods that it has written. */
export class DeletionPlan {
  private readonly lastUse: Int32Array;
  private readonly placement: DeletionPlacement;
  private readonly pages: Int32Array[] = [];
  /** Four numbers a written nogood: its id, page and start, and the next record with its last use. */
  private readonly records = new IntList();
  /** A record, by the id of the last use or, for the original placement, by the nogood's own id. */
  private readonly recordAt = new IntMap();
  private readonly deleted = new TraceCursor();
  private latestId = 0;

  constructor(refutation: Transcript, placement: DeletionPlacement) {
    this.lastUse = refutation.lastUse;
    this.placement = placement;
    this.records.push(0);
  }

  /** Notes that the entry was written as a nogood that can be deleted. */
  written(entry: TraceCursor): void {
    const { records, pages } = this;
    const lastUse = this.lastUse[entry.id];
    if (lastUse === FOR_GOOD || (lastUse === 0 && this.placement === "last-use")) return;
    if (pages.at(-1) !== entry.page) pages.push(entry.page);
    const key = this.placement === "last-use" ? lastUse : entry.id;
    const record = records.length;
    records.push(entry.id);
    records.push(pages.length - 1);
    records.push(entry.start);
    records.push(this.recordAt.get(key));
    this.recordAt.set(key, record);
  }

  /** Call after each entry, written or not. `visit` gets the nogoods to delete now. */
  after(
    entry: TraceCursor,
    visit: (page: Int32Array, start: number, end: number, id: number) => void,
  ): void {
    if (!entry.isDeletion) this.latestId = entry.id;
    if (entry.isDeletion !== (this.placement === "original")) return;
    // Only a lemma can be the last to use a nogood.
    if (!entry.isDeletion && entry.origin !== Origin.Lemma) return;
    // The checker keeps a deleted reason of a top-level literal, and may go on to use it.
    if (entry.isDeletion && this.lastUse[entry.id] > this.latestId) return;
    const { data } = this.records;
    for (let record = this.recordAt.get(entry.id); record !== 0; record = data[record + 3]) {
      const { page, start, end } = this.deleted.seek(
        this.pages[data[record + 1]],
        data[record + 2],
      );
      visit(page, start, end, data[record]);
    }
  }
}
