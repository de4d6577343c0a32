import { cellShape, type PeriodicSides } from '@tetkit/core';
import { UnionFind } from '@tetkit/core/internal';
import type { EntityFunctions } from '@tetkit/elements';
import {
  emptyMatrix,
  type CellUnknowns,
  type MemoryOptions,
  type SymmetricMatrix,
} from './algebra/sparse.js';
import { elementFinder, type FunctionSpace } from './function-space.js';

/** The unknowns that are left when each on a high side is the one opposite it. */
export interface PeriodicUnknowns extends CellUnknowns {
  /** The space, with its edges and faces oriented alike on opposite sides. */
  space: FunctionSpace;
  /** For each unknown of that space, the periodic one that it is. */
  merged: Int32Array;
}

/** Numbers for the points whose order is the same on opposite sides: 8 × the first of a point's partners, and a bit for each high side. */
function pointRanks(pointCount: number, sides: PeriodicSides[]): Int32Array {
  const groups = new UnionFind(pointCount);
  const highSides = new Uint8Array(pointCount);
  for (const { axis, pairs } of sides) {
    for (let at = 0; at < pairs.length; at += 2) {
      groups.join(pairs[at], pairs[at + 1]);
      highSides[pairs[at + 1]] |= 1 << axis;
    }
  }
  return Int32Array.from(highSides, (bits, v) => 8 * groups.find(v) + bits);
}

/** Joins the unknowns of the vertices, edges and faces of two opposite sides. */
function joinSides(space: FunctionSpace, { pairs, faces }: PeriodicSides, groups: UnionFind): void {
  const { mesh, dofs, dofOffsets } = space;
  const elementOf = elementFinder(space);
  const partners = new Map<number, number>();
  for (let at = 0; at < pairs.length; at += 2) partners.set(pairs[at], pairs[at + 1]);

  /** The entities of a half-face, by their points on the high side. */
  const entitiesOf = (halfFace: number): Map<string, Int32Array> => {
    const cell = halfFace >> 3;
    const face = cellShape(mesh.cellTypes[cell]).faces[halfFace & 7];
    const keyOf = ({ corners }: EntityFunctions): string =>
      corners
        .map((corner) => mesh.cells[mesh.cellOffsets[cell] + corner])
        .map((v) => partners.get(v) ?? v)
        .sort()
        .join();
    const own = (elementOf(cell)?.entities ?? []).filter(
      ({ dimension, corners }) => dimension < 3 && corners.every((corner) => face.includes(corner)),
    );
    const unknownsOf = ({ start, count }: EntityFunctions): Int32Array =>
      dofs.subarray(dofOffsets[cell] + start, dofOffsets[cell] + start + count);
    return new Map(own.map((entity) => [keyOf(entity), unknownsOf(entity)]));
  };
  for (let at = 0; at < faces.length; at += 2) {
    const high = entitiesOf(faces[at + 1]);
    for (const [key, unknowns] of entitiesOf(faces[at])) {
      high.get(key)?.forEach((unknown, n) => groups.join(unknown, unknowns[n]));
    }
  }
}

/** The periodic functions of a space that has one order in all its cells. */
export function periodicUnknowns(given: FunctionSpace, sides: PeriodicSides[]): PeriodicUnknowns {
  const { points, cells } = given.mesh;
  const ranks = pointRanks(points.length / 3, sides);
  const space = { ...given, cellRanks: cells.map((v) => ranks[v]) };
  const groups = new UnionFind(space.size);
  for (const pair of sides) joinSides(space, pair, groups);

  const merged = new Int32Array(space.size).fill(-1);
  let size = 0;
  for (let unknown = 0; unknown < space.size; unknown++) {
    const group = groups.find(unknown);
    if (merged[group] < 0) merged[group] = size++;
    merged[unknown] = merged[group];
  }
  const dofs = space.dofs.map((unknown) => merged[unknown]);
  return { space, merged, size, dofOffsets: space.dofOffsets, dofs };
}

/** A matrix of the whole space, on its periodic functions. */
export function mergedMatrix(
  { rowStarts, columns, values }: SymmetricMatrix,
  unknowns: PeriodicUnknowns,
  options: MemoryOptions,
): SymmetricMatrix {
  const { merged } = unknowns;
  const result = emptyMatrix(unknowns, options);
  for (let row = 0; row < merged.length; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      const i = Math.max(merged[row], merged[columns[at]]);
      const j = Math.min(merged[row], merged[columns[at]]);
      // An entry that falls on the diagonal brings its mirror image with it.
      const copies = i === j && row !== columns[at] ? 2 : 1;
      result.values[result.columns.indexOf(j, result.rowStarts[i])] += copies * values[at];
    }
  }
  return result;
}
