import { TetkitError, type Surface, type TaskOptions, type TetMesh } from '@tetkit/core';
import {
  checkpoint,
  nextSide,
  pickRows,
  sequence,
  squaredDistanceBetween,
  squaredDistanceToTriangle,
} from '@tetkit/core/internal';
import { buildBvh, closestPoint, SurfaceEnvelope } from '@tetkit/surface';
import { Bisection } from './bisection.js';
import type { Frame } from './frame.js';
import { Mapper, type Image } from './image.js';
import { parametrise } from './parametrise.js';
import type { Atlas } from './patches.js';
import { relaxAll, relaxInside } from './relax.js';

/** How closely to fit, and at what cost. Lengths are in model units. */
export interface Limits {
  epsilon: number;
  size: number;
  maxTets: number;
}

/** All tets are first bisected this often. Three halve every edge, so this cuts each cell into 4 × 4 × 4. */
const FIRST_BISECTIONS = 6;
/** A tet is not bisected beyond this depth, where its edges are 2⁻³⁰ of a cell's. It ends the search where the map cannot be followed. */
const MAX_DEPTH = 90;
/** Sweeps over the inner vertices between rounds of bisection. They are few, since they only give later vertices a better start. */
const SWEEPS = 12;
/** Sweeps once the boundary fits. They are more, since they leave less to the costlier untangling that follows. */
const LAST_SWEEPS = 40;
/** Between rounds, the inside is relaxed again only when the mesh has grown by this factor. Late rounds add few tets, and are not worth it. */
const GROWTH_TO_RELAX = 1.02;
/** Untangling is tried this often, with more vertices at the tangles each time. Each try relaxes the whole mesh. */
const UNTANGLING_TRIES = 2;
/** The number of rounds is not known beforehand. Progress is reported as half after this many. */
const HALFWAY_ROUND = 20;

/** The tets whose boundary face is further than `epsilon` from a vertex of the surface that is mapped to it. */
function findMissingSurface(
  { points, parameters, faces, tetOfFace }: Image,
  surface: Surface,
  places: Float64Array,
  epsilon: number,
): number[] {
  const tree = buildBvh({ points: parameters, triangles: faces });
  const reused = closestPoint(tree, 0, 0, 0);
  const found: number[] = [];
  for (let at = 0; at < surface.points.length; at += 3) {
    const face = closestPoint(tree, places[at], places[at + 1], places[at + 2], reused).triangle;
    const a = 3 * faces[3 * face];
    const b = 3 * faces[3 * face + 1];
    const c = 3 * faces[3 * face + 2];
    const squaredGap = squaredDistanceToTriangle(points, a, b, c, surface.points, at);
    if (squaredGap > epsilon * epsilon) found.push(tetOfFace[face]);
  }
  return found;
}

/** The tets whose boundary face has a side longer than `size`. */
function findTooLong({ points, faces, tetOfFace }: Image, size: number): number[] {
  const found: number[] = [];
  for (let side = 0; side < faces.length; side++) {
    const squaredLength = squaredDistanceBetween(points, faces[side], faces[nextSide(side)]);
    if (squaredLength > size * size) found.push(tetOfFace[Math.floor(side / 3)]);
  }
  return found;
}

/** The tets whose boundary face has its centroid further than `epsilon` from the surface. */
function findOffSurface(
  { points, faces, tetOfFace }: Image,
  envelope: SurfaceEnvelope,
  epsilon: number,
): number[] {
  const centroid = new Float64Array(3);
  const found: number[] = [];
  for (let face = 0; face < tetOfFace.length; face++) {
    const a = 3 * faces[3 * face];
    const b = 3 * faces[3 * face + 1];
    const c = 3 * faces[3 * face + 2];
    for (let k = 0; k < 3; k++) centroid[k] = (points[a + k] + points[b + k] + points[c + k]) / 3;
    if (envelope.nearest(centroid, epsilon) < 0) found.push(tetOfFace[face]);
  }
  return found;
}

/** The tets that share a vertex with any of some. */
function tetsTouching(tets: Int32Array, some: Int32Array): Int32Array {
  const vertices = new Set(pickRows(tets, 4, some));
  return sequence(tets.length / 4).filter((t) =>
    tets.subarray(4 * t, 4 * t + 4).some((v) => vertices.has(v)),
  );
}

function refineWithin(bisection: Bisection, marked: Iterable<number>, maxTets: number): void {
  bisection.refine(marked);
  if (bisection.tetCount > maxTets) {
    throw new TetkitError(
      'limit-exceeded',
      `the mesh would pass the limit of ${maxTets.toLocaleString('en-US')} tets; use a larger epsilon or size`,
    );
  }
}

/** Bisects the frame until its image fits the surface, and untangles that. The surface's vertices are the first of the atlas's. */
export function fill(
  surface: Surface,
  frame: Frame,
  atlas: Atlas,
  { epsilon, size, maxTets }: Limits,
  options: TaskOptions,
): TetMesh & { parameters: Float64Array } {
  const places = parametrise(atlas, frame);
  const envelope = new SurfaceEnvelope(surface, epsilon);
  const bisection = new Bisection(frame);
  for (let n = 0; n < FIRST_BISECTIONS; n++) bisection.refine(sequence(bisection.tetCount));
  const mapper = new Mapper(atlas, places, bisection);

  let tetsWhenRelaxed = 0;
  let tries = 0;
  for (let round = 0; ; round++) {
    checkpoint(options, 'bisecting', 1 - HALFWAY_ROUND / (HALFWAY_ROUND + round));
    const image = mapper.update();
    const { points, tets, parameters } = image;
    const misfits = new Set([
      ...findMissingSurface(image, surface, places, epsilon),
      ...findTooLong(image, size),
      ...findOffSurface(image, envelope, epsilon),
    ]);
    const marked = [...misfits].filter((t) => bisection.depthOf(t) < MAX_DEPTH);
    const fits = marked.length === 0;

    const hasGrown = bisection.tetCount > GROWTH_TO_RELAX * tetsWhenRelaxed;
    if (fits || (round % 2 === 0 && hasGrown)) {
      relaxInside({ points, tets }, fits ? LAST_SWEEPS : SWEEPS);
      tetsWhenRelaxed = bisection.tetCount;
    }
    if (!fits) {
      refineWithin(bisection, marked, maxTets);
      continue;
    }

    const relaxed = relaxAll({ points, tets }, envelope, options);
    if (relaxed.inverted.length === 0) return { points: relaxed.points, tets, parameters };
    tries++;
    if (tries === UNTANGLING_TRIES) {
      throw new TetkitError(
        'not-converged',
        `${relaxed.inverted.length} tets could not be untangled; give cuboids that follow the solid's limbs, or use the envelope method`,
      );
    }
    // A tangle that will not come out has too few vertices.
    refineWithin(bisection, tetsTouching(tets, relaxed.inverted), maxTets);
  }
}
