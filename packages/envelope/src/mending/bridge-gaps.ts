import type { Surface } from '@tetkit/core';
import { crossOf, distanceBetween, dot3 } from '@tetkit/core/internal';
import { Borders } from './borders.js';
import type { Rim } from './cap-holes.js';
import { MENDING } from './schedule.js';

/** The far side of a strip may be this many times as long as the way round by the near side. More means that it has gone off elsewhere. */
const MOST_DETOUR = 1.5;

/** Triangles across gaps. */
export interface Bridges {
  triangles: number[];
  /** For each, a triangle of the surface on one side of the gap, and one on the other. */
  beside: number[];
  across: number[];
}

/** The width of a rim: four times the area that it spans, over its length. That of a square is its side. */
function widthOf(points: Float64Array, { loop }: Rim): number {
  const normal = new Float64Array(3);
  const sum = new Float64Array(3);
  let length = 0;
  for (let n = 0; n < loop.length; n++) {
    const next = loop[(n + 1) % loop.length];
    crossOf(points, loop[0], loop[n], next, normal);
    for (let k = 0; k < 3; k++) sum[k] += normal[k];
    length += distanceBetween(points, loop[n], next);
  }
  return (2 * Math.sqrt(dot3(sum, 0, sum, 0))) / length;
}

/** The sides of all rims, rim after rim, and for each the side of another rim that runs back alongside it. */
class Gaps {
  readonly borders: Borders;
  /** The rim of each border, and the first border of each rim. */
  readonly rimOf: Int32Array;
  private readonly starts: number[] = [0];
  /** The border across the gap from each, or -1. */
  readonly facing: Int32Array;

  constructor(surface: Surface, rims: Rim[]) {
    this.borders = new Borders(surface, Int32Array.from(rims.flatMap(({ sides }) => sides)));
    this.rimOf = Int32Array.from(rims.flatMap(({ sides }, rim) => sides.map(() => rim)));
    for (const [rim, { sides }] of rims.entries()) {
      this.starts.push(this.starts[rim] + sides.length);
    }
    const widestGaps = rims.map((rim) => MENDING.widestGap * widthOf(surface.points, rim));
    this.facing = this.rimOf.map((_, border) => this.findFacing(border, widestGaps));
  }

  /** Whether enough of a rim's length runs alongside other rims. */
  isSeamed(rim: number): boolean {
    let length = 0;
    let seamed = 0;
    for (let border = this.starts[rim]; border < this.starts[rim + 1]; border++) {
      length += this.borders.lengths[border];
      if (this.facing[border] >= 0) seamed += this.borders.lengths[border];
    }
    return seamed >= MENDING.seamedShare * length;
  }

  /** The border that comes so many after another in its rim's list. Each stops where the one before it starts. */
  step(border: number, steps: number): number {
    const first = this.starts[this.rimOf[border]];
    const count = this.starts[this.rimOf[border] + 1] - first;
    return first + ((border - first + steps + count) % count);
  }

  /** The border that stops nearest to a vertex, found by walking along a rim for as long as that comes nearer. */
  walkTowards(start: number, v: number): number {
    const { points, ends } = this.borders;
    const distanceOf = (border: number): number => distanceBetween(points, ends[2 * border + 1], v);
    let nearest = start;
    for (const way of [1, -1]) {
      while (distanceOf(this.step(nearest, way)) < distanceOf(nearest)) {
        nearest = this.step(nearest, way);
      }
    }
    return nearest;
  }

  private findFacing(border: number, widestGaps: number[]): number {
    const { borders, rimOf } = this;
    const { points, ends } = borders;
    const middle = new Float64Array(3).map(
      (_, k) => (points[3 * ends[2 * border] + k] + points[3 * ends[2 * border + 1] + k]) / 2,
    );
    let facing = -1;
    let nearest = widestGaps[rimOf[border]];
    for (const other of borders.near(middle, 0, nearest)) {
      const runsBack = borders.alignment(border, other) <= -MENDING.alongside;
      if (rimOf[other] === rimOf[border] || !runsBack) continue;
      const { distance } = borders.locate(other, middle, 0);
      if (distance > Math.min(nearest, widestGaps[rimOf[other]])) continue;
      facing = other;
      nearest = distance;
    }
    return facing;
  }
}

/** The borders of the far rim that lie across from one border, or nothing if that rim turns away. */
function farSideOf(gaps: Gaps, border: number): { from: number; path: number[] } | undefined {
  const { points, ends, lengths } = gaps.borders;
  const a = ends[2 * border];
  const b = ends[2 * border + 1];
  const first = gaps.walkTowards(gaps.facing[border], a);
  const last = gaps.walkTowards(gaps.facing[border], b);
  const from = ends[2 * first + 1];
  const byNearSide =
    distanceBetween(points, from, a) +
    lengths[border] +
    distanceBetween(points, b, ends[2 * last + 1]);
  const path: number[] = [];
  let length = 0;
  for (let far = first; far !== last; far = gaps.step(far, 1)) {
    length += lengths[far];
    if (length > MOST_DETOUR * byNearSide) return undefined;
    path.push(far);
  }
  return { from, path };
}

/**
 * Strips of triangles across the gaps between rims that run alongside each other, as those of panels that do not meet.
 * Capped alone, each panel would be cancelled by its cap. The holes that are left where gaps cross are small, and get caps.
 */
export function bridgeGaps(surface: Surface, rims: Rim[]): Bridges {
  const bridges: Bridges = { triangles: [], beside: [], across: [] };
  if (rims.length < 2) return bridges;
  const gaps = new Gaps(surface, rims);
  const { borders, facing, rimOf } = gaps;
  const { ends } = borders;
  const isSeamed = rims.map((_, rim) => gaps.isSeamed(rim));
  const isBridged = new Uint8Array(borders.count);

  for (let border = 0; border < borders.count; border++) {
    // Each gap is bridged once, from the earlier of its two rims.
    const other = facing[border];
    if (other < 0 || rimOf[other] < rimOf[border] || isBridged[border]) continue;
    if (!isSeamed[rimOf[border]] && !isSeamed[rimOf[other]]) continue;
    const farSide = farSideOf(gaps, border);
    if (!farSide || farSide.path.some((far) => isBridged[far])) continue;

    // One triangle stands on this border, and one on each of the far side's. All run against the borders.
    const b = ends[2 * border + 1];
    const strip = [[b, ends[2 * border], farSide.from]];
    for (const far of farSide.path) {
      strip.push([b, ends[2 * far + 1], ends[2 * far]]);
      isBridged[far] = 1;
    }
    for (const triangle of strip) {
      if (new Set(triangle).size < 3) continue;
      bridges.triangles.push(...triangle);
      bridges.beside.push(borders.triangleOf(border));
      bridges.across.push(borders.triangleOf(other));
    }
  }
  return bridges;
}
