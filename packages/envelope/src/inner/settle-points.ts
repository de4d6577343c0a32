import type { Curves } from '@tetkit/core';
import { Mover, OPEN_GUARD, VertexKind, type Editor } from '@tetkit/editing';
import { buildBvh, nearestTriangleWithin, segmentsOf, type Bvh } from '@tetkit/surface';
import type { Job } from '../soup/job.js';
import { NO_VERTEX } from './point-placer.js';

/** A vertex goes exactly onto its curve only if its tets keep this share of their rating. It is within the tolerance anyway. */
const SHARE_KEPT_FOR_CURVE = 0.5;

/** Moves a vertex, however it is held, if its tets stay above a share of their worst rating. */
function force(mover: Mover, v: number, point: Float64Array, share: number): void {
  const { kinds } = mover.star.editor.constraints;
  const kind = kinds[v];
  kinds[v] = VertexKind.inner;
  mover.propose(v, point)?.commit(share * mover.star.worst);
  kinds[v] = kind;
}

/** Moves each vertex of a curve to the nearest point of the polylines; if it is pinned, to one of their own points. */
function settleCurves(mover: Mover, { points, lines }: Curves, reach: number): void {
  const { mesh, constraints } = mover.star.editor;
  const segments = buildBvh(segmentsOf(points, lines));
  const corners = buildBvh(segmentsOf(points, Int32Array.from([...lines].flatMap((v) => [v, v]))));
  const onCurves = new Set<number>();
  constraints.forEachCurveEdge((a, b) => onCurves.add(a).add(b));
  const offset = new Float64Array(3);
  for (const v of onCurves) {
    const isNear = (bvh: Bvh): boolean =>
      nearestTriangleWithin(bvh, mesh.points, 3 * v, reach, -1, offset) >= 0;
    const isAtCorner = constraints.kinds[v] === VertexKind.pinned && isNear(corners);
    if (!isAtCorner && !isNear(segments)) continue;
    const target = offset.map((step, k) => mesh.points[3 * v + k] + step);
    force(mover, v, target, SHARE_KEPT_FOR_CURVE);
  }
}

/**
 * Moves the vertices of the given points and curves exactly onto them. Those on walls could not go there at first, for the
 * flat tets beside them.
 */
export function settlePoints(job: Job, editor: Editor, vertexOfPoint: Int32Array): void {
  const { curves, vertices, epsilon } = job;
  const mover = new Mover(editor.with({ guard: OPEN_GUARD }));
  if (curves) settleCurves(mover, curves, epsilon);
  for (const [n, v] of vertexOfPoint.entries()) {
    if (vertices && v !== NO_VERTEX) force(mover, v, vertices.subarray(3 * n, 3 * n + 3), 0);
  }
}
