import { TetkitError, type Surface } from '@tetkit/core';
import {
  distanceBetween,
  findEdges,
  groupBy,
  MinHeap,
  nextSide,
  sequence,
  squaredDistanceBetween,
  squaredDistanceToTriangle,
  TripleTable,
  UnionFind,
} from '@tetkit/core/internal';
import type { Frame } from './frame.js';

/** A surface cut along the edges of a meccano. */
export interface Atlas extends Surface {
  /** The face of the meccano that each triangle goes to. */
  patches: Int32Array;
  /** The vertices along each edge of the meccano, by its two corners. */
  paths: { from: number; to: number; vertices: number[] }[];
}

/** Splits every triangle into four. `middleOf` then gives the vertex on an old edge. */
export function subdivide({ points, triangles }: Surface): {
  surface: Surface;
  middleOf: (a: number, b: number) => number;
} {
  const table = new TripleTable();
  const middleOf = (a: number, b: number): number =>
    points.length / 3 + table.add(Math.min(a, b), Math.max(a, b), 0);
  const finer = new Int32Array(4 * triangles.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = triangles.subarray(at, at + 3);
    const [p, q, r] = [middleOf(a, b), middleOf(b, c), middleOf(c, a)];
    finer.set([a, p, r, p, b, q, r, q, c, p, q, r], 4 * at);
  }
  const all = new Float64Array(points.length + 3 * table.size).map((_, at) =>
    at < points.length
      ? points[at]
      : (points[3 * table.keys[at - points.length - (at % 3)] + (at % 3)] +
          points[3 * table.keys[at - points.length - (at % 3) + 1] + (at % 3)]) /
        2,
  );
  return { surface: { points: all, triangles: finer }, middleOf };
}

/** Throws `unsupported` unless a welded surface is a sphere, topologically. */
export function requireSphere({ points, triangles }: Surface): void {
  const { starts } = findEdges(triangles);
  const edges = starts.length - 1;
  const shells = new UnionFind(points.length / 3);
  const genus = 1 - (points.length / 3 - edges + triangles.length / 3) / 2;
  triangles.forEach((v, side) => shells.join(v, triangles[nextSide(side)]));
  const fault = starts.some((start, edge) => edge < edges && starts[edge + 1] - start !== 2)
    ? 'has holes or edges with more than two triangles'
    : triangles.some((v) => shells.find(v) !== 0)
      ? 'is in several pieces'
      : genus !== 0
        ? Number.isInteger(genus)
          ? `has genus ${genus}`
          : 'touches itself'
        : undefined;
  if (fault) {
    throw new TetkitError(
      'unsupported',
      `the meccano method needs one closed surface of genus 0, and this ${fault}; use the envelope method`,
    );
  }
}

/** A step beside another path or corner costs this many, so that later paths find room. */
const CROWDING = 30;

const mismatch = (reason: string): TetkitError =>
  new TetkitError(
    'bad-option',
    `the surface cannot be cut into patches that meet as the meccano's faces do: ${reason}; give cuboids that follow its shape`,
  );

/**
 * Cuts a surface into a patch for each face of a meccano (Escobar et al. 2009, section 1). Each corner goes to the nearest
 * vertex, and each edge to a path that keeps near it and clear of the others. `places` are where the frame's points are by the surface.
 */
export function cutIntoPatches(surface: Surface, { faces }: Frame, places: Float64Array): Atlas {
  const { points, triangles } = surface;
  const count = points.length / 3;
  const { starts, members } = groupBy(triangles, count);
  const taken = new Uint8Array(count);
  const cornerVertices = new Map<number, number>();
  const both = Float64Array.from([...points, ...places]);
  const neighboursOf = (v: number): number[] =>
    Array.from(members.subarray(starts[v], starts[v + 1]), (side) => triangles[nextSide(side)]);
  for (const corner of new Set(faces.flat())) {
    const free = sequence(count).filter(
      (v) =>
        taken[v] === 0 &&
        starts[v + 1] - starts[v] >= 6 &&
        neighboursOf(v).every((w) => taken[w] === 0),
    );
    if (free.length === 0) throw mismatch('it has too few vertices');
    const v = free.reduce((best, other) =>
      squaredDistanceBetween(both, other, count + corner) <
      squaredDistanceBetween(both, best, count + corner)
        ? other
        : best,
    );
    cornerVertices.set(corner, v);
    taken[v] = 1;
  }
  const paths = faces.flatMap((face) =>
    face.flatMap((from, k) =>
      from < face[(k + 1) & 3] ? [{ from, to: face[(k + 1) & 3], vertices: [] as number[] }] : [],
    ),
  );
  for (const path of paths) {
    const [first, last] = [path.from, path.to].map(
      (corner) => cornerVertices.get(corner) as number,
    );
    const costs = new Float64Array(count).fill(Infinity);
    const before = new Int32Array(count);
    const queue = new MinHeap();
    // Paths must crowd where they meet, or they would leave a corner in the wrong order.
    const byEnds = new Set([first, last].flatMap(neighboursOf).flatMap(neighboursOf));
    const span = squaredDistanceBetween(places, path.from, path.to);
    for (queue.push(first, (costs[first] = 0)); queue.size > 0;) {
      const v = queue.pop();
      if (v === last) break;
      for (const w of queue.key > costs[v] ? [] : neighboursOf(v)) {
        const crowding =
          !byEnds.has(w) && neighboursOf(w).some((other) => taken[other] === 1) ? CROWDING : 1;
        const cost =
          costs[v] +
          crowding *
            distanceBetween(points, v, w) *
            (1 +
              (4 *
                squaredDistanceToTriangle(
                  places,
                  3 * path.from,
                  3 * path.to,
                  3 * path.to,
                  points,
                  3 * w,
                )) /
                span);
        if ((taken[w] === 1 && w !== last) || cost >= costs[w]) continue;
        before[w] = v;
        queue.push(w, (costs[w] = cost));
      }
    }
    if (costs[last] === Infinity) throw mismatch('the path of one edge is cut off by others');
    for (let v = last; v !== first; v = before[v]) {
      taken[path.vertices[path.vertices.push(v) - 1]] = 1;
    }
    path.vertices = [first, ...path.vertices.reverse()];
  }

  const cuts = new TripleTable();
  const faceLeftOf = (a: number, b: number): number =>
    faces.findIndex((face) => face[(face.indexOf(a) + 1) & 3] === b && face.includes(a));
  const owners: number[] = [];
  for (const { from, to, vertices } of paths) {
    for (let n = 1; n < vertices.length; n++) {
      owners[cuts.add(vertices[n - 1], vertices[n], 0)] = faceLeftOf(from, to);
      owners[cuts.add(vertices[n], vertices[n - 1], 0)] = faceLeftOf(to, from);
    }
  }
  const edges = findEdges(triangles);
  const regions = new UnionFind(triangles.length / 3);
  const faceOf = new Map<number, number>();
  const cutAt = (side: number): number => cuts.find(triangles[side], triangles[nextSide(side)], 0);
  edges.edgeOf.forEach(
    (edge, side) =>
      cutAt(side) < 0 && regions.join((side / 3) | 0, (edges.members[edges.starts[edge]] / 3) | 0),
  );
  triangles.forEach((_, side) => {
    const region = regions.find((side / 3) | 0);
    const face = owners[cutAt(side)] ?? faceOf.get(region);
    if (face !== (faceOf.get(region) ?? face)) {
      throw mismatch('the paths leave a corner in the wrong order');
    }
    if (cutAt(side) >= 0) faceOf.set(region, face);
  });
  // Subdividing puts a free vertex on every edge that joins two points of a patch's rim, so that no part of it is mapped flat.
  const { surface: finer, middleOf } = subdivide(surface);
  return {
    ...finer,
    patches: new Int32Array(finer.triangles.length / 3).map(
      (_, t) => faceOf.get(regions.find(t >> 2)) as number,
    ),
    paths: paths.map((path) => ({
      ...path,
      vertices: path.vertices.flatMap((v, n) =>
        n === 0 ? [v] : [middleOf(path.vertices[n - 1], v), v],
      ),
    })),
  };
}
