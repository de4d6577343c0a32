import { orient, TetkitError, type EditableMesh, type TaskOptions } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import { insertionOrder } from './insertion-order.js';
import { Triangulation } from './triangulation.js';

/** Options of a Delaunay tetrahedralization. */
export interface DelaunayOptions extends TaskOptions {
  /** More tets than this are refused. Points along curves can have as many as the square of their number. Default: 100 million. */
  maxTets?: number;
}

export const DEFAULT_MAX_TETS = 100_000_000;

/** The coordinates as a typed array, and the largest magnitude among them. Throws `bad-mesh` unless they are finite triples. */
export function checkedPoints(input: ArrayLike<number>): { points: Float64Array; reach: number } {
  const points = input instanceof Float64Array ? input : Float64Array.from(input);
  if (points.length % 3 !== 0) {
    throw new TetkitError(
      'bad-mesh',
      `${points.length} coordinates are not a whole number of points`,
    );
  }
  let reach = 0;
  for (let at = 0; at < points.length; at++) {
    if (Math.abs(points[at]) <= reach) continue;
    if (!Number.isFinite(points[at])) {
      throw new TetkitError('bad-mesh', `point ${Math.floor(at / 3)} is not finite`);
    }
    reach = Math.abs(points[at]);
  }
  return { points, reach };
}

/** How far the corners of {@link lineTester}'s tet are from the origin: beyond all scaled coordinates. */
const FAR = 2 ** 70;

/** A test of whether a vertex is in line with `a` and `b`. It is just when the three are in a plane with each corner of some proper tet. */
function lineTester(points: Float64Array, a: number, b: number): (v: number) => boolean {
  // Points 0, 1 and 2 of the probe are the vertices, and 3 to 6 the corners of the tet.
  const probe = new Float64Array(21);
  probe.set(points.subarray(3 * a, 3 * a + 3), 0);
  probe.set(points.subarray(3 * b, 3 * b + 3), 3);
  probe.set([0, 0, 0, FAR, 0, 0, 0, FAR, 0, 0, 0, FAR], 9);
  return (v) => {
    probe.set(points.subarray(3 * v, 3 * v + 3), 6);
    return [3, 4, 5, 6].every((corner) => orient(probe, 0, 1, 2, corner) === 0);
  };
}

/** The first four vertices that span space. */
function firstTet(points: Float64Array, count: number): number[] {
  const find = (test: (v: number) => boolean, shape: string): number => {
    for (let v = 1; v < count; v++) if (test(v)) return v;
    throw new TetkitError('no-volume', `all ${count} points ${shape}, so they span no tet`);
  };
  const b = find((v) => [0, 1, 2].some((k) => points[3 * v + k] !== points[k]), 'coincide');
  const isInLine = lineTester(points, 0, b);
  const c = find((v) => !isInLine(v), 'lie on one line');
  const d = find((v) => orient(points, 0, b, c, v) !== 0, 'lie in one plane');
  return [0, b, c, d];
}

/** Adds vertices for some points in a good order for inserting them, and returns the point of each. */
export function addInOrder(triangulation: Triangulation, points: Float64Array): Int32Array {
  const order = insertionOrder(points);
  for (let n = 0; n < order.length; n++) {
    const at = 3 * order[n];
    triangulation.addVertex(
      triangulation.scaled(points[at]),
      triangulation.scaled(points[at + 1]),
      triangulation.scaled(points[at + 2]),
    );
  }
  return order;
}

/** Throws `limit-exceeded` if a mesh has more tets than the options allow. */
export function requireWithinLimit(
  mesh: EditableMesh,
  { maxTets = DEFAULT_MAX_TETS }: DelaunayOptions,
): void {
  if (mesh.liveCount > maxTets) {
    throw new TetkitError(
      'limit-exceeded',
      `the points have more than the limit of ${maxTets.toLocaleString('en-US')} tets; use fewer, or raise the limit`,
    );
  }
}

/** Inserts the vertices from `first` on that have no tet, and returns for each the one that stands for it. */
export function insertAll(
  triangulation: Triangulation,
  first: number,
  options: DelaunayOptions,
): Int32Array {
  const { mesh } = triangulation;
  const kept = new Int32Array(mesh.vertexCount - first);
  for (let n = 0; n < kept.length; n++) {
    if ((n & 0x3fff) === 0) checkpoint(options, 'inserting', n / kept.length);
    kept[n] = mesh.vertexTets[first + n] >= 0 ? first + n : triangulation.insert(first + n);
    requireWithinLimit(mesh, options);
  }
  return kept;
}

/** A triangulation of some points, whose distinct ones are numbered in the order in which they first occur. */
export interface Batch {
  triangulation: Triangulation;
  /** The number of each input point. */
  pointMap: Int32Array;
  /** The number of each vertex, or -1 if it repeats another and so has no tets. */
  numbers: Int32Array;
  /** The first input point with each number. */
  firsts: Int32Array;
  /** The input points. */
  points: Float64Array;
}

/** Numbers the distinct points, given the point of each vertex and the vertex that stands for it. */
function numberDistinct(
  order: Int32Array,
  kept: Int32Array,
): Pick<Batch, 'pointMap' | 'numbers' | 'firsts'> {
  const count = order.length;
  const pointMap = new Int32Array(count);
  const numbers = new Int32Array(count).fill(-1);
  const firsts = new Int32Array(count);
  for (let v = 0; v < count; v++) pointMap[order[v]] = kept[v];
  let distinct = 0;
  for (let point = 0; point < count; point++) {
    const v = pointMap[point];
    if (numbers[v] < 0) {
      numbers[v] = distinct;
      firsts[distinct++] = point;
    }
    pointMap[point] = numbers[v];
  }
  return { pointMap, numbers, firsts: firsts.subarray(0, distinct) };
}

/** Checks, sorts and inserts all the points. Warns of those that repeat others. */
export function triangulateAll(input: ArrayLike<number>, options: DelaunayOptions): Batch {
  const { points, reach } = checkedPoints(input);
  const count = points.length / 3;
  if (count < 4) {
    throw new TetkitError(
      'no-volume',
      `there ${count === 1 ? 'is 1 point' : `are ${count} points`}, and a tet needs 4`,
    );
  }
  checkpoint(options, 'sorting', 0);
  const triangulation = new Triangulation(reach, count);
  const order = addInOrder(triangulation, points);
  const [a, b, c, d] = firstTet(triangulation.mesh.points, count);
  triangulation.start(a, b, c, d);
  const kept = insertAll(triangulation, 0, options);
  checkpoint(options, 'inserting', 1);
  const numbering = numberDistinct(order, kept);
  const distinct = numbering.firsts.length;
  if (distinct < count) {
    options.onWarning?.({
      code: 'coincident-points',
      message: `${count - distinct} points repeat earlier ones, and were merged with them`,
    });
  }
  return { triangulation, points, ...numbering };
}
