/** Room for the corners of a clipped section. Each side adds one to its four, or a few if rounding has left it not quite convex. */
const MAX_CORNERS = 16;

/**
 * Clips a polygon to the half-plane at least `depth` inside one side (Sutherland and Hodgman).
 * Writes its corners to `out`, and returns how many there are.
 */
function clip(
  corners: Float64Array,
  count: number,
  side: number,
  depth: number,
  out: Float64Array,
): number {
  let kept = 0;
  let previous = count - 1;
  for (let corner = 0; corner < count; corner++) {
    const before = corners[3 * previous + side] - depth;
    const now = corners[3 * corner + side] - depth;
    const wasOutside = before < 0;
    const isOutside = now < 0;
    if (wasOutside !== isOutside) {
      mix(corners, 3 * previous, 3 * corner, before / (before - now), out, 3 * kept);
      kept++;
    }
    if (now >= 0) {
      for (let k = 0; k < 3; k++) out[3 * kept + k] = corners[3 * corner + k];
      kept++;
    }
    previous = corner;
  }
  return kept;
}

/** Writes to `out` at `at` the triple that is a share of the way from the one at `p` to the one at `q`. */
function mix(
  triples: Float64Array,
  p: number,
  q: number,
  share: number,
  out: Float64Array,
  at: number,
): void {
  for (let k = 0; k < 3; k++) {
    out[at + k] = triples[p + k] + share * (triples[q + k] - triples[p + k]);
  }
}

/**
 * The part of a tet that is in the plane of a triangle: a convex polygon of up to four corners. A corner
 * is given by its distances from the triangle's three sides, which are positive inside. Distances are linear
 * along an edge, so the polygon can be built and clipped with no other coordinates.
 */
export class Section {
  private readonly corners = new Float64Array(12);
  private count = 0;
  /** Each clipping reads the result of the one before, so two buffers take turns. */
  private readonly buffers = [new Float64Array(3 * MAX_CORNERS), new Float64Array(3 * MAX_CORNERS)];

  clear(): void {
    this.count = 0;
  }

  /** Adds a vertex that is in the plane. `distances` has three for each vertex. */
  addVertex(distances: Float64Array, v: number): void {
    for (let k = 0; k < 3; k++) this.corners[3 * this.count + k] = distances[3 * v + k];
    this.count++;
  }

  /**
   * Adds the point where the edge from `a` to `b` crosses the plane, a share of the way along it.
   * Edges must come in the order of their numbers in the tet.
   */
  addCrossing(distances: Float64Array, a: number, b: number, share: number): void {
    const { corners } = this;
    if (this.count < 3) {
      mix(distances, 3 * a, 3 * b, share, corners, 3 * this.count);
    } else {
      // Four crossings come in the order of a Z. To go round the polygon, the fourth goes before the third.
      for (let k = 0; k < 3; k++) corners[9 + k] = corners[6 + k];
      mix(distances, 3 * a, 3 * b, share, corners, 6);
    }
    this.count++;
  }

  /** Whether some of the section is at least `depth` inside all three sides. A negative depth widens the triangle. */
  reaches(depth: number): boolean {
    let { corners, count } = this;
    for (let side = 0; side < 3 && count > 0; side++) {
      const clipped = this.buffers[side & 1];
      count = clip(corners, count, side, depth, clipped);
      corners = clipped;
    }
    return count > 0;
  }
}
