import { cellShape, CellType } from '@tetkit/core';
import { referenceCorners } from '@tetkit/core/internal';

/** A place in a reference cell. */
export type Place = readonly number[];

/** The weight of each corner at a place in a prism or a hexahedron, the only cells that need inner vertices. */
export function weightsAt(type: number, [x, y, z]: Place): number[] {
  const slice =
    type === CellType.prism
      ? [1 - x - y, y, x]
      : [(1 - x) * (1 - y), x * (1 - y), x * y, (1 - x) * y];
  return [...slice.map((weight) => weight * (1 - z)), ...slice.map((weight) => weight * z)];
}

function interpolate(type: number, f: Float64Array, x: number, y: number, z: number): number {
  if (type === CellType.prism) {
    return (
      (1 - z) * (f[0] + y * (f[1] - f[0]) + x * (f[2] - f[0])) +
      z * (f[3] + y * (f[4] - f[3]) + x * (f[5] - f[3]))
    );
  }
  const bottom = (1 - y) * (f[0] + x * (f[1] - f[0])) + y * (f[3] + x * (f[2] - f[3]));
  return (
    bottom + z * ((1 - y) * (f[4] + x * (f[5] - f[4])) + y * (f[7] + x * (f[6] - f[7])) - bottom)
  );
}

export function valueAt(type: number, values: Float64Array, place: Place): number {
  return interpolate(type, values, place[0], place[1], place[2]);
}

/** The interpolant is linear along each axis, so differences give its gradient exactly. */
export function gradientAt(type: number, values: Float64Array, place: Place): number[] {
  const [x, y, z] = place;
  const value = interpolate(type, values, x, y, z);
  return [
    interpolate(type, values, x + 1, y, z) - value,
    interpolate(type, values, x, y + 1, z) - value,
    interpolate(type, values, x, y, z + 1) - value,
  ];
}

/** Where the surface crosses an edge. */
export function cutPlace(type: number, values: Float64Array, edge: number): Place {
  const [a, b] = cellShape(type).edges[edge];
  const points = referenceCorners(type);
  const t = values[a] / (values[a] - values[b]);
  return [0, 1, 2].map((k) => points[3 * a + k] + t * (points[3 * b + k] - points[3 * a + k]));
}

const dot = (u: Place, v: Place): number => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];

/** Twice the area of a triangle, along its normal. */
function areaVector(a: Place, b: Place, c: Place): number[] {
  const u = [b[0] - a[0], b[1] - a[1], b[2] - a[2]];
  const v = [c[0] - a[0], c[1] - a[1], c[2] - a[2]];
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
}

/** How much a triangle's direction counts beside its area. More avoids folds at the cost of larger triangles. */
const DIRECTION_WEIGHT = 4;

/** Twice a triangle's area, weighted from 1 where it faces up the gradient to 9 where it faces down. */
export function misfit(type: number, values: Float64Array, a: Place, b: Place, c: Place): number {
  const normal = areaVector(a, b, c);
  const centroid = a.map((x, k) => (x + b[k] + c[k]) / 3);
  const gradient = gradientAt(type, values, centroid);
  const area = Math.sqrt(dot(normal, normal));
  const slope = Math.sqrt(dot(gradient, gradient)) || 1;
  return (1 + DIRECTION_WEIGHT) * area - (DIRECTION_WEIGHT * dot(normal, gradient)) / slope;
}
