import {
  boundaryFaces,
  boundingBox,
  boxDiagonal,
  TetkitError,
  type Box,
  type Surface,
  type TaskOptions,
  type TetMesh,
} from '@tetkit/core';
import {
  checkpoint,
  crossOf,
  Growable,
  pickRows,
  requirePositive,
  sequence,
  squaredDistanceBetween,
  squaredDistanceToTriangle,
} from '@tetkit/core/internal';
import { measureTets } from '@tetkit/quality';
import { buildBvh, closestPoint, orientSurface, SurfaceEnvelope } from '@tetkit/surface';
import { Bisection } from './bisection.js';
import { makeFrame, type Frame } from './frame.js';
import { parametrise } from './parametrise.js';
import { cutIntoPatches, requireSphere, subdivide, type Atlas } from './patches.js';
import { relaxAll, relaxInside } from './relax.js';
import { requireRoom } from './tet-limit.js';

/** Options of {@link meshMeccano}. Lengths are in model units. */
export interface MeccanoOptions extends TaskOptions {
  /** Cuboids that roughly make up the solid, in its own coordinates, joined by faces. Default: one cube. */
  cuboids?: readonly Box[];
  /** Bisection goes on until every vertex of the surface is this near the mesh's boundary, and the middle of every boundary face this near the surface. Smoothing may then add to that. Default: 0.1% of the diagonal. */
  epsilon?: number;
  /** It also goes on while a boundary edge is longer than this. Default: 10% of the diagonal. */
  size?: number;
  /** More tets than this are refused. Default: 5 million. */
  maxTets?: number;
}

/** The result of {@link meshMeccano}. */
export interface MeccanoMesh extends TetMesh {
  /** x, y, z of each point in the meccano. The same tets are positive there, so this is a map between the two solids. */
  parameters: Float64Array;
}

const LEAST_VERTICES = 2000;
const FIRST_BISECTIONS = 6;
const SWEEPS = 12;
const LAST_SWEEPS = 40;
const MAX_DEPTH = 90;
const MAX_FAILURES = 2;

/** The one cube is tried at these insets from the surface's box: first where its corners are nearest to the body, and not to the tips of limbs. */
const INSETS = [0.25, 0.33, 0.18, 0.1];
/** Trying ends at this mean of 1 / condition number, or else the best is kept. */
const GOOD_QUALITY = 0.7;

/** The map from the meccano's faces to the surface. */
function mapToSurface(
  { points, triangles }: Atlas,
  places: Float64Array,
): (point: Float64Array) => number[] {
  const tree = buildBvh({ points: places, triangles });
  const four = new Float64Array(12);
  const normal = new Float64Array(3);
  return (point) => {
    const found = closestPoint(tree, point[0], point[1], point[2]);
    const corners = triangles.subarray(3 * found.triangle, 3 * found.triangle + 3);
    corners.forEach((v, k) => four.set(places.subarray(3 * v, 3 * v + 3), 3 * k));
    four.set(found.point, 9);
    const weights = [0, 1, 2].map(
      (k) => crossOf(four, 3, (k + 1) % 3, (k + 2) % 3, normal) + Number.MIN_VALUE,
    );
    const total = weights[0] + weights[1] + weights[2];
    return [0, 1, 2].map((axis) =>
      weights.reduce((sum, weight, k) => sum + (weight / total) * points[3 * corners[k] + axis], 0),
    );
  };
}

/**
 * Meshes a solid of genus 0 as the image of a few cuboids (Escobar et al. 2009), and keeps the map. Throws `not-converged`
 * if the mesh cannot be untangled, which cuboids that follow the solid's limbs will mend.
 *
 * @example
 * ```ts
 * const { points, tets, parameters } = meshMeccano(surface);
 * ```
 */
export function meshMeccano(input: Surface, options: MeccanoOptions = {}): MeccanoMesh {
  let { surface } = orientSurface(input);
  requireSphere(surface);
  const frame = makeFrame(options.cuboids ?? [[0, 0, 0, 1, 1, 1]]);
  const box = boundingBox(surface.points);
  const limits = {
    epsilon: requirePositive('epsilon', options.epsilon ?? boxDiagonal(box) / 1000),
    size: requirePositive('size', options.size ?? boxDiagonal(box) / 10),
    maxTets: options.maxTets ?? 5e6,
  };
  requireRoom(surface, limits.size, limits.maxTets);
  while (surface.points.length < 3 * LEAST_VERTICES) ({ surface } = subdivide(surface));
  const placements = options.cuboids
    ? [frame.points]
    : INSETS.map((inset) =>
        frame.points.map(
          (side, at) =>
            box[at % 3] + (inset + (1 - 2 * inset) * side) * (box[(at % 3) + 3] - box[at % 3]),
        ),
      );
  let best: { mesh: MeccanoMesh; quality: number } | undefined;
  let failure: unknown;
  for (const places of placements) {
    try {
      checkpoint(options, 'parametrising', 0);
      const mesh = fill(surface, frame, cutIntoPatches(surface, frame, places), {
        ...options,
        ...limits,
      });
      const quality = measureTets(mesh, 'condition').reduce(
        (sum, condition, _, all) => sum + 1 / (condition * all.length),
        0,
      );
      if (!best || quality > best.quality) best = { mesh, quality };
      if (quality >= GOOD_QUALITY) break;
    } catch (thrown) {
      if (!(
        thrown instanceof TetkitError && ['not-converged', 'bad-option'].includes(thrown.code)
      )) {
        throw thrown;
      }
      failure = thrown;
    }
  }
  if (!best) throw failure;
  return best.mesh;
}

/** Bisects the frame until its image fits the surface, and untangles that. */
function fill(
  surface: Surface,
  frame: Frame,
  atlas: Atlas,
  options: MeccanoOptions & { epsilon: number; size: number; maxTets: number },
): MeccanoMesh {
  const { epsilon, size, maxTets } = options;
  const places = parametrise(atlas, frame);
  const toSurface = mapToSurface(atlas, places);
  const bisection = new Bisection(frame);
  const grown = new Growable(Float64Array);
  for (let round = 0; round < FIRST_BISECTIONS; round++) {
    bisection.refine(sequence(bisection.depths.length));
  }
  const near = new SurfaceEnvelope(surface, epsilon);
  const middle = new Float64Array(3);
  for (let round = 0, failures = 0, relaxedAt = 0; ; round++) {
    checkpoint(options, 'bisecting', 1 - 20 / (20 + round));
    const parameters = bisection.points.data.slice(0, bisection.points.length);
    const tets = bisection.positiveTets();
    const {
      faces: { cells },
      parents,
    } = boundaryFaces({ points: parameters, tets });
    const onBoundary = new Uint8Array(parameters.length / 3);
    const { keys } = bisection.edges;
    const { firstMiddle } = bisection;
    for (const v of cells) onBoundary[v] = 1;
    for (let v = grown.length / 3; v < onBoundary.length; v++) {
      const ends = keys.subarray(3 * (v - firstMiddle));
      const between = (k: number): number =>
        v < firstMiddle
          ? parameters[3 * v + k]
          : (grown.data[3 * ends[0] + k] + grown.data[3 * ends[1] + k]) / 2;
      grown.append(
        onBoundary[v] ? toSurface(parameters.subarray(3 * v, 3 * v + 3)) : [0, 1, 2].map(between),
      );
    }
    const points = grown.data.subarray(0, grown.length);
    const tree = buildBvh({ points: parameters, triangles: cells });
    const found = closestPoint(tree, 0, 0, 0);
    const marked = new Set<number>();
    for (let at = 0; at < surface.points.length; at += 3) {
      const face =
        3 * closestPoint(tree, places[at], places[at + 1], places[at + 2], found).triangle;
      if (
        squaredDistanceToTriangle(
          points,
          3 * cells[face],
          3 * cells[face + 1],
          3 * cells[face + 2],
          surface.points,
          at,
        ) >
        epsilon * epsilon
      ) {
        marked.add(parents[face / 3]);
      }
    }
    cells.forEach(
      (v, at) =>
        squaredDistanceBetween(points, v, cells[at % 3 === 2 ? at - 2 : at + 1]) > size * size &&
        marked.add(parents[(at / 3) | 0]),
    );
    for (let at = 0; at < cells.length; at += 3) {
      for (let k = 0; k < 3; k++) {
        middle[k] =
          (points[3 * cells[at] + k] +
            points[3 * cells[at + 1] + k] +
            points[3 * cells[at + 2] + k]) /
          3;
      }
      if (near.nearest(middle, epsilon) < 0) marked.add(parents[at / 3]);
    }
    let due = [...marked].filter((t) => bisection.depths.data[t] < MAX_DEPTH);
    if (due.length === 0 || (round % 2 === 0 && tets.length > 1.02 * relaxedAt)) {
      relaxInside({ points, tets }, onBoundary, due.length === 0 ? LAST_SWEEPS : SWEEPS);
      relaxedAt = tets.length;
    }
    if (due.length === 0) {
      const relaxed = relaxAll({ points, tets }, near, options);
      if (relaxed.inverted.length === 0) return { points: relaxed.points, tets, parameters };
      if (++failures === MAX_FAILURES) {
        throw new TetkitError(
          'not-converged',
          `${relaxed.inverted.length} tets could not be untangled; give cuboids that follow the solid's limbs, or use the envelope method`,
        );
      }
      // A knot that will not come out has too few nodes.
      const knotted = new Set(pickRows(tets, 4, relaxed.inverted));
      due = [
        ...sequence(tets.length / 4).filter((t) =>
          tets.subarray(4 * t, 4 * t + 4).some((v) => knotted.has(v)),
        ),
      ];
    }
    bisection.refine(due);
    if (bisection.depths.length > maxTets) {
      throw new TetkitError(
        'limit-exceeded',
        `the mesh would pass the limit of ${maxTets.toLocaleString('en-US')} tets; use a larger epsilon or size`,
      );
    }
  }
}
