import { crossOf, dot3, squaredDistanceBetween } from '@tetkit/core/internal';
import type { Corners } from './scaffold.js';

/** The corners round a fan, in order, from the far side of each of its triangles. An open fan starts at its loose end. */
function outlineOf(sides: [number, number][]): number[] {
  const next = new Map(sides);
  const ends = new Set(next.values());
  const outline = [(sides.find(([start]) => !ends.has(start)) ?? sides[0])[0]];
  for (let v = next.get(outline[0]); v !== undefined && v !== outline[0]; v = next.get(v)) {
    outline.push(v);
  }
  return outline;
}

/**
 * The triangles that cover a flat fan without its hub, turned as its own are, and with the best worst shape. They are
 * found by dynamic programming over the chords. Undefined if every way has a triangle that is turned over.
 */
export function lidsOfFan(
  points: Float64Array,
  hub: number,
  sides: [number, number][],
): Corners[] | undefined {
  const outline = outlineOf(sides);
  const count = outline.length;
  const normals = new Float64Array(6);
  for (const [a, b] of sides) {
    crossOf(points, hub, a, b, normals, 3);
    for (let k = 0; k < 3; k++) normals[k] += normals[3 + k];
  }
  const shapeOfLid = (a: number, b: number, c: number): number => {
    crossOf(points, a, b, c, normals, 3);
    const sum =
      squaredDistanceBetween(points, a, b) +
      squaredDistanceBetween(points, b, c) +
      squaredDistanceBetween(points, c, a);
    return dot3(normals, 0, normals, 3) / sum;
  };

  const best = new Float64Array(count * count).fill(Infinity);
  const choices = new Int32Array(count * count);
  for (let i = count - 3; i >= 0; i--) {
    for (let j = i + 2; j < count; j++) {
      best[count * i + j] = -Infinity;
      for (let k = i + 1; k < j; k++) {
        const own = shapeOfLid(outline[i], outline[k], outline[j]);
        const worst = Math.min(own, best[count * i + k], best[count * k + j]);
        if (!(worst > best[count * i + j])) continue;
        best[count * i + j] = worst;
        choices[count * i + j] = k;
      }
    }
  }
  const under = (i: number, j: number): Corners[] => {
    if (j === i + 1) return [];
    const k = choices[count * i + j];
    return [[outline[i], outline[k], outline[j]], ...under(i, k), ...under(k, j)];
  };
  return count >= 3 && best[count - 1] > 0 ? under(0, count - 1) : undefined;
}
