import { TetkitError, type Surface } from '@tetkit/core';
import {
  EdgeTable,
  findEdges,
  Growable,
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

/** Halves edges, the longest of each triangle first, until none is longer than `length`. The shape stays, and long thin triangles become short ones. */
export function withShortEdges(surface: Surface, length: number): Surface {
  const points = new Growable(Float64Array);
  points.append(surface.points);
  const firstMidpoint = surface.points.length / 3;
  const halved = new EdgeTable();
  const midpointOf = (a: number, b: number): number => {
    const midpoint = firstMidpoint + halved.add(a, b);
    const isNew = points.length === 3 * midpoint;
    for (let k = 0; isNew && k < 3; k++) {
      points.push((points.data[3 * a + k] + points.data[3 * b + k]) / 2);
    }
    return midpoint;
  };

  // Whether an edge is halved depends on it alone, so the triangles on its two sides agree.
  const triangles = new Growable(Int32Array);
  const add = (a: number, b: number, c: number): void => {
    const ab = squaredDistanceBetween(points.data, a, b);
    const bc = squaredDistanceBetween(points.data, b, c);
    const ca = squaredDistanceBetween(points.data, c, a);
    if (Math.max(ab, bc, ca) <= length * length) {
      triangles.push3(a, b, c);
    } else if (ab < bc || ab < ca) {
      add(b, c, a);
    } else {
      const midpoint = midpointOf(a, b);
      add(a, midpoint, c);
      add(midpoint, b, c);
    }
  };
  for (let at = 0; at < surface.triangles.length; at += 3) {
    add(surface.triangles[at], surface.triangles[at + 1], surface.triangles[at + 2]);
  }
  return { points: points.finish(), triangles: triangles.finish() };
}
