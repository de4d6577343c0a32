import type { DataArray, TetMesh } from '@tetkit/core';
import { emptyLike, pickRows, sequence } from '@tetkit/core/internal';
import { TetLocator, type Embedding } from './tet-locator.js';

/** The corner of a tet that has the greatest of the four weights from `at` on. */
function heaviestCorner(weights: Float64Array, at: number): number {
  let heaviest = 0;
  for (let k = 1; k < 4; k++) {
    if (weights[at + k] > weights[at + heaviest]) heaviest = k;
  }
  return heaviest;
}

function interpolateField(
  mesh: TetMesh,
  { name, components, values }: DataArray,
  { tets, weights }: Embedding,
): DataArray {
  const result = emptyLike(values, components * tets.length);
  const isReal = values instanceof Float64Array || values instanceof Float32Array;
  for (let q = 0; q < tets.length; q++) {
    const corners = 4 * tets[q];
    const nearest = heaviestCorner(weights, 4 * q);
    for (let c = 0; c < components; c++) {
      // Adding differences to the nearest value keeps a constant field exact.
      const base = values[components * mesh.tets[corners + nearest] + c];
      let change = 0;
      for (let k = 0; k < 4 && isReal; k++) {
        const weight = weights[4 * q + k];
        if (k === nearest || weight === 0) continue;
        change += weight * (values[components * mesh.tets[corners + k] + c] - base);
      }
      result[components * q + c] = base + change;
    }
  }
  return { name, components, values: result };
}

/**
 * A mesh's point fields at points that have been located in it. They are linear in each tet, but whole numbers, which may be ids, come from the nearest vertex.
 *
 * @example
 * ```ts
 * import { interpolateFields, TetLocator } from '@tetkit/editing';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const pointData = [{ name: 'heat', components: 1, values: Float64Array.of(0, 10, 0, 0) }];
 * const located = new TetLocator(mesh).locate(Float64Array.of(0.25, 0.1, 0.1));
 * console.log(interpolateFields({ ...mesh, pointData }, located)[0].values[0].toFixed(1)); // 2.5
 * ```
 */
export function interpolateFields(mesh: TetMesh, embedding: Embedding): DataArray[] {
  return (mesh.pointData ?? []).map((field) => interpolateField(mesh, field, embedding));
}

/**
 * The input's point fields at the points of an edited mesh. A vertex that has not moved keeps its values to the bit.
 * @param vertices - The vertex of each point. Those of the input have its numbers.
 */
export function fieldsAt(input: TetMesh, points: Float64Array, vertices: Int32Array): DataArray[] {
  const hasMoved = (n: number): boolean =>
    [0, 1, 2].some((k) => points[3 * n + k] !== input.points[3 * vertices[n] + k]);
  const moved = sequence(vertices.length).filter(hasMoved);
  const found = interpolateFields(input, new TetLocator(input).locate(pickRows(points, 3, moved)));
  const sources = vertices.map((v) => (3 * v < input.points.length ? v : -1));
  return (input.pointData ?? []).map((field, f) => {
    const { components } = field;
    const values = pickRows(field.values, components, sources);
    for (let row = 0; row < moved.length; row++) {
      const own = found[f].values.subarray(components * row, components * (row + 1));
      values.set(own, components * moved[row]);
    }
    return { ...field, values };
  });
}
