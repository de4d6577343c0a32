import { CellType, type HybridMesh } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';

/** The cells of a hybrid mesh as they are gathered, each with its layer and the cell of the input that it is like. */
export class CellList {
  readonly points = new Growable(Float64Array);
  /** The layer of each cell, from 1 at the wall; 0 for other cells. */
  readonly layers = new Growable(Int32Array);
  /** For each cell, one of the input with its material or patch, numbered as by `toHybridMesh`. */
  readonly parents = new Growable(Int32Array);
  private readonly types = new Growable(Uint8Array);
  private readonly offsets = new Growable(Int32Array);
  private readonly cells = new Growable(Int32Array);

  constructor(points: Float64Array) {
    this.points.append(points);
    this.offsets.push(0);
  }

  /** Adds a copy of one of some points, and returns its number. */
  addPoint(from: Float64Array, v: number): number {
    this.points.push3(from[3 * v], from[3 * v + 1], from[3 * v + 2]);
    return this.points.length / 3 - 1;
  }

  add(type: number, nodes: ArrayLike<number>, parent: number, layer = 0): void {
    this.types.push(type);
    this.cells.append(nodes);
    this.offsets.push(this.cells.length);
    this.parents.push(parent);
    this.layers.push(layer);
  }

  /** Adds the cells of all layers over a triangle of columns. */
  addStack(
    columns: number[],
    layers: number,
    ofNode: (column: number, level: number) => number,
    parent: number,
  ): void {
    let lower = columns.map((column) => ofNode(column, 0));
    for (let layer = 1; layer <= layers; layer++) {
      const upper = columns.map((column) => ofNode(column, layer));
      this.addBetween(lower, upper, parent, layer);
      lower = upper;
    }
  }

  /**
   * Adds the cell between two triangles that are counter-clockwise from above, and may share nodes:
   * a prism, a pyramid, a tet, or nothing.
   */
  private addBetween(lower: number[], upper: number[], parent: number, layer: number): void {
    const rises = lower.map((node, k) => node !== upper[k]);
    const rising = rises.filter(Boolean).length;
    if (rising === 0) return;
    // The triangles are turned so that the odd column is the first.
    const a = Math.max(0, rises.indexOf(rising === 1));
    const b = (a + 1) % 3;
    const c = (a + 2) % 3;
    if (rising === 3) {
      const nodes = [lower[a], lower[c], lower[b], upper[a], upper[c], upper[b]];
      this.add(CellType.prism, nodes, parent, layer);
    } else if (rising === 2) {
      this.add(CellType.pyramid, [lower[c], lower[b], upper[b], upper[c], lower[a]], parent, layer);
    } else {
      this.add(CellType.tet, [lower[a], lower[b], lower[c], upper[a]], parent, layer);
    }
  }

  /** The mesh so far, on the list's own arrays. */
  view(): HybridMesh {
    return {
      points: this.points.data.subarray(0, this.points.length),
      cellTypes: this.types.data.subarray(0, this.types.length),
      cellOffsets: this.offsets.data.subarray(0, this.offsets.length),
      cells: this.cells.data.subarray(0, this.cells.length),
    };
  }
}
