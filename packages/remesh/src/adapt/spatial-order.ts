import { boundingBox, type EditableMesh } from '@tetkit/core';

/** Each axis is cut into 2 to this power cells. */
const BITS = 7;

/** More than any vertex's number. */
const VERTEX_RANGE = 2 ** 31;

/**
 * The vertices that are in a mesh, along Morton's curve. Edits scatter neighbours over the arrays, and a sweep
 * in this order still finds most of a star in the cache.
 */
export function spatialOrder({ points, vertexCount, vertexTets }: EditableMesh): Int32Array {
  const box = boundingBox(points.subarray(0, 3 * vertexCount));
  const cellsPerUnit =
    (2 ** BITS - 1) / Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  const keys = new Float64Array(vertexCount);
  let count = 0;
  for (let v = 0; v < vertexCount; v++) {
    if (vertexTets[v] < 0) continue;
    let code = 0;
    for (let k = 0; k < 3; k++) {
      const cell = Math.floor((points[3 * v + k] - box[k]) * cellsPerUnit);
      for (let bit = 0; bit < BITS; bit++) code |= ((cell >> bit) & 1) << (3 * bit + k);
    }
    keys[count++] = code * VERTEX_RANGE + v;
  }
  const sorted = keys.subarray(0, count).sort();
  const order = new Int32Array(count);
  for (let n = 0; n < count; n++) order[n] = sorted[n] % VERTEX_RANGE;
  return order;
}

/** The solid tets at each vertex, as linked lists of their corners `4t + i`. A list ends with -1. It is quicker than walking every star. */
export function threadCorners(mesh: EditableMesh): { firsts: Int32Array; nexts: Int32Array } {
  const { tets } = mesh;
  const firsts = new Int32Array(mesh.vertexCount).fill(-1);
  const nexts = new Int32Array(4 * mesh.slots);
  for (let t = 0; t < mesh.slots; t++) {
    if (!mesh.isSolid(t)) continue;
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      nexts[h] = firsts[tets[h]];
      firsts[tets[h]] = h;
    }
  }
  return { firsts, nexts };
}

/** The tets that are rated below a bar, in the order of their first vertices. */
export function poorTetsAlong(
  order: Int32Array,
  mesh: EditableMesh,
  ratings: Float64Array,
  bar: number,
): Int32Array {
  const firsts = new Int32Array(mesh.vertexCount).fill(-1);
  const nexts = new Int32Array(mesh.slots);
  let count = 0;
  for (let t = 0; t < mesh.slots; t++) {
    if (!(ratings[t] < bar)) continue;
    nexts[t] = firsts[mesh.tets[4 * t]];
    firsts[mesh.tets[4 * t]] = t;
    count++;
  }
  const poor = new Int32Array(count);
  count = 0;
  for (const v of order) for (let t = firsts[v]; t >= 0; t = nexts[t]) poor[count++] = t;
  return poor;
}
