import type { Surface } from '@tetkit/core';
import { crossOf, squaredDistanceToTriangle } from '@tetkit/core/internal';
import type { Lattice } from './lattice.js';
import { INTERIOR } from './schedule.js';

/** What becomes of a point of the lattice. */
export const Depth = {
  /** It is too near the soup, or outside the shape, and is left out. */
  absent: 0,
  /** It is a vertex of the band that is edited. */
  band: 1,
  /** All its tets are the lattice's own. */
  deep: 2,
} as const;

/** Lowers the depth of the points round each triangle to what their distance from it allows. */
function markNearSoup(
  lattice: Lattice,
  { points, triangles }: Surface,
  depths: Uint8Array,
  deep: number,
): void {
  const { width, origin, strides } = lattice;
  const reach = deep * width;
  const clearance = INTERIOR.clearance * width;
  const place = new Float64Array(3);
  const normal = new Float64Array(3);
  const first = new Int32Array(3);
  const last = new Int32Array(3);
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    const length = crossOf(points, triangles[at], triangles[at + 1], triangles[at + 2], normal);
    for (let parity = 0; parity < 2; parity++) {
      for (let k = 0; k < 3; k++) {
        const low = Math.min(points[a + k], points[b + k], points[c + k]) - reach;
        const high = Math.max(points[a + k], points[b + k], points[c + k]) + reach;
        first[k] = Math.max(0, Math.ceil((low - origin[k]) / width - parity / 2));
        last[k] = Math.min(
          lattice.counts[k] - 1,
          Math.floor((high - origin[k]) / width - parity / 2),
        );
      }
      for (let i = first[0]; i <= last[0]; i++) {
        place[0] = origin[0] + width * (i + parity / 2);
        for (let j = first[1]; j <= last[1]; j++) {
          place[1] = origin[1] + width * (j + parity / 2);
          const row = i * strides[0] + j * strides[1] + parity;
          const level = normal[0] * (place[0] - points[a]) + normal[1] * (place[1] - points[a + 1]);
          for (let k = first[2]; k <= last[2]; k++) {
            const depth = depths[row + 2 * k];
            if (depth === Depth.absent) continue;
            place[2] = origin[2] + width * (k + parity / 2);
            // Most points are settled by their distance from the plane.
            const bound = depth === Depth.deep ? reach : clearance;
            if (Math.abs(level + normal[2] * (place[2] - points[a + 2])) > bound * length) continue;
            const squared = squaredDistanceToTriangle(points, a, b, c, place, 0);
            if (squared >= bound * bound) continue;
            depths[row + 2 * k] = squared < clearance * clearance ? Depth.absent : Depth.band;
          }
        }
      }
    }
  }
}

/** Leaves out the points that are outside. The soup cannot pass between two clear neighbours, so one test serves a whole run of them. */
function leaveOutside(
  lattice: Lattice,
  depths: Uint8Array,
  isInside: (place: Float64Array) => boolean,
): void {
  const rowLength = lattice.strides[1];
  const place = new Float64Array(3);
  for (let row = 0; row < depths.length; row += rowLength) {
    for (let parity = 0; parity < 2; parity++) {
      let isRunInside: boolean | undefined = false;
      for (let point = row + parity; point < row + rowLength; point += 2) {
        if (depths[point] === Depth.absent) {
          isRunInside = undefined;
          continue;
        }
        if (isRunInside === undefined) {
          lattice.place(point, place);
          isRunInside = isInside(place);
        }
        if (!isRunInside) depths[point] = Depth.absent;
      }
    }
  }
}

/** The {@link Depth} of each point of a lattice, in the shape that a soup of small triangles bounds. Points are deep from `deep` widths on. */
export function findDepths(
  lattice: Lattice,
  soup: Surface,
  isInside: (place: Float64Array) => boolean,
  deep: number,
): Uint8Array {
  const depths = new Uint8Array(lattice.size).fill(Depth.deep);
  markNearSoup(lattice, soup, depths, deep);
  leaveOutside(lattice, depths, isInside);
  return depths;
}
