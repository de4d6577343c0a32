import { TetkitError, type Surface } from '@tetkit/core';
import {
  EdgeTable,
  findEdges,
  nextSide,
  squaredDistanceBetween,
  UnionFind,
} from '@tetkit/core/internal';

/** Why a welded surface is not a sphere, topologically; or nothing, if it is. */
function findFault({ points, triangles }: Surface): string | undefined {
  const { starts } = findEdges(triangles);
  const edgeCount = starts.length - 1;
  for (let edge = 0; edge < edgeCount; edge++) {
    if (starts[edge + 1] - starts[edge] !== 2) {
      return 'has holes or edges with more than two triangles';
    }
  }

  const shells = new UnionFind(points.length / 3);
  for (let side = 0; side < triangles.length; side++) {
    shells.join(triangles[side], triangles[nextSide(side)]);
  }
  if (triangles.some((v) => shells.find(v) !== 0)) return 'is in several pieces';

  const characteristic = points.length / 3 - edgeCount + triangles.length / 3;
  const genus = 1 - characteristic / 2;
  if (!Number.isInteger(genus)) return 'touches itself';
  return genus === 0 ? undefined : `has genus ${genus}`;
}

/** Throws `unsupported` unless a welded surface is a sphere, topologically. */
export function requireSphere(surface: Surface): void {
  const fault = findFault(surface);
  if (!fault) return;
  throw new TetkitError(
    'unsupported',
    `the meccano method needs one closed surface of genus 0, and this ${fault}; use the envelope method`,
  );
}

/** Splits triangle `t` into the four from `4t` on. `midpointOf` then gives the vertex on an old edge. */
export function subdivide({ points, triangles }: Surface): {
  surface: Surface;
  midpointOf: (a: number, b: number) => number;
} {
  const edges = new EdgeTable();
  const midpointOf = (a: number, b: number): number => points.length / 3 + edges.add(a, b);
  const finer = new Int32Array(4 * triangles.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = triangles.subarray(at, at + 3);
    const ab = midpointOf(a, b);
    const bc = midpointOf(b, c);
    const ca = midpointOf(c, a);
    finer.set([a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca], 4 * at);
  }

  const all = new Float64Array(points.length + 3 * edges.size);
  all.set(points);
  for (let edge = 0; edge < edges.size; edge++) {
    const a = 3 * edges.lowEnd(edge);
    const b = 3 * edges.highEnd(edge);
    for (let k = 0; k < 3; k++) {
      all[points.length + 3 * edge + k] = (points[a + k] + points[b + k]) / 2;
    }
  }
  return { surface: { points: all, triangles: finer }, midpointOf };
}

/** The squared length of each side of a triangle, from each corner to the next. */
export function squaredSides(points: Float64Array, corners: Int32Array): number[] {
  return [0, 1, 2].map((k) => squaredDistanceBetween(points, corners[k], corners[(k + 1) % 3]));
}
