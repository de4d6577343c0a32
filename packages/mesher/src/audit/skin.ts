import type { Surface } from '@tetkit/core';
import { pickRows, sequence } from '@tetkit/core/internal';

/** What lies beyond the boundary of a mesh. */
export const NOTHING = -1;
/** The material of a mesh that has none. */
export const ONLY_MATERIAL = 1;

/** The boundary and the interfaces of a mesh. */
export interface Skin extends Surface {
  /** The material behind each face. */
  inner: Int32Array;
  /** The material in front of each face, or {@link NOTHING}. */
  outer: Int32Array;
}

/** A closed surface as the skin of one material. */
export function skinOfSurface({ points, triangles }: Surface): Skin {
  const count = triangles.length / 3;
  const inner = new Int32Array(count).fill(ONLY_MATERIAL);
  return { points, triangles, inner, outer: new Int32Array(count).fill(NOTHING) };
}

/** The skin of material 1 alone. */
export function skinOfInside({ points, triangles, inner }: Skin): Skin {
  const faces = sequence(inner.length).filter((face) => inner[face] === ONLY_MATERIAL);
  return skinOfSurface({ points, triangles: pickRows(triangles, 3, faces) });
}

/** Six times the signed volume of the cone from the point `apex` to a triangle. */
export function coneVolume({ points, triangles }: Surface, t: number, apex: number): number {
  const a = 3 * triangles[3 * t];
  const b = 3 * triangles[3 * t + 1];
  const c = 3 * triangles[3 * t + 2];
  const ux = points[b] - points[a];
  const uy = points[b + 1] - points[a + 1];
  const uz = points[b + 2] - points[a + 2];
  const vx = points[c] - points[a];
  const vy = points[c + 1] - points[a + 1];
  const vz = points[c + 2] - points[a + 2];
  return (
    (points[a] - points[3 * apex]) * (uy * vz - uz * vy) +
    (points[a + 1] - points[3 * apex + 1]) * (uz * vx - ux * vz) +
    (points[a + 2] - points[3 * apex + 2]) * (ux * vy - uy * vx)
  );
}

/** The volume of each of `count` closed surfaces. Each face is in the one that `behind` says, and reversed in that of `inFront`, if any. */
export function enclosedVolumes(
  surface: Surface,
  count: number,
  behind: Int32Array,
  inFront?: Int32Array,
): Float64Array {
  const volumes = new Float64Array(count);
  // An apex on each surface itself keeps a small one far from the origin accurate.
  const apexes = new Int32Array(count).fill(-1);
  for (let t = 0; t < behind.length; t++) {
    const back = behind[t];
    if (apexes[back] < 0) apexes[back] = surface.triangles[3 * t];
    volumes[back] += coneVolume(surface, t, apexes[back]);
    const front = inFront ? inFront[t] : NOTHING;
    if (front === NOTHING) continue;
    if (apexes[front] < 0) apexes[front] = surface.triangles[3 * t];
    volumes[front] -= coneVolume(surface, t, apexes[front]);
  }
  return volumes.map((sixfold) => sixfold / 6);
}
