import type { Surface, TaskOptions } from '@tetkit/core';
import {
  FACE_CORNERS,
  inSlices,
  sortedFace,
  TripleTable,
  type Engine,
  type Slices,
} from '@tetkit/core/internal';
import { fillBand } from './band.js';
import type { Census } from './portable/cube.js';

/** A pass over this many half-faces, corners or vertices takes a few milliseconds. */
const ITEMS_PER_SLICE = 0x8000;

/** Calls `visit` with each number below `count`, and returns for how many it gave true. */
function forEach(count: number, visit: (n: number) => unknown): Slices<number> {
  return inSlices(count, ITEMS_PER_SLICE, (from, to) => {
    let sum = 0;
    for (let n = from; n < to; n++) if (visit(n) === true) sum++;
    return sum;
  });
}

/** The faces that have three vertices on the surface and belong to only one tet. With `isOwn`, just those of the tets that it marks. */
export function* unpairedFaces(
  tets: Int32Array,
  marks: Uint8Array,
  isOwn?: Uint8Array,
): Slices<Int32Array> {
  const isOnSurface = (h: number): boolean => (marks[h >> 2] | (1 << (h & 3))) === 0b1111;
  const most = yield* forEach(tets.length, isOnSurface);
  const faces = new TripleTable(most + 1);
  /** For each face, one more than its half-face; 0 once it has two. */
  const sides = new Int32Array(most);
  yield* forEach(tets.length, (h) => {
    if (!isOnSurface(h)) return;
    const face = sortedFace(faces, tets[h ^ 1], tets[h ^ 2], tets[h ^ 3], true);
    sides[face] = sides[face] === 0 ? h + 1 : 0;
  });
  const isWanted = (face: number): boolean =>
    sides[face] > 0 && isOwn?.[(sides[face] - 1) >> 2] !== 0;
  const count = yield* forEach(faces.size, isWanted);
  const triangles = new Int32Array(3 * count);
  let at = 0;
  yield* forEach(faces.size, (face) => {
    if (!isWanted(face)) return;
    const h = sides[face] - 1;
    for (let k = 0; k < 3; k++) triangles[at++] = tets[(h & ~3) + FACE_CORNERS[3 * (h & 3) + k]];
  });
  return triangles;
}

/** The boundary of the whole mesh is that of its band, less the band's inner side, which has no vertex on the surface. */
export function* exposedTriangles(
  engine: Engine,
  census: Census,
  options: TaskOptions,
): Slices<Surface> {
  const { mesh } = yield* fillBand(
    engine,
    { ...census, bothSides: false },
    { ...options, markSurface: true },
  );
  const all = yield* mesh.points.finish();
  const marks = mesh.marks ? yield* mesh.marks.finish() : new Uint8Array(0);
  const triangles = yield* unpairedFaces(yield* mesh.tets.finish(), marks);

  // This first marks the points in use, and then holds their new numbers.
  const renumbered = new Int32Array(all.length / 3);
  const used = yield* forEach(triangles.length, (at) => renumbered[triangles[at]]++ === 0);
  const points = new Float64Array(3 * used);
  let count = 0;
  yield* forEach(renumbered.length, (v) => {
    if (renumbered[v] === 0) return;
    for (let axis = 0; axis < 3; axis++) points[3 * count + axis] = all[3 * v + axis];
    renumbered[v] = count++;
  });
  yield* forEach(triangles.length, (at) => {
    triangles[at] = renumbered[triangles[at]];
  });
  return { points, triangles };
}
