import { IntList } from '@tetkit/core/internal';
import type { Workpiece } from '@tetkit/smoothing/internal';

/** The corners at the ends of a tet's six edges. Edge `e` is opposite edge `5 - e`. */
export const EDGE_STARTS = [0, 0, 0, 1, 1, 2];
export const EDGE_ENDS = [1, 2, 3, 2, 3, 3];

/** One change of connectivity, as it is being put together. */
export class Edit {
  readonly cavity = new IntList();
  readonly fresh = new IntList();
  readonly labels = new IntList();
  /** The wall faces that go, and those that come: three vertices and a tag each. */
  readonly before = new IntList();
  readonly after = new IntList();
  private readonly work: Workpiece;

  constructor(work: Workpiece) {
    this.work = work;
  }

  clear(): void {
    this.cavity.length =
      this.fresh.length =
      this.labels.length =
      this.before.length =
      this.after.length =
        0;
  }

  add(a: number, b: number, c: number, d: number, label: number): void {
    this.fresh.push4(a, b, c, d);
    this.labels.push(label);
  }

  /** Adds a copy of a tet with one vertex in place of another. */
  addChanged(t: number, from: number, to: number): void {
    const { tets, labels } = this.work.mesh;
    const a = tets[4 * t];
    const b = tets[4 * t + 1];
    const c = tets[4 * t + 2];
    const d = tets[4 * t + 3];
    this.add(
      a === from ? to : a,
      b === from ? to : b,
      c === from ? to : c,
      d === from ? to : d,
      labels[t],
    );
  }

  /** Whether all new tets are rated above a bound. */
  passes(bound: number): boolean {
    const { data, length } = this.fresh;
    for (let at = 0; at < length; at += 4) {
      if (
        !(
          this.work.rate(
            data[at],
            data[at + 1],
            data[at + 2],
            data[at + 3],
            this.labels.data[at >> 2],
          ) > bound
        )
      ) {
        return false;
      }
    }
    return true;
  }

  isAdmitted(): boolean {
    return (
      this.before.length === 0 ||
      this.work.guard.admits(this.work.mesh.points, this.before, this.after)
    );
  }

  apply(): void {
    const { work } = this;
    work.replace(this.cavity, this.fresh, this.labels, this.after);
    if (this.before.length > 0) work.guard.commit(work.mesh.points, this.before, this.after);
  }
}
