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

/**
 * Resolves the interior ambiguity of a hexahedron. A horizontal slice of the trilinear interpolant is
 * bilinear, with values A, B, C, D on the upright edges, and joins A to C where AC - BD > 0. That is
 * a quadratic in the height; a connection that the faces do not already show exists exactly when it
 * holds at the quadratic's extremum. A pyramid has no such case, being a cone over its base, and
 * neither has a prism, whose slices are linear.
 */
export function findTunnel({ loops, parts }: CellCase, values: Float64Array): Tunnel | undefined {
  const rise = (k: number): number => values[k + 4] - values[k];
  const square = rise(0) * rise(2) - rise(1) * rise(3);
  const linear =
    values[0] * rise(2) + values[2] * rise(0) - values[1] * rise(3) - values[3] * rise(1);
  const height = -linear / (2 * square);
  if (!(height > 0 && height < 1)) return undefined;
  const sliceAt = (z: number): number[] => [0, 1, 2, 3].map((k) => values[k] + z * rise(k));
  const slice = sliceAt(height);
  if (!slice.every((value, k) => value >= 0 !== slice[(k + 1) & 3] >= 0)) return undefined;
  const excess = slice[0] * slice[2] - slice[1] * slice[3];
  if (!(excess * square < 0)) return undefined;

  const first = excess > 0 ? 0 : 1;
  const above = slice[first] >= 0;
  const [near, far] = [first, first + 2].map((k) => parts[values[k] >= 0 === above ? k : k + 4]);
  const [own, other] = above ? (['above', 'below'] as const) : (['below', 'above'] as const);
  const ends = loops
    .flatMap((a) =>
      loops
        .filter((b) => a[own] === near && b[own] === far && a[other] === b[other])
        .map((b): [Loop, Loop] => [a, b]),
    )
    .at(0);
  if (near === far || !ends) return undefined;

  // The neck closes above and below where the slice's saddle is on the surface, and is widest between.
  const saddle = (z: number, spread = 0): Place => {
    const [a, b, c, d] = sliceAt(z);
    const twist = a - b + c - d;
    return withinCell(values, [
      (a - d) / twist + (first ? -spread : spread),
      (a - b) / twist - spread,
      z,
    ]);
  };
  const reach = Math.sqrt(-excess / square);
  const spread = Math.sqrt(Math.abs(excess)) / Math.abs(slice[0] - slice[1] + slice[2] - slice[3]);
  const neck = [
    saddle(height - reach),
    saddle(height, spread),
    saddle(height + reach),
    saddle(height, -spread),
  ];
  return { ends, neck: above === (first === 0) ? neck : neck.reverse() };
}

/**
 * The triangles between a loop and a neck that runs the same way, as indices: those of the loop, then
 * 4 more for the neck. Each edge of the neck takes one vertex of the loop, in order and not all the
 * same, which makes a proper band; the one that follows the level set best is chosen.
 */
export function stitch(loop: Loop, neck: Place[], values: Float64Array): number[] {
  const count = loop.edges.length;
  const cuts = loop.edges.map((edge) => cutPlace(CellType.hexahedron, values, edge));
  const onLoop = neck.map((place) =>
    cuts.map((cut, i) => misfit(CellType.hexahedron, values, cut, cuts[(i + 1) % count], place)),
  );
  const onNeck = neck.map((place, corner) =>
    cuts.map((cut) => misfit(CellType.hexahedron, values, cut, neck[(corner + 1) & 3], place)),
  );
  const fan = (corner: number, from: number, to: number): number => {
    let sum = onNeck[corner][to % count];
    for (let i = from; i < to; i++) sum += onLoop[corner][i % count];
    return sum;
  };
  let stops = [0, 0, 1, 1, count];
  let least = Infinity;
  for (let a = 0; a < count; a++) {
    for (let b = a; b < a + count; b++) {
      for (let c = b; c < b + count && c <= a + count; c++) {
        for (let d = Math.max(c, a + 1); d < c + count && d <= a + count; d++) {
          const cost = fan(0, a, b) + fan(1, b, c) + fan(2, c, d) + fan(3, d, a + count);
          if (cost < least) [stops, least] = [[a, b, c, d, a + count], cost];
        }
      }
    }
  }
  const triangles: number[] = [];
  for (let corner = 0; corner < 4; corner++) {
    for (let i = stops[corner]; i < stops[corner + 1]; i++) {
      triangles.push(i % count, (i + 1) % count, count + corner);
    }
    triangles.push(stops[corner + 1] % count, count + ((corner + 1) & 3), count + corner);
  }
  return triangles;
}
