import {
  boundingBox,
  markPeriodic,
  periodicAxesOf,
  periodicSidesOf,
  type HybridMesh,
} from '@tetkit/core';

/** Lengths agree if they differ by less than this share of the box's width. */
const AGREEMENT = 1e-6;

/**
 * The mesh marked as periodic, given a pair of points from each link of its file; or nothing, unless the links take
 * sides of the bounding box to the opposite ones, and those match.
 */
export function markedByLinks(mesh: HybridMesh, links: number[][]): HybridMesh | undefined {
  const { points } = mesh;
  const box = boundingBox(points, mesh.cells);
  const axes = new Set<number>();
  for (const [v, w] of links) {
    for (let axis = 0; axis < 3; axis++) {
      const share =
        Math.abs(points[3 * v + axis] - points[3 * w + axis]) / (box[axis + 3] - box[axis]);
      if (Math.abs(share - 1) < AGREEMENT) axes.add(axis);
      else if (!(share < AGREEMENT)) return undefined;
    }
  }
  const none = new Int32Array(0);
  const claims = [...axes].map((axis) => ({
    axis,
    translation: [0, 0, 0] as const,
    pairs: none,
    faces: none,
  }));
  const marked = markPeriodic(mesh, periodicSidesOf(markPeriodic(mesh, claims)));
  return periodicAxesOf(marked) ? marked : undefined;
}
