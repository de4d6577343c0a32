import { boundingBox, boxDiagonal, type Box, type Vec3 } from '../geometry/box.js';
import { cellShape } from '../mesh/cell-types.js';
import { toHybridMesh } from '../mesh/convert.js';
import type { HybridMeshLike, TetMeshLike } from '../mesh/mesh-like.js';
import type { HybridMesh } from '../mesh/mesh.js';
import { requireChoice, TetkitError } from '../tasks/errors.js';
import { describePlace } from '../text/place.js';

/** The choices of axes along which a cell can repeat. */
export const PERIODIC_AXES = ['x', 'y', 'z', 'xy', 'xz', 'yz', 'xyz'] as const;

/** The axes along which a cell repeats. */
export type PeriodicAxes = (typeof PERIODIC_AXES)[number];

/** The two sides of a periodic cell that are opposite along one axis. */
export interface PeriodicSides {
  /** 0, 1 or 2 for x, y or z. */
  axis: number;
  /** What takes the low side to the high one. */
  translation: Vec3;
  /** Two point indices for each pair: the one on the low side, then its translate on the high side. */
  pairs: Int32Array;
  /** Two half-faces for each pair of faces, low then high. Each is 8 × its cell + its number in `cellShape(type).faces`, in the cells of `toHybridMesh`. */
  faces: Int32Array;
}

/** Points count as translates within this share of the diagonal, which covers the rounding of other programs. */
const TOLERANCE = 1e-9;

/** Or within this share of the largest coordinate, for a cell that is far from the origin. */
const ROUNDING = 1e-15;

/** The slope of the direction along which the points of a side are sorted. It is irrational, so that the rows of a grid do not tie. */
const SLOPE = 0.6180339887498949;

/** The faces of solids that lie in one side, with the corners of each, and all their nodes. */
interface Side {
  faces: { id: number; corners: number[] }[];
  nodes: Set<number>;
}

function boxOfSolids({ points, cells, cellTypes, cellOffsets }: HybridMesh): Box {
  const corners = new Int32Array(cells.length);
  let count = 0;
  for (let cell = 0; cell < cellTypes.length; cell++) {
    const shape = cellShape(cellTypes[cell]);
    if (shape.dimension < 3) continue;
    for (let k = 0; k < shape.corners; k++) corners[count++] = cells[cellOffsets[cell] + k];
  }
  return boundingBox(points, corners.subarray(0, count));
}

function sideAt(mesh: HybridMesh, isOnSide: (v: number) => boolean): Side {
  const { cells, cellTypes, cellOffsets } = mesh;
  const side: Side = { faces: [], nodes: new Set() };
  for (let cell = 0; cell < cellTypes.length; cell++) {
    const shape = cellShape(cellTypes[cell]);
    const start = cellOffsets[cell];
    for (let n = 0; n < shape.faces.length; n++) {
      const face = shape.faces[n];
      let k = 0;
      while (k < face.length && isOnSide(cells[start + face[k]])) k++;
      if (k < face.length) continue;
      side.faces.push({ id: 8 * cell + n, corners: face.map((corner) => cells[start + corner]) });
      shape.nodes.forEach((between, node) => {
        if (between.every((corner) => face.includes(corner))) side.nodes.add(cells[start + node]);
      });
    }
  }
  return side;
}

/** For each low point that has one, the high point that it meets when translated. */
function matchPoints(
  points: Float64Array,
  [low, high]: Side[],
  { axis, translation }: Pick<PeriodicSides, 'axis' | 'translation'>,
  tolerance: number,
): Map<number, number> {
  const keyOf = (v: number): number =>
    points[3 * v + ((axis + 1) % 3)] + SLOPE * points[3 * v + ((axis + 2) % 3)];
  const sorted = ({ nodes }: Side): number[] => [...nodes].sort((a, b) => keyOf(a) - keyOf(b));
  const gap = (v: number, w: number): number =>
    Math.max(...translation.map((x, k) => Math.abs(points[3 * v + k] + x - points[3 * w + k])));
  const candidates = sorted(high);
  const partners = new Map<number, number>();
  let first = 0;
  for (const v of sorted(low)) {
    const key = keyOf(v);
    while (first < candidates.length && keyOf(candidates[first]) < key - 2 * tolerance) first++;
    let least = tolerance;
    for (let n = first; n < candidates.length && keyOf(candidates[n]) <= key + 2 * tolerance; n++) {
      if (gap(v, candidates[n]) > least) continue;
      least = gap(v, candidates[n]);
      partners.set(v, candidates[n]);
    }
  }
  return partners;
}

function findSides(mesh: HybridMesh, box: Box, axis: number): PeriodicSides {
  const { points } = mesh;
  const name = 'xyz'[axis];
  const tolerance = TOLERANCE * boxDiagonal(box) + ROUNDING * Math.max(...box.map(Math.abs));
  const [low, high] = [box[axis], box[axis + 3]].map((level) =>
    sideAt(mesh, (v) => Math.abs(points[3 * v + axis] - level) <= tolerance),
  );
  const refuse = (why: string): never => {
    const remedy = `mesh the cell with --periodic ${name}`;
    throw new TetkitError('bad-mesh', `the mesh is not periodic along ${name}: ${why}; ${remedy}`);
  };
  const refuseAt = (corners: number[]): never =>
    refuse(`nothing is opposite the face at ${describePlace(points, Int32Array.from(corners))}`);
  if (low.faces.length + high.faces.length === 0) refuse('it has no flat side at either end');

  const along = (k: number): number => (k === axis ? box[axis + 3] - box[axis] : 0);
  const translation = [along(0), along(1), along(2)] as const;
  const partners = matchPoints(points, [low, high], { axis, translation }, tolerance);
  const keyOf = (corners: number[]): string => corners.toSorted().join();
  const unmatched = new Map(high.faces.map((face) => [keyOf(face.corners), face]));
  const faces = low.faces.flatMap(({ id, corners }) => {
    const key = keyOf(corners.map((v) => partners.get(v) ?? -1));
    const twin = unmatched.get(key) ?? refuseAt(corners);
    unmatched.delete(key);
    return [id, twin.id];
  });
  for (const { corners } of unmatched.values()) refuseAt(corners);
  const pairs = [...low.nodes]
    .sort((a, b) => a - b)
    .flatMap((v) => [v, partners.get(v) ?? refuseAt([v])]);
  return { axis, translation, pairs: Int32Array.from(pairs), faces: Int32Array.from(faces) };
}

/**
 * Pairs the points and faces on opposite sides of a mesh's bounding box, by their places.
 * Throws `bad-mesh`, with the place, unless each has its translate.
 *
 * @example
 * ```ts
 * import { findPeriodicSides, hybridBlock } from '@tetkit/core';
 *
 * const [{ pairs, translation }] = findPeriodicSides(hybridBlock(2, ['hexahedron']), 'x');
 * console.log(pairs.length / 2, translation); // 9 [ 1, 0, 0 ]
 * ```
 */
export function findPeriodicSides(
  mesh: TetMeshLike | HybridMeshLike,
  axes: PeriodicAxes,
): PeriodicSides[] {
  requireChoice('periodic', axes, PERIODIC_AXES);
  const cells = toHybridMesh(mesh);
  const box = boxOfSolids(cells);
  return Array.from(axes, (name) => findSides(cells, box, 'xyz'.indexOf(name)));
}
