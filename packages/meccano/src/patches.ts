import { TetkitError, type Surface } from '@tetkit/core';
import {
  distanceBetween,
  EdgeTable,
  findEdges,
  groupBy,
  MinHeap,
  nextSide,
  squaredDistanceBetween,
  squaredDistanceToTriangle,
  UnionFind,
  type Groups,
} from '@tetkit/core/internal';
import { sidesOf, type Frame } from './frame.js';
import { subdivide } from './surfaces.js';

/** The image of an edge of the meccano. */
export interface Path {
  /** The corner of the meccano at which the edge starts. */
  from: number;
  /** The corner at which it ends. */
  to: number;
  /** The vertices of the surface along it. */
  vertices: number[];
}

/** A surface cut along the edges of a meccano. */
export interface Atlas extends Surface {
  /** The face of the meccano that each triangle goes to. */
  patches: Int32Array;
  paths: Path[];
}

/** A corner's vertex has at least this many edges, since up to six paths must leave it. */
const CORNER_VALENCE = 6;
/** A step beside another path or corner costs this many times as much. It is high, so that paths go far round to leave room for later ones. */
const CROWDING = 30;
/** What it costs a path to stray from its edge: at half the edge's length away, a step counts double. */
const STRAYING = 4;

function mismatch(reason: string): TetkitError {
  return new TetkitError(
    'bad-option',
    `the surface cannot be cut into patches that meet as the meccano's faces do: ${reason}; give cuboids that follow its shape`,
  );
}

/** Draws the corners and edges of a meccano on a surface. What is drawn takes its vertices, so that nothing later can cross it. */
class Router {
  private readonly surface: Surface;
  private readonly vertexCount: number;
  /** The surface's points, then the places of the meccano's corners. */
  private readonly points: Float64Array;
  private readonly sidesFrom: Groups;
  private readonly taken: Uint8Array;
  private readonly vertexOfCorner: number[] = [];

  constructor(surface: Surface, places: Float64Array) {
    this.surface = surface;
    this.vertexCount = surface.points.length / 3;
    this.points = new Float64Array(surface.points.length + places.length);
    this.points.set(surface.points);
    this.points.set(places, surface.points.length);
    this.sidesFrom = groupBy(surface.triangles, this.vertexCount);
    this.taken = new Uint8Array(this.vertexCount);
  }

  /** Puts a corner at the nearest vertex that has room round it. */
  placeCorner(corner: number): void {
    let nearest = -1;
    let least = Infinity;
    for (let v = 0; v < this.vertexCount; v++) {
      const squared = squaredDistanceBetween(this.points, v, this.vertexCount + corner);
      const isNearer = nearest < 0 || squared < least;
      if (isNearer && this.hasRoomForCorner(v)) {
        nearest = v;
        least = squared;
      }
    }
    if (nearest < 0) throw mismatch('it has too few vertices');
    this.vertexOfCorner[corner] = nearest;
    this.taken[nearest] = 1;
  }

  /** Draws the edge between two corners that have been placed. */
  drawPath(from: number, to: number): Path {
    const first = this.vertexOfCorner[from];
    const previous = this.search(from, to);
    const vertices = [this.vertexOfCorner[to]];
    let v = vertices[0];
    while (v !== first) {
      v = previous[v];
      vertices.push(v);
      this.taken[v] = 1;
    }
    return { from, to, vertices: vertices.reverse() };
  }

  /** Dijkstra's search for the cheapest way between two corners over free vertices. Returns the vertex before each on that way. */
  private search(from: number, to: number): Int32Array {
    const first = this.vertexOfCorner[from];
    const last = this.vertexOfCorner[to];
    // Paths must crowd where they meet, or they would leave a corner in the wrong order.
    const nextToEnds = [...this.neighboursOf(first), ...this.neighboursOf(last)];
    const nearEnds = new Set(nextToEnds.flatMap((v) => this.neighboursOf(v)));
    const costs = new Float64Array(this.vertexCount).fill(Infinity);
    const previous = new Int32Array(this.vertexCount);
    const queue = new MinHeap();
    costs[first] = 0;
    queue.push(first, 0);
    while (queue.size > 0) {
      const v = queue.pop();
      if (v === last) break;
      const isStale = queue.key > costs[v];
      if (isStale) continue;
      for (const w of this.neighboursOf(v)) {
        if (this.taken[w] === 1 && w !== last) continue;
        const crowding = !nearEnds.has(w) && this.isBesideTaken(w) ? CROWDING : 1;
        const length = distanceBetween(this.points, v, w);
        const cost = costs[v] + crowding * length * this.strayingFactor(w, from, to);
        if (cost >= costs[w]) continue;
        costs[w] = cost;
        previous[w] = v;
        queue.push(w, cost);
      }
    }
    if (costs[last] === Infinity) throw mismatch('the path of one edge is cut off by others');
    return previous;
  }

  /** 1 on the segment between two corners, and more with the square of a vertex's distance from it. */
  private strayingFactor(v: number, from: number, to: number): number {
    const { points } = this;
    const a = this.vertexCount + from;
    const b = this.vertexCount + to;
    const squaredGap = squaredDistanceToTriangle(points, 3 * a, 3 * b, 3 * b, points, 3 * v);
    return 1 + (STRAYING * squaredGap) / squaredDistanceBetween(points, a, b);
  }

  private neighboursOf(v: number): number[] {
    const { starts, members } = this.sidesFrom;
    const sides = members.subarray(starts[v], starts[v + 1]);
    return Array.from(sides, (side) => this.surface.triangles[nextSide(side)]);
  }

  private isBesideTaken(v: number): boolean {
    return this.neighboursOf(v).some((other) => this.taken[other] === 1);
  }

  private hasRoomForCorner(v: number): boolean {
    if (this.taken[v] === 1 || this.isBesideTaken(v)) return false;
    return this.neighboursOf(v).length >= CORNER_VALENCE;
  }
}

/** For each side of a triangle that is on a path, the face of the meccano to its left; -1 for other sides. */
function facesAlongPaths(triangles: Int32Array, paths: Path[], faces: number[][]): Int32Array {
  const faceLeftOf = (from: number, to: number): number =>
    faces.findIndex((face) => sidesOf(face).some((side) => side.from === from && side.to === to));
  const cuts = new EdgeTable();
  const steps: { start: number; left: number; right: number }[] = [];
  for (const { from, to, vertices } of paths) {
    const left = faceLeftOf(from, to);
    const right = faceLeftOf(to, from);
    for (let n = 1; n < vertices.length; n++) {
      const cut = cuts.add(vertices[n - 1], vertices[n]);
      steps[cut] = { start: vertices[n - 1], left, right };
    }
  }
  return triangles.map((v, side) => {
    const cut = cuts.find(v, triangles[nextSide(side)]);
    if (cut < 0) return -1;
    const { start, left, right } = steps[cut];
    return v === start ? left : right;
  });
}

/** The face of the meccano for each triangle. The paths cut the surface into regions, and all round a region must agree on its face. */
function assignFaces(triangles: Int32Array, paths: Path[], faces: number[][]): Int32Array {
  const faceAlong = facesAlongPaths(triangles, paths, faces);
  const triangleOf = (side: number): number => Math.floor(side / 3);

  const { edgeOf, starts, members } = findEdges(triangles);
  const regions = new UnionFind(triangles.length / 3);
  for (let side = 0; side < triangles.length; side++) {
    const firstOnEdge = members[starts[edgeOf[side]]];
    if (faceAlong[side] < 0) regions.join(triangleOf(side), triangleOf(firstOnEdge));
  }

  const faceOfRegion = new Int32Array(triangles.length / 3).fill(-1);
  for (let side = 0; side < triangles.length; side++) {
    if (faceAlong[side] < 0) continue;
    const region = regions.find(triangleOf(side));
    if (faceOfRegion[region] >= 0 && faceOfRegion[region] !== faceAlong[side]) {
      throw mismatch('the paths leave a corner in the wrong order');
    }
    faceOfRegion[region] = faceAlong[side];
  }
  return faceOfRegion.map((_, t) => faceOfRegion[regions.find(t)]);
}

/** Subdividing puts a free vertex on every edge that joins two points of a patch's rim, so that no part of it is mapped flat. */
function subdivideAtlas(atlas: Atlas): Atlas {
  const { surface, midpointOf } = subdivide(atlas);
  const patches = new Int32Array(4 * atlas.patches.length).map((_, t) => atlas.patches[t >> 2]);
  const paths = atlas.paths.map(({ from, to, vertices }) => {
    const finer = [vertices[0]];
    for (let n = 1; n < vertices.length; n++) {
      finer.push(midpointOf(vertices[n - 1], vertices[n]), vertices[n]);
    }
    return { from, to, vertices: finer };
  });
  return { ...surface, patches, paths };
}

/**
 * Cuts a surface into a patch for each face of a meccano (Escobar et al. 2009, section 1). Each corner goes to the nearest
 * vertex, and each edge to a path that keeps near it and clear of the others. `places` are where the frame's points are by the surface.
 */
export function cutIntoPatches(surface: Surface, { faces }: Frame, places: Float64Array): Atlas {
  const router = new Router(surface, places);
  for (const corner of new Set(faces.flat())) router.placeCorner(corner);
  const paths: Path[] = [];
  for (const { from, to } of faces.flatMap(sidesOf)) {
    // Each edge is a side of two faces, once in each direction.
    if (from < to) paths.push(router.drawPath(from, to));
  }
  const { points, triangles } = surface;
  const patches = assignFaces(triangles, paths, faces);
  return subdivideAtlas({ points, triangles, patches, paths });
}
