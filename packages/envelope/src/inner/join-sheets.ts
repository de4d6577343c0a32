import {
  crossOf,
  dot3,
  findCoincidentPoints,
  Growable,
  IntList,
  nextSide,
  normalize3,
} from '@tetkit/core/internal';
import { buildBvh, trianglesWithin } from '@tetkit/surface';
import type { JoinedParts, Sheet, Sheets } from '../soup/parts.js';
import type { Settings } from '../soup/settings.js';
import { findPanels } from './panels.js';
import { INNER } from './schedule.js';

/** At a sharp corner of a rim, a vertex moves no farther than it would if one plus the cosine of the turn were this. */
const SHARPEST_TURN = 0.25;

/** The soup with the parts' loose sheets after it. They share the vertices that they have in common with it. */
function appendLoose(closed: JoinedParts, snap: number): JoinedParts {
  const { parts, soup } = closed;
  const sheets: Sheet[] = [...closed.sheets];
  const points = new Growable(Float64Array);
  const triangles = new Growable(Int32Array);
  const patches = new Growable(Int32Array);
  points.append(soup.points);
  triangles.append(soup.triangles);
  patches.append(soup.patches);
  for (const [part, { loose }] of parts.entries()) {
    const sheetOfPatch = new Map<number, number>();
    for (const surface of loose) {
      const firstVertex = points.length / 3;
      points.append(surface.points);
      triangles.append(surface.triangles.map((v) => firstVertex + v));
      for (let t = 0; t < surface.triangles.length / 3; t++) {
        const patch = surface.patches?.[t] ?? 0;
        const sheet = sheetOfPatch.get(patch) ?? sheets.push({ part, patch, isLoose: true }) - 1;
        sheetOfPatch.set(patch, sheet);
        patches.push(sheet);
      }
    }
  }
  const joined = { points: points.finish(), patches: patches.finish() };
  const first = findCoincidentPoints(joined.points, snap);
  const welded = triangles.finish().map((v, at) => (at < soup.triangles.length ? v : first[v]));
  return { ...closed, sheets, soup: { ...joined, triangles: welded } };
}

/** The unit vector in the plane of a triangle that points out through one of its sides. */
function outwardOf({ points, triangles }: Sheets, side: number): Float64Array {
  const a = triangles[side];
  const b = triangles[nextSide(side)];
  const normal = new Float64Array(3);
  crossOf(points, a, b, triangles[nextSide(nextSide(side))], normal);
  const along = (k: number): number => points[3 * b + (k % 3)] - points[3 * a + (k % 3)];
  const outward = normal.map(
    (_, k) => along(k + 1) * normal[(k + 2) % 3] - along(k + 2) * normal[(k + 1) % 3],
  );
  normalize3(outward);
  return outward;
}

/** For each vertex on a rim that runs along another surface, the outward directions of those sides. */
function findTouchingRims(soup: Sheets, epsilon: number): Map<number, Float64Array[]> {
  const { points, triangles } = soup;
  const { panelOf, valenceOf } = findPanels(soup);
  const bvh = buildBvh(soup);
  const nearby = new IntList();
  const point = new Float64Array(3);
  const touches = (side: number, share: number): boolean => {
    const from = 3 * triangles[side];
    const to = 3 * triangles[nextSide(side)];
    for (let k = 0; k < 3; k++) {
      point[k] = points[from + k] + share * (points[to + k] - points[from + k]);
    }
    trianglesWithin(bvh, point, 0, epsilon, nearby);
    const own = panelOf[Math.floor(side / 3)];
    return nearby.data.subarray(0, nearby.length).some((at) => panelOf[bvh.order[at]] !== own);
  };

  const directions = new Map<number, Float64Array[]>();
  for (let side = 0; side < triangles.length; side++) {
    if (valenceOf[side] !== 1 || ![0, 0.5, 1].every((share) => touches(side, share))) continue;
    for (const v of [triangles[side], triangles[nextSide(side)]]) {
      directions.set(v, [...(directions.get(v) ?? []), outwardOf(soup, side)]);
    }
  }
  // A vertex that two panels share is on both already.
  const panelAt = new Int32Array(points.length / 3).fill(-1);
  for (const [at, v] of triangles.entries()) {
    const panel = panelOf[Math.floor(at / 3)];
    if (panelAt[v] >= 0 && panelAt[v] !== panel) directions.delete(v);
    panelAt[v] = panel;
  }
  return directions;
}

/** Moves the rims that end on another surface outward, so that they cross it. What then sticks out is dropped later. */
function reachAcross(soup: Sheets, epsilon: number): void {
  for (const [v, [first, second = first]] of findTouchingRims(soup, epsilon)) {
    // This moves both sides of a corner by the same distance.
    const stretch = 1 / Math.max(SHARPEST_TURN, 1 + dot3(first, 0, second, 0));
    for (let k = 0; k < 3; k++) {
      soup.points[3 * v + k] += INNER.overshoot * epsilon * stretch * (first[k] + second[k]);
    }
  }
}

/** Some parts with their loose sheets in the soup too. A sheet that ends within `epsilon` of another surface is joined to it. */
export function joinSheets(closed: JoinedParts, { snap, epsilon }: Settings): JoinedParts {
  if (closed.parts.every(({ loose }) => loose.length === 0)) return closed;
  const joined = appendLoose(closed, snap);
  reachAcross(joined.soup, epsilon);
  return joined;
}
