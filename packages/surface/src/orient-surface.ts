import type { SurfaceLike, WithLengths } from '@tetkit/core';
import { areaNormal, findEdges, groupBy, pickRows, type Groups } from '@tetkit/core/internal';
import { distinctTriangles } from './duplicate-triangles.js';
import { pickTriangles, weld, type DerivedSurface, type WeldOptions } from './weld.js';
import { buildWindingTree, windingNumber, type WindingTree } from './winding-number.js';
import { sampleByArea, spreadPoint, triangleAreas } from './triangle.js';

/** The result of {@link orientSurface}. */
export interface OrientedSurface extends DerivedSurface {
  /** For each triangle, 1 if it was turned over. */
  flipped: Uint8Array;
  /** The winding tree of the result, which orienting has to build anyway. */
  tree: WindingTree;
}

/** Triangles joined through edges that exactly two of them share. */
interface Sheets extends Groups {
  /** For each sheet, whether it has a rim. */
  isOpen: boolean[];
}

/** How many points of a sheet are probed, at most. Each costs two winding numbers. */
const SAMPLES_PER_SHEET = 24;
/** The two sides of a sheet are probed this share of a triangle's width away. */
const PROBE_OFFSET = 1e-4;
/** A mean winding number counts as negative below this, which is beyond the error of the far field. */
const CLEARLY_NEGATIVE = -0.1;

/**
 * Welds a soup, keeps each triangle once, and makes it face outward. Stray flipped faces follow
 * their neighbours and inside-out parts are turned round, while the walls of cavities are left
 * facing into them.
 *
 * @example
 * ```ts
 * import { orientSurface } from '@tetkit/surface';
 *
 * // The faces of a tet, of which the last points inward.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const triangles = Int32Array.of(0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 3, 2);
 * console.log([...orientSurface({ points, triangles }).flipped]); // [ 0, 0, 0, 1 ]
 * ```
 */
export function orientSurface(
  input: SurfaceLike,
  options: WithLengths<WeldOptions> = {},
): OrientedSurface {
  const welded = weld(input, options);
  const distinct = distinctTriangles(welded.surface.triangles);
  const surface = pickTriangles(welded.surface, distinct);
  const { points, triangles } = surface;
  const areas = triangleAreas(pickRows(points, 3, triangles));
  const flipped = new Uint8Array(areas.length);
  const flip = (t: number): void => {
    [triangles[3 * t + 1], triangles[3 * t + 2]] = [triangles[3 * t + 2], triangles[3 * t + 1]];
    flipped[t] ^= 1;
  };

  // Make each sheet agree with itself.
  const { sheets, dissenters } = findSheets(triangles, areas);
  dissenters.forEach(flip);

  // Turn round the sheets that are inside out.
  let tree = buildWindingTree(surface);
  const corners = pickRows(points, 3, triangles);
  let changed = false;
  sheets.isOpen.forEach((isOpen, sheet) => {
    const members = sheets.members.subarray(sheets.starts[sheet], sheets.starts[sheet + 1]);
    const negativeShare = shareInNegativeSpace(tree, corners, areas, members);
    if (!isInsideOut(isOpen, negativeShare, corners, members)) return;
    members.forEach(flip);
    changed = true;
  });
  if (changed) tree = buildWindingTree(surface);
  return { surface, parents: distinct.map((t) => welded.parents[t]), flipped, tree };
}

/** Judges a sheet by the share of it that is in negative space. */
function isInsideOut(
  isOpen: boolean,
  negativeShare: number,
  corners: Float64Array,
  members: Int32Array,
): boolean {
  if (isOpen) return negativeShare > 0.5;
  // A closed sheet of negative volume is a cavity only if all of it lies within other parts.
  if (enclosedVolume(corners, members) < 0) return negativeShare > 0;
  return negativeShare === 1;
}

/** The sheets, and the triangles that disagree with the greater part of their sheet by area. */
function findSheets(
  triangles: Int32Array,
  areas: Float64Array,
): { sheets: Sheets; dissenters: number[] } {
  const { edgeOf, starts, members } = findEdges(triangles);
  const sheetOf = new Int32Array(areas.length).fill(-1);
  const sense = new Int8Array(areas.length);
  const isOpen: boolean[] = [];
  const dissenters: number[] = [];
  for (let seed = 0; seed < areas.length; seed++) {
    if (sheetOf[seed] >= 0) continue;
    // Spread from the seed. A triangle's sense is 1 if it faces as the seed does, and -1 if not.
    const sheet = isOpen.length;
    isOpen.push(false);
    sheetOf[seed] = sheet;
    const queue = [seed];
    sense[seed] = 1;
    let vote = 0;
    for (const t of queue) {
      vote += sense[t] * areas[t];
      for (let side = 3 * t; side < 3 * t + 3; side++) {
        const first = starts[edgeOf[side]];
        if (starts[edgeOf[side] + 1] - first !== 2) {
          isOpen[sheet] = true;
          continue;
        }
        const twin = members[first] + members[first + 1] - side;
        const neighbour = (twin / 3) | 0;
        if (sheetOf[neighbour] >= 0) continue;
        sheetOf[neighbour] = sheet;
        sense[neighbour] = triangles[twin] === triangles[side] ? -sense[t] : sense[t];
        queue.push(neighbour);
      }
    }
    const losingSense = vote < 0 ? 1 : -1;
    for (const t of queue) if (sense[t] === losingSense) dissenters.push(t);
  }
  return { sheets: { isOpen, ...groupBy(sheetOf, isOpen.length) }, dissenters };
}

/**
 * The share of a sheet where the mean of the winding numbers on its two sides is negative. That
 * mean is ½ on any proper wall, a cavity's too, and -½ on one that is inside out.
 */
function shareInNegativeSpace(
  tree: WindingTree,
  corners: Float64Array,
  areas: Float64Array,
  members: Int32Array,
): number {
  const samples = sampleByArea(members, areas, Math.min(SAMPLES_PER_SHEET, 2 * members.length));
  const normal = new Float64Array(3);
  const p = new Float64Array(3);
  const windingAt = (step: number): number =>
    windingNumber(tree, p[0] + step * normal[0], p[1] + step * normal[1], p[2] + step * normal[2]);
  let negatives = 0;
  samples.forEach((t, n) => {
    const area = areaNormal(corners, 9 * t, normal);
    const step = PROBE_OFFSET / Math.sqrt(area);
    spreadPoint(corners, 9 * t, n, p);
    if ((windingAt(step) + windingAt(-step)) / 2 < CLEARLY_NEGATIVE) negatives++;
  });
  return samples.length > 0 ? negatives / samples.length : 0;
}

function enclosedVolume(corners: Float64Array, members: Int32Array): number {
  const normal = new Float64Array(3);
  let sum = 0;
  for (const t of members) {
    areaNormal(corners, 9 * t, normal);
    for (let axis = 0; axis < 3; axis++) {
      sum += normal[axis] * (corners[9 * t + axis] - corners[9 * members[0] + axis]);
    }
  }
  return sum / 3;
}
