import { CellType } from '@tetkit/core';
import type { MeshBuilder } from '../mesh-builder.js';

/** An affine map as four columns of three: the images of the axes, then of the origin. Both glTF and 3MF store it so. */
export type Placement = readonly number[];

export const IDENTITY: Placement = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];
/** Deeper than real scenes nest, and well within the call stack; it stops an object that contains itself. */
export const MAX_SCENE_DEPTH = 256;

/** `inner`, then `outer`. */
export function compose(outer: Placement, inner: Placement): Placement {
  return IDENTITY.map((_, at) => {
    const row = at % 3;
    const column = at - row;
    return (
      outer[row] * inner[column] +
      outer[3 + row] * inner[column + 1] +
      outer[6 + row] * inner[column + 2] +
      (at >= 9 ? outer[at] : 0)
    );
  });
}

export function determinant(m: Placement): number {
  return (
    m[0] * (m[4] * m[8] - m[5] * m[7]) +
    m[1] * (m[5] * m[6] - m[3] * m[8]) +
    m[2] * (m[3] * m[7] - m[4] * m[6])
  );
}

/** The position of the first index that names none of the points, or -1. */
export function findBadIndex(indices: Float64Array | Int32Array, points: Float64Array): number {
  return indices.findIndex(
    (index) => !(Number.isInteger(index) && index >= 0 && 3 * index < points.length),
  );
}

/** Adds one placed copy of some triangles. A mirroring map would turn them inside out, so then they are reversed. */
export function addInstance(
  builder: MeshBuilder,
  points: ArrayLike<number>,
  triangles: ArrayLike<number>,
  m: Placement,
  label: number,
): void {
  const first = builder.pointCount;
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    builder.points.push3(
      m[0] * x + m[3] * y + m[6] * z + m[9],
      m[1] * x + m[4] * y + m[7] * z + m[10],
      m[2] * x + m[5] * y + m[8] * z + m[11],
    );
  }
  const mirrored = determinant(m) < 0;
  for (let at = 0; at + 2 < triangles.length; at += 3) {
    builder.nodes.push3(
      first + triangles[at],
      first + triangles[at + (mirrored ? 2 : 1)],
      first + triangles[at + (mirrored ? 1 : 2)],
    );
    builder.endCell(CellType.triangle, label);
  }
}

/** A triangle takes 21 bytes as a cell: three nodes, a type, an offset and a label. */
const BYTES_PER_CORNER = 7;
/** Even an empty copy costs time, so each counts as this much more. */
const INSTANCE_OVERHEAD_BYTES = 1024;

/** The memory that a copy takes, to count against the limit on expansion. */
export function instanceBytes(points: ArrayLike<number>, triangles: ArrayLike<number>): number {
  return 8 * points.length + BYTES_PER_CORNER * triangles.length + INSTANCE_OVERHEAD_BYTES;
}
