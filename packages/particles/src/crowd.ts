import { Growable, IntList, TripleTable } from '@tetkit/core/internal';

/** Points with a spacing each, and a grid for finding those that are near. */
export class Crowd {
  readonly points = new Growable(Float64Array);
  readonly spacings = new Growable(Float64Array);
  private readonly near = new IntList();
  private cells = new TripleTable();
  /** The latest point in each cell. */
  private readonly heads = new IntList();
  /** For each point, the one before it in its cell, or -1. */
  private readonly next = new IntList();
  private readonly width: number;

  /** @param width - That of a cell of the grid: about the distances that are asked about. */
  constructor(width: number) {
    this.width = width;
  }

  get count(): number {
    return this.spacings.length;
  }

  add(point: Float64Array, spacing: number): void {
    this.points.append(point);
    this.spacings.push(spacing);
    this.file(this.count - 1);
  }

  private file(p: number): void {
    const { data } = this.points;
    const { width, heads } = this;
    const cell = this.cells.add(
      Math.floor(data[3 * p] / width),
      Math.floor(data[3 * p + 1] / width),
      Math.floor(data[3 * p + 2] / width),
    );
    if (cell === heads.length) heads.push(-1);
    this.next.push(heads.data[cell]);
    heads.data[cell] = p;
  }

  /** Must follow any moves. */
  refile(): void {
    this.cells = new TripleTable(this.cells.size);
    this.heads.length = 0;
    this.next.length = 0;
    for (let p = 0; p < this.count; p++) this.file(p);
  }

  /** The points within `reach`, and some more, in a list that the next call reuses. */
  gather(point: Float64Array, reach: number): IntList {
    const { width, near } = this;
    near.length = 0;
    for (let k = Math.floor((point[2] - reach) / width); k * width <= point[2] + reach; k++) {
      for (let j = Math.floor((point[1] - reach) / width); j * width <= point[1] + reach; j++) {
        for (let i = Math.floor((point[0] - reach) / width); i * width <= point[0] + reach; i++) {
          const cell = this.cells.find(i, j, k);
          for (let p = cell < 0 ? -1 : this.heads.data[cell]; p >= 0; p = this.next.data[p]) {
            near.push(p);
          }
        }
      }
    }
    return near;
  }

  squaredDistanceTo(point: Float64Array, p: number): number {
    const { data } = this.points;
    const x = point[0] - data[3 * p];
    const y = point[1] - data[3 * p + 1];
    const z = point[2] - data[3 * p + 2];
    return x * x + y * y + z * z;
  }

  /** Whether no point is nearer than the distance that `gapTo` gives for it, which is at most `reach`. */
  hasRoom(point: Float64Array, reach: number, gapTo: (p: number) => number = () => reach): boolean {
    const { data, length } = this.gather(point, reach);
    for (let n = 0; n < length; n++) {
      const squared = this.squaredDistanceTo(point, data[n]);
      if (squared < reach * reach && Math.sqrt(squared) < gapTo(data[n])) return false;
    }
    return true;
  }
}
