import type { Surface } from '@tetkit/core';
import { crossOf, distanceBetween, findEdges, nextSide } from '@tetkit/core/internal';

/** Longer loops are cut in two first, since the best triangulation takes cubic time. */
const MAX_LOOP = 250;
/** Among triangulations of equal area, as all proper ones of a plane loop are, short edges win. */
const LENGTH_WEIGHT = 1e-4;

/** The rims of a welded soup as simple loops that run against their triangles, each with one of those. */
function findRims({ points, triangles }: Surface): { loop: number[]; beside: number }[] {
  const { starts, members } = findEdges(triangles);
  const leaving = new Map<number, number[]>();
  const rims: { loop: number[]; beside: number }[] = [];
  for (let edge = 0; edge + 1 < starts.length; edge++) {
    if (
      starts[edge + 1] - starts[edge] === 2 &&
      triangles[members[starts[edge]]] !== triangles[members[starts[edge] + 1]]
    ) {
      continue;
    }
    const sides = [...members.subarray(starts[edge], starts[edge + 1])];
    const up = sides.filter((side) => triangles[side] === triangles[sides[0]]);
    const down = sides.filter((side) => !up.includes(side));
    for (const side of up.length > down.length ? up.slice(down.length) : down.slice(up.length)) {
      leaving.set(triangles[nextSide(side)], [
        ...(leaving.get(triangles[nextSide(side)]) ?? []),
        side,
      ]);
    }
  }
  const place = new Int32Array(points.length / 3).fill(-1);
  for (const start of leaving.keys()) {
    const path = [start];
    place[start] = 0;
    for (let side; (side = leaving.get(path[path.length - 1])?.pop()) !== undefined;) {
      const v = triangles[side];
      if (place[v] < 0) {
        place[v] = path.push(v) - 1;
        continue;
      }
      const rest = path.splice(place[v] + 1);
      for (const left of rest) place[left] = -1;
      rims.push({ loop: [v, ...rest], beside: (side / 3) | 0 });
    }
    place[start] = -1;
  }
  return rims;
}

/** Adds the triangles of least area that span a loop. */
function span(points: Float64Array, loop: number[], out: number[]): void {
  const count = loop.length;
  if (count > MAX_LOOP) {
    let [from, to, shortest] = [0, 0, Infinity];
    const step = Math.ceil(count / 500);
    const quarter = count >> 2;
    for (let i = 0; i < count; i += step) {
      for (let j = i + quarter; j < Math.min(count, i + count - quarter); j += step) {
        const length = distanceBetween(points, loop[i], loop[j]);
        if (length < shortest) [from, to, shortest] = [i, j, length];
      }
    }
    span(points, loop.slice(from, to + 1), out);
    return span(points, [...loop.slice(to), ...loop.slice(0, from + 1)], out);
  }
  const costs = new Float64Array(count * count);
  const apexes = new Int32Array(count * count);
  const normal = new Float64Array(3);
  for (let i = count - 3; i >= 0; i--) {
    for (let j = i + 2; j < count; j++) {
      let best = Infinity;
      for (let k = i + 1; k < j; k++) {
        const parts = costs[count * i + k] + costs[count * k + j];
        const cost =
          parts < best ? parts + crossOf(points, loop[i], loop[k], loop[j], normal) : Infinity;
        if (cost < best) {
          best = cost;
          apexes[count * i + j] = k;
        }
      }
      const length = distanceBetween(points, loop[i], loop[j]);
      costs[count * i + j] = best + LENGTH_WEIGHT * length * length;
    }
  }
  const emit = (i: number, j: number): void => {
    if (j < i + 2) return;
    const k = apexes[count * i + j];
    out.push(loop[i], loop[k], loop[j]);
    emit(i, k);
    emit(k, j);
  };
  emit(0, count - 1);
}

/**
 * Triangles that close every hole of an oriented soup, each with a triangle at its rim. The paper leaves
 * the ragged faces of whole tets across a hole and smooths them; a cap keeps a plane hole plane.
 */
export function capHoles(surface: Surface): { triangles: number[]; beside: number[] } {
  const triangles: number[] = [];
  const beside: number[] = [];
  for (const rim of findRims(surface)) {
    span(surface.points, rim.loop, triangles);
    while (3 * beside.length < triangles.length) beside.push(rim.beside);
  }
  return { triangles, beside };
}
