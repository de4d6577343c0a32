import type { Surface } from '@tetkit/core';
import { BoxSearch, buildBvh, type Bvh } from '@tetkit/surface';
import { withoutLoose, type JoinedParts, type Sheets } from '../soup/parts.js';

/** Whole winding numbers of closed surfaces, by counting where a ray in the z direction crosses them. */
export class Crossings {
  private readonly search: BoxSearch;
  /** The corners and the part of each triangle, by its place in the hierarchy. */
  private readonly corners: Float64Array;
  private readonly parts: Int32Array;
  private readonly windings: Int32Array;

  constructor(
    soup: Surface,
    partOf: (triangle: number) => number,
    partCount: number,
    bvh = buildBvh(soup),
  ) {
    this.search = new BoxSearch(bvh);
    this.corners = bvh.corners;
    this.parts = bvh.order.map(partOf);
    this.windings = new Int32Array(partCount);
  }

  /** The winding number of each part round a point. The next call overwrites the result. */
  count(x: number, y: number, z: number): Int32Array {
    const { search, corners, parts, windings } = this;
    windings.fill(0);
    search.start(x, y, z, x, y, Infinity);
    for (let place = search.next(); place >= 0; place = search.next()) {
      windings[parts[place]] += crossingSense(corners, 9 * place, x, y, z);
    }
    return windings;
  }
}

/** The winding numbers of some parts, by their soup or a simplified copy of it. `bvh` is that soup's, if it is built already. */
export function crossingsOfParts(
  { sheets, parts }: JoinedParts,
  soup: Sheets,
  bvh?: Bvh,
): Crossings {
  const closed = withoutLoose(soup, sheets);
  return new Crossings(
    closed,
    (t) => sheets[closed.patches[t]].part,
    parts.length,
    closed === soup ? bvh : undefined,
  );
}

/**
 * 1 or -1 if the ray up from (x, y, z) passes through the triangle at `corners[at]`, by the way that it faces; or else 0.
 * The two triangles at an edge compute the same product with opposite signs, and break a tie alike, so no ray slips between them.
 */
function crossingSense(corners: Float64Array, at: number, x: number, y: number, z: number): number {
  const ax = corners[at] - x;
  const ay = corners[at + 1] - y;
  const bx = corners[at + 3] - x;
  const by = corners[at + 4] - y;
  const cx = corners[at + 6] - x;
  const cy = corners[at + 7] - y;
  // The weights of the corners, seen from above. Where one is 0, the ray is nudged along x, and failing that along y.
  const u = bx * cy - by * cx;
  const v = cx * ay - cy * ax;
  const w = ax * by - ay * bx;
  const sense = Math.sign(u || by - cy || cx - bx);
  if (sense !== Math.sign(v || cy - ay || ax - cx)) return 0;
  if (sense !== Math.sign(w || ay - by || bx - ax)) return 0;
  const height = u * (corners[at + 2] - z) + v * (corners[at + 5] - z) + w * (corners[at + 8] - z);
  return sense * height > 0 ? sense : 0;
}
