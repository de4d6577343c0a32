import type { Surface, Vec3 } from '@tetkit/core';
import { edgeBalance, findEdges, nextSide, UnionFind } from '@tetkit/core/internal';

/** The edges round the holes in a surface. */
export interface Rim {
  length: number;
  /** A point on the longest hole's edge. */
  place: Vec3;
}

/** The edges round one gap. */
interface Loop extends Rim {
  /** The gap's area, along its normal. */
  area: number[];
}

const norm = ([x, y, z]: number[]): number => Math.sqrt(x * x + y * y + z * z);

/** The two ends of each edge that has a triangle on one side only. A face that is turned over leaves none. */
function openEdges(triangles: Int32Array): [number, number][] {
  const edges = findEdges(triangles);
  const open: [number, number][] = [];
  for (const [edge, balance] of edgeBalance(triangles, edges).entries()) {
    if (balance % 2 === 0) continue;
    const side = edges.members[edges.starts[edge]];
    open.push([triangles[side], triangles[nextSide(side)]]);
  }
  return open;
}

function findLoops({ points, triangles }: Surface): Loop[] {
  const edges = openEdges(triangles);
  const joined = new UnionFind(points.length / 3);
  for (const [from, to] of edges) joined.join(from, to);
  const loops = new Map<number, Loop>();
  for (const [from, to] of edges) {
    const root = joined.find(from);
    const place: Vec3 = [points[3 * root], points[3 * root + 1], points[3 * root + 2]];
    const loop = loops.get(root) ?? { length: 0, place, area: [0, 0, 0] };
    loops.set(root, loop);
    const [a, b] = [from, to].map((v) => place.map((origin, k) => points[3 * v + k] - origin));
    loop.length += norm(a.map((x, k) => x - b[k]));
    loop.area[0] += (a[1] * b[2] - a[2] * b[1]) / 2;
    loop.area[1] += (a[2] * b[0] - a[0] * b[2]) / 2;
    loop.area[2] += (a[0] * b[1] - a[1] * b[0]) / 2;
  }
  return [...loops.values()];
}

/**
 * The edges of a surface's holes. A gap that is narrower than `width` on average is no hole: sound
 * solids have such cracks, where a sliver of a face got no triangles.
 */
export function findRim(surface: Surface, width: number): Rim | undefined {
  const holes = findLoops(surface)
    .filter(({ area, length }) => norm(area) > (width * length) / 2)
    .sort((a, b) => b.length - a.length);
  if (holes.length === 0) return undefined;
  return { length: holes.reduce((sum, { length }) => sum + length, 0), place: holes[0].place };
}
