import { cellShape, type CellShape, type HybridMesh } from '@tetkit/core';
import { CELL_SHAPES } from '@tetkit/core/internal';
import type { Solid } from '@tetkit/elements';
import { isoparametricMap, referenceNodes, vertexMap, type MappedPoints } from '@tetkit/pyramid-fe';
import { perKey } from '../cache.js';

/** A node is in the middle of its corners if it is within this share of their coordinates: a few roundings. */
const ROUNDING = 8 * Number.EPSILON;

/** The reference coordinates of the nodes of a type of solid. */
export const nodesOfShape = /* @__PURE__ */ perKey(({ name }: CellShape) => referenceNodes(name));

/** The maps at a set of reference points, by the type of cell. */
const mapsAt = /* @__PURE__ */ perKey<Float64Array, ReturnType<typeof vertexMap>[]>(() => []);

/** The solid with the corners of a shape. */
export function solidOf({ linearType }: CellShape): Solid {
  return cellShape(linearType).name as Solid;
}

/** Coordinate `k` of the middle of some corners of the cell at `cells[start]`. */
export function middleOf(
  { points, cells }: HybridMesh,
  start: number,
  corners: readonly number[],
  k: number,
): number {
  let sum = 0;
  for (const corner of corners) sum += points[3 * cells[start + corner] + k];
  return sum / corners.length;
}

/** Whether some node of a cell is not in the middle of its corners. */
export function isCurved(mesh: HybridMesh, cell: number): boolean {
  const { points, cells } = mesh;
  const { nodes, corners } = cellShape(mesh.cellTypes[cell]);
  const start = mesh.cellOffsets[cell];
  for (let node = corners; node < nodes.length; node++) {
    for (let k = 0; k < 3; k++) {
      const middle = middleOf(mesh, start, nodes[node], k);
      const magnitude = Math.abs(middle) + Math.abs(points[3 * cells[start + nodes[node][0]] + k]);
      if (Math.abs(points[3 * cells[start + node] + k] - middle) > ROUNDING * magnitude) {
        return true;
      }
    }
  }
  return false;
}

/** The map of one solid after another. A curved cell is mapped by all its nodes, and a straight one by its corners. */
export class CellMap {
  /** The type of cell by whose nodes the present one is mapped. */
  shape!: CellShape;
  /** Scratch for x, y, z of the nodes, by the type of cell. */
  private readonly nodes = CELL_SHAPES.map(
    (shape) => new Float64Array(3 * (shape?.nodes.length ?? 0)),
  );
  private readonly mesh: HybridMesh;

  constructor(mesh: HybridMesh) {
    this.mesh = mesh;
  }

  /** Takes up a solid. With `curved` false it is mapped by its corners, whatever its other nodes are. */
  moveTo(cell: number, curved = isCurved(this.mesh, cell)): void {
    const { points, cells, cellOffsets, cellTypes } = this.mesh;
    const own = cellShape(cellTypes[cell]);
    this.shape = curved ? own : cellShape(own.linearType);
    const nodes = this.nodes[this.shape.type];
    for (let node = 0; 3 * node < nodes.length; node++) {
      const point = cells[cellOffsets[cell] + node];
      for (let k = 0; k < 3; k++) nodes[3 * node + k] = points[3 * point + k];
    }
  }

  /** The map at some reference points, which must never change. The next call with the same array overwrites the result. */
  at(reference: Float64Array): MappedPoints {
    const { type, linearType, name } = this.shape;
    const maps = mapsAt(reference);
    maps[type] ??=
      type === linearType ? vertexMap(name as Solid, reference) : isoparametricMap(name, reference);
    return maps[type](this.nodes[type]);
  }

  /** The map at the cell's own nodes. */
  atNodes(): MappedPoints {
    return this.at(nodesOfShape(this.shape));
  }
}

/** The reference coordinates of the centroid of a solid. */
export const CENTROIDS: Record<Solid, Float64Array> = {
  tet: /* @__PURE__ */ Float64Array.of(1 / 4, 1 / 4, 1 / 4),
  pyramid: /* @__PURE__ */ Float64Array.of(3 / 8, 3 / 8, 1 / 4),
  prism: /* @__PURE__ */ Float64Array.of(1 / 3, 1 / 3, 1 / 2),
  hexahedron: /* @__PURE__ */ Float64Array.of(1 / 2, 1 / 2, 1 / 2),
};
