import type { Surface } from '@tetkit/core';
import { crossOf, dot3, pickRows } from '@tetkit/core/internal';
import { BoxSearch, buildBvh, safeTolerances, type Bvh } from '@tetkit/surface';

/** `safeTolerances` looks this many tolerances far for the other side of a gap. */
const REACH = 2.5;

/** Two faces look at each other if their normals have a cosine below this. The margin is for rounding at right angles. */
const OPPOSED = -1e-3;

/** Flags the triangles that are near one which is turned against them. */
class OpposedFaces {
  /** By their places in the hierarchy. */
  readonly flags: Uint8Array;
  private readonly bvh: Bvh;
  private readonly reach: number;
  private readonly search: BoxSearch;
  private readonly normals: Float64Array;

  constructor(bvh: Bvh, reach: number) {
    this.bvh = bvh;
    this.reach = reach;
    this.search = new BoxSearch(bvh);
    this.flags = new Uint8Array(bvh.order.length);
    this.normals = new Float64Array(3 * bvh.order.length);
    for (let at = 0; at < this.normals.length; at += 3) this.findNormal(at);
  }

  /** Compares the triangles of a leaf with all that are within reach of its box. */
  visitLeaf(leaf: number): void {
    const { search, reach, normals, flags } = this;
    const { boxes, ranges } = this.bvh;
    const at = 6 * leaf;
    const start = ranges[2 * leaf];
    const end = ranges[2 * leaf + 1];
    search.start(
      boxes[at] - reach,
      boxes[at + 1] - reach,
      boxes[at + 2] - reach,
      boxes[at + 3] + reach,
      boxes[at + 4] + reach,
      boxes[at + 5] + reach,
    );
    for (let other = search.next(); other >= 0; other = search.next()) {
      for (let own = start; own < end && own < other; own++) {
        if (!(dot3(normals, 3 * own, normals, 3 * other) < OPPOSED)) continue;
        flags[own] = 1;
        flags[other] = 1;
      }
    }
  }

  private findNormal(at: number): void {
    const size = crossOf(this.bvh.corners, at, at + 1, at + 2, this.normals, at);
    for (let k = at; k < at + 3; k++) this.normals[k] /= size;
  }
}

/**
 * How far each face of a boundary may stray without meeting the other side of a gap in front of it. That side
 * is turned against it, and few faces are near such a one, so only those are probed.
 */
export function gapTolerances(
  walls: Surface,
  bvh: Bvh,
  epsilon: number,
  least: number,
): Float64Array {
  const opposed = new OpposedFaces(bvh, REACH * epsilon);
  for (let node = 0; node < bvh.children.length; node++) {
    if (bvh.children[node] === 0) opposed.visitLeaf(node);
  }
  const chosen = bvh.order.filter((_, place) => opposed.flags[place]);
  const tolerances = new Float64Array(bvh.order.length).fill(epsilon);
  if (chosen.length === 0) return tolerances;
  const sides = { points: walls.points, triangles: pickRows(walls.triangles, 3, chosen) };
  const safe = safeTolerances(sides, buildBvh(sides), epsilon, () => least, false);
  for (let n = 0; n < chosen.length; n++) tolerances[chosen[n]] = safe[n];
  return tolerances;
}
