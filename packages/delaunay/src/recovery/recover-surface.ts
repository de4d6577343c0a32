import {
  boundingBox,
  boxDiagonal,
  TetkitError,
  type EditableMesh,
  type Surface,
  type TaskOptions,
} from '@tetkit/core';
import {
  checkpoint,
  describePlace,
  growBox,
  requireWellFormed,
  seededRandom,
  sequence,
  shuffle,
  toEditable,
} from '@tetkit/core/internal';
import { delaunay } from '../delaunay.js';
import { Conformer } from './conformer.js';
import { removeFlatTets } from './flat-tets.js';
import { FlipSearch } from './flip-search.js';
import { Scaffold, type Corners } from './scaffold.js';
import { requireNoContact } from './self-contact.js';
import { exactShapeOf, isNeedle, shapeOf, type Shape } from './shape.js';
import { Target } from './target.js';
import { unsplit } from './unsplit.js';

/** How deep each pass of flips searches. The first is cheap, and leaves few triangles to be tested for crossing others. */
const DEPTHS = [0, 1, 3];

/** The depths of the passes that may make flat tets. They are for the few triangles that need those, so they go further. */
const FLAT_DEPTHS = [1, 3, 6];

/** How often recovery starts afresh, in another order, before it gives up. */
const ATTEMPTS = 4;

/** A surface with fewer triangles than this is quick to try again. */
const FEW_TRIANGLES = 2000;

/** How often recovery starts afresh for such a surface. */
const MANY_ATTEMPTS = 16;

/** One in this many attempts lets any flip make flat tets. */
const FLAT_ATTEMPTS = 4;

/** The Delaunay mesh of the points and of the corners of a box round them, with the triangles that it has tagged. */
function makeScaffold({ points, triangles }: Surface, options: TaskOptions): Scaffold {
  const tight = boundingBox(points);
  const box = growBox(tight, boxDiagonal(tight));
  const all = new Float64Array(points.length + 24);
  all.set(points);
  for (let at = 0; at < 24; at++) {
    const axis = at % 3;
    all[points.length + at] = box[((at / 3) >> axis) & 1 ? axis + 3 : axis];
  }
  const start = delaunay(all, { signal: options.signal });
  const scaffold = new Scaffold(toEditable(start, 2), points.length / 3, triangles.length / 3);
  const repeated = start.pointMap.findIndex((vertex, point) => vertex !== point);
  if (repeated >= 0) {
    throw new TetkitError('bad-mesh', `point ${repeated} is at the place of another; weld them`);
  }
  removeFlatTets(scaffold);
  for (let t = 0; t < triangles.length / 3; t++) {
    const a = triangles[3 * t];
    if (scaffold.want(t, a, triangles[3 * t + 1], triangles[3 * t + 2])) continue;
    throw new TetkitError('bad-mesh', `triangle ${t} repeats another; leave it out`);
  }
  for (let t = 0; t < scaffold.mesh.slots; t++) if (scaffold.mesh.isSolid(t)) scaffold.tagFaces(t);
  return scaffold;
}

function untaggedTriangles({ mesh }: Scaffold, count: number): Int32Array {
  const isThere = new Uint8Array(count + 1);
  for (let h = 0; h < 4 * mesh.slots; h++) if (mesh.isSolid(h >> 2)) isThere[mesh.tags[h]] = 1;
  return sequence(count).filter((t) => isThere[t + 1] === 0);
}

/** One pass over the missing triangles: all their edges first, and then those that have them. Returns what is still missing. */
function flipPass(
  scaffold: Scaffold,
  missing: number[],
  depth: number,
  shape: Shape = shapeOf,
): number[] {
  const search = new FlipSearch(scaffold, shape);
  const failed = new Set<number>();
  const recoverEdge = (a: number, b: number): boolean => {
    if (failed.has(scaffold.edgeNumber(a, b))) return false;
    if (scaffold.findEdge(a, b) >= 0) return true;
    search.clear(new Target(scaffold, a, b), depth);
    if (scaffold.findEdge(a, b) >= 0) return true;
    failed.add(scaffold.edgeNumber(a, b));
    return false;
  };
  const framed = missing.filter((triangle) => {
    const [a, b, c] = scaffold.cornersOf(triangle);
    return [recoverEdge(a, b), recoverEdge(b, c), recoverEdge(c, a)].every(Boolean);
  });
  for (const triangle of framed) {
    if (scaffold.has(triangle)) continue;
    search.clear(new Target(scaffold, ...scaffold.cornersOf(triangle)), depth);
  }
  return missing.filter((triangle) => !scaffold.has(triangle));
}

/** Recovers the missing triangles in parts, and takes the new vertices off them. Returns the vertices of a place where that failed. */
function recoverInParts(
  scaffold: Scaffold,
  missing: number[],
  isCareful: boolean,
): number[] | undefined {
  const conformer = new Conformer(scaffold);
  for (const [a, b, c] of missing.map((triangle) => scaffold.cornersOf(triangle))) {
    const hasEdges =
      conformer.conformEdge(a, b) && conformer.conformEdge(b, c) && conformer.conformEdge(c, a);
    if (!hasEdges) return [a, b, c];
  }
  const uncovered = missing.find((triangle) => !conformer.conformTriangle(triangle));
  if (uncovered !== undefined) return scaffold.cornersOf(uncovered);

  // A vertex that has no room may get some when those beside it have gone. Flat tets are the last resort.
  let left = conformer.vertices.reverse();
  const manners = [
    { isCareful, rate: shapeOf },
    { isCareful: true, rate: exactShapeOf },
  ];
  for (const manner of manners) {
    for (let before = Infinity; left.length > 0 && left.length < before;) {
      before = left.length;
      left = left.filter((v) => !unsplit(scaffold, v, manner));
    }
  }
  return left.length > 0 ? [left[0]] : undefined;
}

/** Recovers triangles by flips that may make flat tets, and returns those that are still missing. */
function flipFlat(scaffold: Scaffold, triangles: number[]): number[] {
  return FLAT_DEPTHS.reduce(
    (left, depth) => flipPass(scaffold, left, depth, exactShapeOf),
    triangles,
  );
}

/** Options of {@link recoverSurface}. */
export interface RecoveryOptions extends TaskOptions {
  /** What the surface's coordinates have been multiplied by, so that errors can give places in model units. Default: 1. */
  scale?: number;
}

/**
 * A mesh of a box that has every triangle of a closed surface as a face, with no point added on any. The face of triangle `t` has
 * the tag `t + 1`. The surface's points are the first vertices; the box's corners follow, and then any that the shape needs off its surface.
 * Points and triangles must be distinct, and the surface of about unit size. Throws `bad-mesh` if it crosses or touches itself.
 */
export function recoverSurface(surface: Surface, options: RecoveryOptions = {}): EditableMesh {
  requireWellFormed(surface);
  const count = surface.triangles.length / 3;
  const inModelUnits = (points: Float64Array): Float64Array =>
    points.map((x) => x / (options.scale ?? 1));
  for (let attempt = 1; ; attempt++) {
    const random = seededRandom(attempt);
    const scaffold = makeScaffold(surface, options);
    const untagged = [...shuffle(untaggedTriangles(scaffold, count), random)];
    // A needle has no room for a vertex, so it is recovered before others can get in its way.
    const needles = untagged.filter((t) => isNeedle(surface.points, ...scaffold.cornersOf(t)));
    flipFlat(scaffold, needles);
    let missing = flipPass(scaffold, untagged, DEPTHS[0]);
    if (attempt === 1 && missing.length > 0) {
      const cornersOf = (triangle: number): Corners => scaffold.cornersOf(triangle);
      const all = Array.from(sequence(count), cornersOf);
      requireNoContact(scaffold, missing.map(cornersOf), all, inModelUnits(surface.points));
    }
    for (const [pass, depth] of DEPTHS.slice(1).entries()) {
      checkpoint(options, 'recovering', (pass + 1) / DEPTHS.length);
      missing = flipPass(scaffold, missing, depth);
    }
    // Parts of the surface that all but touch need flat tets too. Those would be in the way elsewhere, so few attempts allow them.
    if (attempt % FLAT_ATTEMPTS === 0) missing = flipFlat(scaffold, missing);
    const stuck = recoverInParts(scaffold, missing, attempt > 1);
    if (!stuck) return scaffold.mesh;
    if (attempt < (count < FEW_TRIANGLES ? MANY_ATTEMPTS : ATTEMPTS)) continue;
    const place = describePlace(inModelUnits(scaffold.mesh.points), Int32Array.from(stuck));
    throw new TetkitError(
      'not-converged',
      `the triangles at ${place} could not be kept: rounding leaves no room for the points that they need beside them; mend the slivers there, or use the default method, which remeshes the surface`,
    );
  }
}
