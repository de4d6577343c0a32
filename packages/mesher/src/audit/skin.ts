import type { Surface, TetMesh } from '@tetkit/core';
import { pickRows, sequence, wallsOf } from '@tetkit/core/internal';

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

/** An integer that looks random. */
function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16) ^ 0x2545f491, 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/**
 * 1 for each vertex on the boundary or an interface, found in one pass and with no adjacency.
 *
 * The faces opposite an inner vertex make a closed surface, so in any drawing of the vertices in a plane
 * their signed areas sum to 0. Vertex `v` is drawn at (v, scramble(v)) in integers modulo 2³², where the sum
 * is exact, and that of an open surface is 0 by chance about once in 10⁹ times. An odd weight
 * for each material makes interfaces show too.
 */
export function markSkinVertices({ points, tets, materials }: TetMesh): Uint8Array {
  const count = points.length / 3;
  const heights = new Int32Array(count);
  for (let v = 0; v < count; v++) heights[v] = scramble(v);
  const sums = new Int32Array(count);
  for (let at = 0; at < tets.length; at += 4) {
    const a = tets[at];
    const b = tets[at + 1];
    const c = tets[at + 2];
    const d = tets[at + 3];
    const weight = materials ? 2 * materials[at >> 2] + 1 : 1;
    const by = Math.imul(weight, heights[b] - heights[a]);
    const cy = Math.imul(weight, heights[c] - heights[a]);
    const dy = Math.imul(weight, heights[d] - heights[a]);
    const facingB = Math.imul(d - a, cy) - Math.imul(c - a, dy);
    const facingC = Math.imul(b - a, dy) - Math.imul(d - a, by);
    const facingD = Math.imul(c - a, by) - Math.imul(b - a, cy);
    sums[a] = (sums[a] - facingB - facingC - facingD) | 0;
    sums[b] = (sums[b] + facingB) | 0;
    sums[c] = (sums[c] + facingC) | 0;
    sums[d] = (sums[d] + facingD) | 0;
  }
  const marked = new Uint8Array(count);
  for (let v = 0; v < count; v++) if (sums[v] !== 0) marked[v] = 1;
  return marked;
}

/** The tets with at least two marked corners. On a large mesh they are few, and they have all the faces of the skin. */
export function tetsAtSkin({ points, tets, materials }: TetMesh, marked: Uint8Array): TetMesh {
  const chosen = new Int32Array(tets.length / 4);
  let count = 0;
  for (let at = 0; at < tets.length; at += 4) {
    const corners =
      marked[tets[at]] + marked[tets[at + 1]] + marked[tets[at + 2]] + marked[tets[at + 3]];
    if (corners >= 2) chosen[count++] = at >> 2;
  }
  const rows = chosen.subarray(0, count);
  return {
    points,
    tets: pickRows(tets, 4, rows),
    materials: materials && pickRows(materials, 1, rows),
  };
}

/** A closed surface as the skin of one material. */
export function skinOfSurface({ points, triangles }: Surface): Skin {
  const count = triangles.length / 3;
  const inner = new Int32Array(count).fill(ONLY_MATERIAL);
  return { points, triangles, inner, outer: new Int32Array(count).fill(NOTHING) };
}

/** The skin of a mesh whose materials are not negative, given the vertices that are on it. */
export function skinOf({ points, tets, materials }: TetMesh, marked: Uint8Array): Skin {
  const walls = wallsOf(tets, marked, materials);
  if (!materials) walls.inner.fill(ONLY_MATERIAL);
  return { points, ...walls };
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
  const add = (t: number, shell: number, sign: number): void => {
    if (apexes[shell] < 0) apexes[shell] = surface.triangles[3 * t];
    volumes[shell] += sign * coneVolume(surface, t, apexes[shell]);
  };
  for (let t = 0; t < behind.length; t++) {
    add(t, behind[t], 1);
    if (inFront && inFront[t] !== NOTHING) add(t, inFront[t], -1);
  }
  return volumes.map((sixfold) => sixfold / 6);
}
