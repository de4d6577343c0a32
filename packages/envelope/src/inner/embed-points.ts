import type { Curves } from '@tetkit/core';
import { distanceBetween, squaredDistanceToTriangle } from '@tetkit/core/internal';
import { curveOfLines, pinCurveCorners, Star, type Editor } from '@tetkit/editing';
import type { Job } from '../soup/job.js';
import { CurveTracer } from './curve-tracer.js';
import { NO_VERTEX, PointPlacer } from './point-placer.js';
import { INNER } from './schedule.js';

/** The points of some polylines that are corners however little they turn, because they are too far apart to sample a curve. */
function findSparsePoints({ sizing, snap, box }: Job, { points, lines }: Curves): Set<number> {
  const neighbours = new Map<number, number[]>();
  for (const [at, v] of lines.entries()) {
    neighbours.set(v, [...(neighbours.get(v) ?? []), lines[at ^ 1]]);
  }
  const isCorner = (v: number, [from, to = from]: number[]): boolean => {
    const [x, y, z] = [0, 1, 2].map((k) =>
      Math.max(box[k], Math.min(box[k + 3], points[3 * v + k])),
    );
    const size = sizing.at?.(x, y, z) ?? sizing.most;
    const spacing = Math.min(distanceBetween(points, v, from), distanceBetween(points, v, to));
    const offChord = squaredDistanceToTriangle(points, 3 * from, 3 * to, 3 * to, points, 3 * v);
    return spacing >= INNER.cornerSpacing * size && offChord > snap * snap;
  };
  return new Set([...neighbours].filter(([v, ends]) => isCorner(v, ends)).map(([v]) => v));
}

/** The ends of the part of a segment that is in the job's box or just beyond it, if there is such a part. */
function clipToBox(job: Job, from: Float64Array, to: Float64Array): Float64Array[] | undefined {
  const { box, epsilon } = job;
  let enters = 0;
  let leaves = 1;
  for (let k = 0; k < 3; k++) {
    const low = (box[k] - 2 * epsilon - from[k]) / (to[k] - from[k]);
    const high = (box[k + 3] + 2 * epsilon - from[k]) / (to[k] - from[k]);
    enters = Math.max(enters, Math.min(low, high));
    leaves = Math.min(leaves, Math.max(low, high));
  }
  if (!(enters < leaves)) return undefined;
  const at = (share: number): Float64Array => from.map((x, k) => x + share * (to[k] - x));
  return [enters > 0 ? at(enters) : from, leaves < 1 ? at(leaves) : to];
}

function isInMaterial(star: Star, v: number): boolean {
  const tets = star.gather(v).tets();
  return tets.some((t) => star.editor.isSolid(t));
}

/** Makes chains of edges of the parts of some polylines that are in a material, and pins their corners. */
function embedCurves(job: Job, editor: Editor, placer: PointPlacer, curves: Curves): void {
  const { points, lines } = curves;
  const pointAt = (v: number): Float64Array => points.subarray(3 * v, 3 * v + 3);
  const tracer = new CurveTracer(job, editor);
  const sparse = findSparsePoints(job, curves);
  const corners: number[] = [];
  for (const [line, curve] of curveOfLines(curves).entries()) {
    const given = [lines[2 * line], lines[2 * line + 1]];
    const clipped = clipToBox(job, pointAt(given[0]), pointAt(given[1]));
    const ends = clipped?.map((end) => placer.place(end));
    if (!ends || ends.includes(NO_VERTEX)) continue;
    tracer.trace(ends[0], ends[1], curve);
    corners.push(...ends.filter((_, n) => sparse.has(given[n])));
  }
  pinCurveCorners(editor.mesh, editor.constraints, job.creaseAngle);
  const star = new Star(editor);
  for (const v of corners) if (isInMaterial(star, v)) editor.constraints.pin(v);
}

/** Puts the job's curves and points into the mesh. Returns the vertex of each point, or {@link NO_VERTEX}. */
export function embedPoints(job: Job, editor: Editor): Int32Array {
  const { curves, vertices = new Float64Array(0), box, epsilon } = job;
  const placer = new PointPlacer(job, editor);
  const star = new Star(editor);
  // Points come first, so that a curve runs through those that are on it.
  const vertexOfPoint = new Int32Array(vertices.length / 3).map((_, n) => {
    const point = vertices.subarray(3 * n, 3 * n + 3);
    const isInBox = point.every((x, k) => x >= box[k] - epsilon && x <= box[k + 3] + epsilon);
    const v = isInBox ? placer.place(point) : NO_VERTEX;
    if (v === NO_VERTEX || !isInMaterial(star, v)) return NO_VERTEX;
    editor.constraints.pin(v);
    return v;
  });
  if (curves) embedCurves(job, editor, placer, curves);
  return vertexOfPoint;
}
