import type { Surface } from '@tetkit/core';
import { EdgeTable, Growable, nextSide, squaredDistanceBetween } from '@tetkit/core/internal';

/**
 * Halves triangles across their longest edge until no edge is longer than `limitOf` the triangle it came from, and as many others as
 * keep the surface conforming (Rivara's bisection). The shape stays, and the angles do not degenerate.
 */
export function halveEdges(surface: Surface, limitOf: (triangle: number) => number): Surface {
  const points = new Growable(Float64Array);
  const triangles = new Growable(Int32Array);
  const limits = new Growable(Float64Array);
  points.append(surface.points);
  triangles.append(surface.triangles);
  for (let t = 0; t < surface.triangles.length / 3; t++) limits.push(limitOf(t));
  const halved = new EdgeTable();

  const squaredLength = (side: number): number =>
    squaredDistanceBetween(points.data, triangles.data[side], triangles.data[nextSide(side)]);
  const isToHalve = (side: number): boolean => {
    const limit = limits.data[Math.floor(side / 3)];
    const isTooLong = squaredLength(side) > limit * limit;
    return isTooLong || halved.find(triangles.data[side], triangles.data[nextSide(side)]) >= 0;
  };
  const halve = (t: number): void => {
    let side = 3 * t;
    for (const other of [3 * t + 1, 3 * t + 2]) {
      if (squaredLength(other) > squaredLength(side)) side = other;
    }
    const a = triangles.data[side];
    const b = triangles.data[nextSide(side)];
    const c = triangles.data[nextSide(nextSide(side))];
    const midpoint = surface.points.length / 3 + halved.add(a, b);
    const isNew = points.length === 3 * midpoint;
    for (let k = 0; isNew && k < 3; k++) {
      points.push((points.data[3 * a + k] + points.data[3 * b + k]) / 2);
    }
    triangles.data[nextSide(side)] = midpoint;
    triangles.push3(midpoint, b, c);
    limits.push(limits.data[t]);
  };

  let countBefore;
  do {
    countBefore = limits.length;
    for (let t = 0; t < limits.length; t++) {
      while (isToHalve(3 * t) || isToHalve(3 * t + 1) || isToHalve(3 * t + 2)) halve(t);
    }
  } while (limits.length > countBefore);
  return { points: points.finish(), triangles: triangles.finish() };
}
