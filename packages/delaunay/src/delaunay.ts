import {
  standardMesh,
  type PointAttributes,
  type Surface,
  type TetMesh,
  type Vec3,
} from '@tetkit/core';
import {
  compactPoints,
  DEAD,
  GHOST,
  Growable,
  IntList,
  pickPointAttributes,
  pickRows,
  requireWellFormed,
  squaredDistanceBetween,
  type EditableMesh,
} from '@tetkit/core/internal';
import { triangulateAll, type DelaunayOptions } from './batch.js';
import type { Triangulation } from './triangulation.js';

/** A Delaunay tetrahedralization. Its points are the distinct input points, in their order. */
export interface DelaunayMesh extends TetMesh {
  /** For each input point, its index in `points`. */
  pointMap: Int32Array;
}

/** Writes the solid tets, renumbered, into `out`, which may be the mesh's own array. */
export function writeTets(mesh: EditableMesh, numbers: Int32Array, out: Int32Array): Int32Array {
  const { tets } = mesh;
  let length = 0;
  for (let t = 0; t < mesh.slots; t++) {
    if (!mesh.isSolid(t)) continue;
    for (let h = 4 * t; h < 4 * t + 4; h++) out[length++] = numbers[tets[h]];
  }
  return out.subarray(0, length);
}

/** A vertex of a tet that is not the ghost. */
function realVertexOf({ tets }: EditableMesh, t: number): number {
  return Math.max(tets[4 * t], tets[4 * t + 1]);
}

/**
 * The Delaunay tetrahedralization of points, given as x, y, z, x, y, z, … or as anything with `points`,
 * whose fields are kept. All tets are positive, on grids and spheres too. Throws `no-volume` if the points span no tet.
 *
 * @example
 * ```ts
 * import { delaunay } from '@tetkit/delaunay';
 *
 * // The last point repeats the first.
 * const { tets, pointMap } = delaunay([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0]);
 * console.log(tets.length / 4, [...pointMap]); // 1 [ 0, 1, 2, 3, 0 ]
 * ```
 */
export function delaunay(
  input: ArrayLike<number> | ({ points: ArrayLike<number> } & PointAttributes),
  options: DelaunayOptions = {},
): DelaunayMesh {
  const { pointData, pointSets } = 'points' in input ? input : ({} as PointAttributes);
  if ('points' in input) {
    requireWellFormed(standardMesh({ points: input.points, pointData, pointSets, tets: [] }));
  }
  const {
    triangulation: { mesh },
    points,
    pointMap,
    numbers,
    firsts,
  } = triangulateAll('points' in input ? input.points : input, options);
  const sets = pointSets?.map(({ name, indices }) => ({
    name,
    indices: indices.map((point) => firsts[pointMap[point]]),
  }));
  return {
    points: firsts.length < pointMap.length ? pickRows(points, 3, firsts) : points,
    tets: writeTets(mesh, numbers, mesh.tets),
    pointMap,
    ...pickPointAttributes({ pointData, pointSets: sets }, firsts),
  };
}

/**
 * The convex hull of some points, facing outward. Its flat parts keep the points that lie in them.
 *
 * @example
 * ```ts
 * import { convexHull } from '@tetkit/delaunay';
 *
 * const hull = convexHull([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.2, 0.2, 0.2]);
 * console.log(hull.triangles.length / 3); // 4
 * ```
 */
export function convexHull(points: ArrayLike<number>, options: DelaunayOptions = {}): Surface {
  const whole = new Delaunay(points, options).convexHull();
  const { indices, ...used } = compactPoints(whole, whole.triangles);
  return { points: used.points, triangles: indices };
}

/**
 * A Delaunay tetrahedralization that takes more points, and answers queries. Vertices are numbered as they first occur.
 *
 * @example
 * ```ts
 * import { Delaunay } from '@tetkit/delaunay';
 *
 * const growing = new Delaunay([0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 2]);
 * const vertex = growing.insert([0.5, 0.5, 0.5]);
 * console.log(vertex, growing.toMesh().tets.length / 4); // 4 4
 * ```
 */
export class Delaunay {
  /** For each of the first points, its vertex. */
  readonly pointMap: Int32Array;
  private readonly triangulation: Triangulation;
  private readonly points = new Growable(Float64Array);
  /** The public number of each of the triangulation's vertices. */
  private readonly numbers = new Growable(Int32Array);
  /** A vertex that stays out of the mesh, to stand for queries. */
  private readonly probe: number;
  private readonly star = new IntList();

  /** Starts from x, y, z of some points, which must span a tet. */
  constructor(points: ArrayLike<number>, options: DelaunayOptions = {}) {
    const batch = triangulateAll(points, options);
    this.triangulation = batch.triangulation;
    this.pointMap = batch.pointMap;
    this.points.append(pickRows(batch.points, 3, batch.firsts));
    this.numbers.append(batch.numbers);
    this.probe = this.triangulation.addVertex(0, 0, 0);
    this.numbers.push(-1);
  }

  /** The number of vertices. */
  get vertexCount(): number {
    return this.points.length / 3;
  }

  /** Adds a point and returns its vertex, which is an old one if that is at the same place. */
  insert(point: Vec3): number {
    const { triangulation, numbers } = this;
    const { mesh } = triangulation;
    const near = this.tetAt(point);
    const at = 3 * this.probe;
    const v = triangulation.addVertex(mesh.points[at], mesh.points[at + 1], mesh.points[at + 2]);
    const kept = triangulation.insert(v, near);
    if (kept === v) {
      numbers.push(this.vertexCount);
      this.points.push3(point[0], point[1], point[2]);
    } else {
      // The new vertex has no tet, and is the last, so it can be taken back.
      mesh.vertexCount--;
    }
    return numbers.data[kept];
  }

  /** The four vertices of a tet that holds a point; undefined outside the hull. */
  locate(point: Vec3): [number, number, number, number] | undefined {
    const t = this.tetAt(point);
    const { mesh } = this.triangulation;
    const { data } = this.numbers;
    if (!mesh.isSolid(t)) return undefined;
    const { tets } = mesh;
    return [data[tets[4 * t]], data[tets[4 * t + 1]], data[tets[4 * t + 2]], data[tets[4 * t + 3]]];
  }

  /** The vertex nearest to a point. */
  nearestVertex(point: Vec3): number {
    const t = this.tetAt(point);
    const { mesh } = this.triangulation;
    const { star } = this;
    let best = realVertexOf(mesh, t);
    let least = this.squaredDistanceTo(best);
    // In a Delaunay graph every vertex but the nearest has a nearer neighbour.
    let before = -1;
    while (before !== best) {
      before = best;
      mesh.star(best, star);
      for (let at = 0; at < 3 * star.length; at++) {
        const v = mesh.faceVertex(star.data[(at / 3) | 0], at % 3);
        const distance = v === GHOST ? Infinity : this.squaredDistanceTo(v);
        if (distance < least) {
          best = v;
          least = distance;
        }
      }
    }
    return this.numbers.data[best];
  }

  /** The triangles of the convex hull, facing outward, over all the vertices. */
  convexHull(): Surface {
    const { mesh } = this.triangulation;
    const triangles = new Growable(Int32Array);
    for (let h = 0; h < 4 * mesh.slots; h++) {
      if (mesh.tets[h] !== GHOST || mesh.tets[h & ~3] === DEAD) continue;
      for (let k = 2; k >= 0; k--) triangles.push(this.numbers.data[mesh.faceVertex(h, k)]);
    }
    return { points: this.points.data.slice(0, this.points.length), triangles: triangles.finish() };
  }

  /** A copy of the mesh as it is now. */
  toMesh(): TetMesh {
    const { mesh } = this.triangulation;
    return {
      points: this.points.data.slice(0, this.points.length),
      tets: writeTets(mesh, this.numbers.data, new Int32Array(4 * mesh.liveCount)),
    };
  }

  private squaredDistanceTo(v: number): number {
    return squaredDistanceBetween(this.triangulation.mesh.points, v, this.probe);
  }

  /** Moves the probe to a point and walks there, from the last place or from the nearest of a few vertices. */
  private tetAt([x, y, z]: Vec3): number {
    const { triangulation } = this;
    const { mesh } = triangulation;
    const { recent } = triangulation;
    mesh.moveVertex(
      this.probe,
      triangulation.scaled(x),
      triangulation.scaled(y),
      triangulation.scaled(z),
    );
    let from = recent;
    let least = this.squaredDistanceTo(realVertexOf(mesh, recent));
    // Sampling about the fourth root of the vertices balances the cost of the sample and of the walk.
    const samples = Math.sqrt(Math.sqrt(16 * mesh.vertexCount));
    const step = Math.ceil(mesh.vertexCount / samples);
    for (let v = 0; v < mesh.vertexCount; v += step) {
      if (mesh.vertexTets[v] < 0) continue;
      const distance = this.squaredDistanceTo(v);
      if (distance < least) {
        from = mesh.vertexTets[v];
        least = distance;
      }
    }
    return triangulation.visit(from, this.probe);
  }
}
