import type { EditableMesh } from '@tetkit/core';
import { distanceBetween, IntList, sineOfDegrees } from '@tetkit/core/internal';
import { VertexKind, type Constraints } from './constraints.js';

/** The cosine of the angle by which the path from `from` through `v` to `to` turns. */
function cosineOfTurn(points: Float64Array, from: number, v: number, to: number): number {
  let dot = 0;
  for (let k = 0; k < 3; k++) {
    dot += (points[3 * v + k] - points[3 * from + k]) * (points[3 * to + k] - points[3 * v + k]);
  }
  return dot / (distanceBetween(points, from, v) * distanceBetween(points, v, to));
}

/** Whether a vertex has a wall that lacks one of its neighbours on a curve, so that sliding would take it out of that wall. */
function leavesWall(mesh: EditableMesh, v: number, ends: number[], star: IntList): boolean {
  const inWalls = new Set<number>();
  mesh.star(v, star);
  for (const opposite of star.data.subarray(0, star.length)) {
    for (let k = 1; k < 4; k++) {
      if (mesh.tags[opposite ^ k] === 0) continue;
      for (let corner = 0; corner < 3; corner++) inWalls.add(mesh.faceVertex(opposite ^ k, corner));
    }
  }
  return inWalls.size > 0 && !ends.every((end) => inWalls.has(end));
}

/**
 * Pins the vertices that may not slide along their curve: where it ends, branches, meets another curve or a crease,
 * passes through a wall, or turns by more than `angle` degrees.
 */
export function pinCurveCorners(mesh: EditableMesh, constraints: Constraints, angle: number): void {
  const endsAt = new Map<number, number[]>();
  constraints.forEachCurveEdge((a, b) => endsAt.set(a, []).set(b, []));
  constraints.forEachCrease((a, b) => {
    endsAt.get(a)?.push(b);
    endsAt.get(b)?.push(a);
  });
  const leastCosine = sineOfDegrees(90 - angle);
  const star = new IntList();
  for (const [v, ends] of endsAt) {
    const [from, to] = ends;
    const maySlide =
      constraints.kinds[v] === VertexKind.onCurve &&
      ends.length === 2 &&
      constraints.creaseOf(v, from) === constraints.creaseOf(v, to) &&
      cosineOfTurn(mesh.points, from, v, to) >= leastCosine &&
      !leavesWall(mesh, v, ends, star);
    if (!maySlide) constraints.pin(v);
  }
}
