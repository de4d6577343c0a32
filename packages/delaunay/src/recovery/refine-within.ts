import { orient, type EditableMesh, type TaskOptions } from '@tetkit/core';
import {
  checkpoint,
  circumcentre,
  crossOf,
  distanceBetween,
  enlarged,
  MinHeap,
} from '@tetkit/core/internal';
import { Cavity } from './cavity.js';

/** A tet is too large if its circumradius is over this many sizes. Edges then average about one size. */
const RADIUS_PER_SIZE = 0.75;

/** A new vertex keeps this many sizes from all others. It is under the radius, since the mesh is not quite Delaunay. */
const SPACING = 0.55;

/** A new vertex is at least this far from a wall face, in roots of twice the face's area. Nearer, their tet would be flat. */
const CLEARANCE = 0.35;

/** No new tet has a worse shape than this. Those that are only poor are left for flips and smoothing. */
const LEAST_SHAPE = 0.003;

/** Progress is reported, and an abort noticed, once in this many vertices. */
const VERTICES_PER_CHECKPOINT = 4096;

/** Options of {@link refineWithinWalls}. */
export interface WallRefinementOptions extends TaskOptions {
  /** The largest edge length wanted at a point among tets with a label. Default: no limit. */
  sizeAt?: (x: number, y: number, z: number, label: number) => number;
  /** How much longer edges may get for each unit of distance from the walls. Default: 0.5. */
  grading?: number;
  /** Whether to stop now. Default: never. */
  isLate?: () => boolean;
}

/** The mean length of the wall edges at each vertex; Infinity where there are none. */
function sizesOfWalls(mesh: EditableMesh): Float64Array {
  const sums = new Float64Array(mesh.vertexTets.length);
  const counts = new Int32Array(sums.length);
  for (let h = 0; h < 4 * mesh.slots; h++) {
    if (mesh.tags[h] === 0 || !mesh.isSolid(h >> 2)) continue;
    for (let k = 0; k < 3; k++) {
      const v = mesh.faceVertex(h, k);
      sums[v] += distanceBetween(mesh.points, v, mesh.faceVertex(h, (k + 1) % 3));
      counts[v]++;
    }
  }
  return sums.map((sum, v) => (counts[v] > 0 ? sum / counts[v] : Infinity));
}

/** The queue of tets that are too large, and the size at each vertex. */
class Refiner {
  private readonly mesh: EditableMesh;
  private readonly options: WallRefinementOptions;
  private readonly cavity: Cavity;
  private readonly queue = new MinHeap();
  private readonly vector = new Float64Array(3);
  private sizes: Float64Array;

  constructor(mesh: EditableMesh, options: WallRefinementOptions) {
    this.mesh = mesh;
    this.options = options;
    this.cavity = new Cavity(mesh);
    this.sizes = sizesOfWalls(mesh);
  }

  run(): void {
    const { mesh, queue, vector, options } = this;
    for (let t = 0; t < mesh.slots; t++) this.enqueue(t);
    while (queue.size > 0) {
      const t = queue.pop();
      // The slot may hold another tet by now.
      if (!mesh.isSolid(t) || this.radiusOf(t) !== -queue.key) continue;
      const at = 3 * mesh.tets[4 * t];
      const { points } = mesh;
      mesh.stageVertex(
        points[at] + vector[0],
        points[at + 1] + vector[1],
        points[at + 2] + vector[2],
      );
      if (!this.insert(t)) {
        mesh.stageVertex(this.centroid(t, 0), this.centroid(t, 1), this.centroid(t, 2));
        if (!this.insert(t)) continue;
      }
      if (mesh.vertexCount % VERTICES_PER_CHECKPOINT !== 0) continue;
      checkpoint(options, 'refining', mesh.liveCount / (mesh.liveCount + 6 * queue.size));
      if (options.isLate?.()) return;
    }
  }

  private centroid(t: number, axis: number): number {
    const { points, tets } = this.mesh;
    let sum = 0;
    for (let h = 4 * t; h < 4 * t + 4; h++) sum += points[3 * tets[h] + axis];
    return sum / 4;
  }

  /** Leaves the way from the tet's first vertex to its circumcentre in `vector`. */
  private radiusOf(t: number): number {
    const { points, tets } = this.mesh;
    const at = 4 * t;
    return circumcentre(points, tets[at], tets[at + 1], tets[at + 2], tets[at + 3], this.vector);
  }

  private enqueue(t: number): void {
    const { mesh, sizes } = this;
    const { tets, labels } = mesh;
    if (!mesh.isSolid(t) || labels[t] <= 0) return;
    let inverses = 0;
    for (let h = 4 * t; h < 4 * t + 4; h++) inverses += 1 / sizes[tets[h]];
    const given = this.options.sizeAt?.(
      this.centroid(t, 0),
      this.centroid(t, 1),
      this.centroid(t, 2),
      labels[t],
    );
    const radius = this.radiusOf(t);
    const isLarge = radius > RADIUS_PER_SIZE * Math.min(4 / inverses, given ?? Infinity);
    if (isLarge && radius < Infinity) this.queue.push(t, -radius);
  }

  /** Inserts the staged vertex, if it can be reached from a tet and has room. */
  private insert(from: number): boolean {
    const { mesh, cavity } = this;
    const v = mesh.vertexCount;
    const label = mesh.labels[from];
    const seed = cavity.locate(from, v, false);
    if (seed < 0 || this.isNearWall(seed, v) || !cavity.plan(seed, v, LEAST_SHAPE)) return false;
    for (let n = 1; n < cavity.tets.length; n++) {
      if (this.isNearWall(cavity.tets.data[n], v)) return false;
    }
    const size = this.sizeIfRoom(v, label);
    if (size === 0) return false;

    mesh.vertexCount++;
    if (v >= this.sizes.length) this.sizes = enlarged(this.sizes, 2 * v);
    this.sizes[v] = size;
    mesh.replace(cavity.tets, cavity.fresh);
    const { data, length } = mesh.created;
    for (let n = 0; n < length; n++) {
      mesh.labels[data[n]] = label;
      this.enqueue(data[n]);
    }
    return true;
  }

  private isNearWall(t: number, v: number): boolean {
    const { mesh } = this;
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      if (mesh.tags[h] === 0) continue;
      const a = mesh.faceVertex(h, 0);
      const b = mesh.faceVertex(h, 1);
      const c = mesh.faceVertex(h, 2);
      const twiceArea = crossOf(mesh.points, a, b, c, this.vector);
      const height = orient(mesh.points, v, a, b, c) / twiceArea;
      if (height < CLEARANCE * Math.sqrt(twiceArea)) return true;
    }
    return false;
  }

  /** The size at a new vertex, graded from those of its neighbours; 0 if one of those is too near. */
  private sizeIfRoom(v: number, label: number): number {
    const { points } = this.mesh;
    const { sizeAt, grading = 0.5 } = this.options;
    const { data, length } = this.cavity.fresh;
    let size = sizeAt?.(points[3 * v], points[3 * v + 1], points[3 * v + 2], label) ?? Infinity;
    let nearest = Infinity;
    for (let at = 0; at < length; at++) {
      if (data[at] === v) continue;
      const distance = distanceBetween(points, v, data[at]);
      nearest = Math.min(nearest, distance);
      size = Math.min(size, this.sizes[data[at]] + grading * distance);
    }
    // Under a steep grading the size outgrows the distance, which must not keep the vertex out.
    return nearest > (SPACING * size) / (1 + SPACING * grading) ? size : 0;
  }
}

/**
 * Delaunay refinement that leaves every wall as it is. Tets with a label above 0 get vertices at their circumcentres,
 * largest first, until their sizes grade from those of the walls' faces. The mesh must be tagged, with a wall between any two labels.
 */
export function refineWithinWalls(mesh: EditableMesh, options: WallRefinementOptions = {}): void {
  new Refiner(mesh, options).run();
}
