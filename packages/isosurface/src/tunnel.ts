import { CellType } from '@tetkit/core';
import type { CellCase, Loop } from './cell-cases.js';
import { cutPlace, gradientAt, misfit, valueAt, type Place } from './interpolants.js';

/** Two loops of a hexahedron that are the ends of one tube. */
export interface Tunnel {
  ends: [Loop, Loop];
  /** Four points of the surface round its neck, running as the first end does. */
  neck: Place[];
}

/** Brings a place on the level set into the cell, and back onto the level by the shortest step along an axis. */
function withinCell(values: Float64Array, wanted: Place): Place {
  const place = wanted.map((x) => Math.min(Math.max(x, 0), 1) || 0);
  if (place.every((x, k) => x === wanted[k])) return place;
  const value = valueAt(CellType.hexahedron, values, place);
  const steps = gradientAt(CellType.hexahedron, values, place).map((slope) => -value / slope);
  const axis = [0, 1, 2]
    .filter((k) => place[k] + steps[k] >= 0 && place[k] + steps[k] <= 1)
    .sort((j, k) => Math.abs(steps[j]) - Math.abs(steps[k]))
    .at(0);
  return axis === undefined ? place : place.with(axis, place[axis] + steps[axis]);
}

/** How much the value grows along an upright edge. */
function riseOf(values: Float64Array, edge: number): number {
  return values[edge + 4] - values[edge];
}

/** The values A, B, C, D on the upright edges at a height. */
function sliceAt(values: Float64Array, height: number): number[] {
  return [0, 1, 2, 3].map((edge) => values[edge] + height * riseOf(values, edge));
}

/** A horizontal slice in which two upright edges are connected through the middle of the cell. */
interface Waist {
  height: number;
  slice: number[];
  /** AC - BD there: positive if A is joined to C, and negative if B is joined to D. */
  excess: number;
  /** How far up and down the connection lasts. */
  reach: number;
}

/** The slice at the extremum of AC - BD, if that is within the cell and makes a connection. */
function findWaist(values: Float64Array): Waist | undefined {
  const rise = (edge: number): number => riseOf(values, edge);
  const square = rise(0) * rise(2) - rise(1) * rise(3);
  const linear =
    values[0] * rise(2) + values[2] * rise(0) - values[1] * rise(3) - values[3] * rise(1);
  const height = -linear / (2 * square);
  if (!(height > 0 && height < 1)) return undefined;
  const slice = sliceAt(values, height);
  const isAbove = slice.map((value) => value >= 0);
  if (isAbove.some((above, k) => above === isAbove[(k + 1) % 4])) return undefined;
  const excess = slice[0] * slice[2] - slice[1] * slice[3];
  if (!(excess * square < 0)) return undefined;
  return { height, slice, excess, reach: Math.sqrt(-excess / square) };
}

/** The loops round two parts of the boundary on one side of the level, with one part of the other side between them. */
function findEnds(
  loops: Loop[],
  above: boolean,
  near: number,
  far: number,
): [Loop, Loop] | undefined {
  const own = above ? 'above' : 'below';
  const other = above ? 'below' : 'above';
  for (const first of loops) {
    if (first[own] !== near) continue;
    const second = loops.find((loop) => loop[own] === far && loop[other] === first[other]);
    if (second) return [first, second];
  }
  return undefined;
}

/** The neck closes above and below where the slice's saddle is on the surface, and is widest between. */
function neckOf(values: Float64Array, { height, slice, excess, reach }: Waist): Place[] {
  const besideSaddle = (z: number, offset: number): Place => {
    const [a, b, c, d] = sliceAt(values, z);
    const twist = a - b + c - d;
    const x = (a - d) / twist + (excess > 0 ? offset : -offset);
    const y = (a - b) / twist - offset;
    return withinCell(values, [x, y, z]);
  };
  const spread = Math.sqrt(Math.abs(excess)) / Math.abs(slice[0] - slice[1] + slice[2] - slice[3]);
  return [
    besideSaddle(height - reach, 0),
    besideSaddle(height, spread),
    besideSaddle(height + reach, 0),
    besideSaddle(height, -spread),
  ];
}

/**
 * Resolves the interior ambiguity of a hexahedron. A horizontal slice of the trilinear interpolant is
 * bilinear, with values A, B, C, D on the upright edges, and joins A to C where AC - BD > 0. That is
 * a quadratic in the height; a connection that the faces do not already show exists exactly when it
 * holds at the quadratic's extremum. A pyramid has no such case, being a cone over its base, and
 * neither has a prism, whose slices are linear.
 */
export function findTunnel({ loops, parts }: CellCase, values: Float64Array): Tunnel | undefined {
  const waist = findWaist(values);
  if (!waist) return undefined;

  // The parts of the boundary that the two connected edges lead to.
  const firstEdge = waist.excess > 0 ? 0 : 1;
  const above = waist.slice[firstEdge] >= 0;
  const partOf = (edge: number): number => {
    const bottomIsAbove = values[edge] >= 0;
    return parts[bottomIsAbove === above ? edge : edge + 4];
  };
  const near = partOf(firstEdge);
  const far = partOf(firstEdge + 2);
  if (near === far) return undefined;

  const ends = findEnds(loops, above, near, far);
  if (!ends) return undefined;
  const neck = neckOf(values, waist);
  const runsAsFirstEnd = above === (firstEdge === 0);
  return { ends, neck: runsAsFirstEnd ? neck : neck.reverse() };
}

/**
 * Tries every way to share out a loop of `count` sides among the four corners of a neck. Corner `k`
 * takes the stretch from stop `k` to stop `k + 1`; the last stop is the first, once round.
 */
function cheapestStops(
  count: number,
  costOf: (corner: number, from: number, to: number) => number,
): number[] {
  let stops = [0, 0, 1, 1, count];
  let least = Infinity;
  for (let a = 0; a < count; a++) {
    for (let b = a; b < a + count; b++) {
      for (let c = b; c < b + count && c <= a + count; c++) {
        for (let d = Math.max(c, a + 1); d < c + count && d <= a + count; d++) {
          const cost =
            costOf(0, a, b) + costOf(1, b, c) + costOf(2, c, d) + costOf(3, d, a + count);
          if (cost < least) {
            least = cost;
            stops = [a, b, c, d, a + count];
          }
        }
      }
    }
  }
  return stops;
}

/**
 * The triangles between a loop and a neck that runs the same way, as indices: those of the loop, then
 * 4 more for the neck. Each edge of the neck takes one vertex of the loop, in order and not all the
 * same, which makes a proper band; the one that follows the level set best is chosen.
 */
export function stitch(loop: Loop, neck: Place[], values: Float64Array): number[] {
  const count = loop.edges.length;
  const cuts = loop.edges.map((edge) => cutPlace(CellType.hexahedron, values, edge));
  // The misfit of each triangle that has a side on the loop, and of each that has one on the neck.
  const onLoop = neck.map((place) =>
    cuts.map((cut, i) => misfit(CellType.hexahedron, values, cut, cuts[(i + 1) % count], place)),
  );
  const onNeck = neck.map((place, corner) =>
    cuts.map((cut) => misfit(CellType.hexahedron, values, cut, neck[(corner + 1) % 4], place)),
  );
  const stops = cheapestStops(count, (corner, from, to) => {
    let sum = onNeck[corner][to % count];
    for (let i = from; i < to; i++) sum += onLoop[corner][i % count];
    return sum;
  });

  const triangles: number[] = [];
  for (let corner = 0; corner < 4; corner++) {
    for (let i = stops[corner]; i < stops[corner + 1]; i++) {
      triangles.push(i % count, (i + 1) % count, count + corner);
    }
    triangles.push(stops[corner + 1] % count, count + ((corner + 1) % 4), count + corner);
  }
  return triangles;
}
