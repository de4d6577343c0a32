import { TetkitError } from '@tetkit/core';
import {
  checkpoint,
  IntList,
  squaredDistanceToTriangle,
  type EditableMesh,
} from '@tetkit/core/internal';
import { Stamps, Sweeps, type Toolbox } from '@tetkit/remesh/internal';
import { trianglesWithin, type Bvh } from '@tetkit/surface';
import type { Job } from '../soup/job.js';
import { EdgeTracer } from './edge-tracer.js';
import type { ExactVertices } from './exact.js';
import { Inserter } from './inserter.js';

/** Delaunay slivers below this rating have no room for a rounded cut. */
const SLIVER = 1e-4;
/** Older vertices get another turn at being pruned when the mesh has grown by this factor. */
const GROWTH = 1.25;

/** Takes out vertices that cuts have added. Each would make later triangles cut more, without end. */
class Pruner {
  private readonly tools: Toolbox;
  private readonly bvh: Bvh;
  private readonly snap: number;
  private readonly holders = new IntList();
  private readonly tried = new Stamps();

  constructor(tools: Toolbox, bvh: Bvh, snap: number) {
    this.tools = tools;
    this.bvh = bvh;
    this.snap = snap;
  }

  /** A vertex may go into a neighbour that lies on all the triangles that it does, for then those stay covered. */
  pruneFrom(first: number): void {
    const { work, collapser } = this.tools;
    const { mesh } = work;
    const { holders, bvh, snap } = this;
    const suits = (b: number): boolean => {
      for (let n = 0; n < holders.length; n++) {
        if (
          squaredDistanceToTriangle(
            bvh.corners,
            9 * holders.data[n],
            9 * holders.data[n] + 3,
            9 * holders.data[n] + 6,
            mesh.points,
            3 * b,
          ) >
          snap * snap
        ) {
          return false;
        }
      }
      return true;
    };
    for (let v = mesh.vertexCount - 1; v >= first; v--) {
      if (mesh.vertexTets[v] < 0 || !this.tried.takeTurn(v, work.changedAt[v], work.clock)) {
        continue;
      }
      trianglesWithin(bvh, mesh.points, 3 * v, snap, holders);
      collapser.remove(v, undefined, suits, SLIVER);
    }
  }
}

/** Changes a mesh until none of its tets crosses any of some triangles on its vertices. `bvh` is theirs. */
export function insertSoup(
  { options, snap, maxTets }: Job,
  tools: Toolbox,
  triangles: Int32Array,
  bvh: Bvh,
  exact: ExactVertices,
): void {
  const { work } = tools;
  const { mesh } = work;
  const first = mesh.vertexCount;
  const star = new IntList();
  const sweeps = new Sweeps(tools);
  const tracer = new EdgeTracer(work, snap);
  const inserter = new Inserter(work, exact, snap);
  const pruner = new Pruner(tools, bvh, snap);
  for (let pass = 0; pass < 3; pass++) sweeps.flip(SLIVER);
  for (let at = 0, pruned = mesh.liveCount; at < triangles.length; at += 3) {
    if (at % 3000 === 0) checkpoint(options, 'inserting', at / triangles.length);
    const triangle = triangles.subarray(at, at + 3);
    const before = mesh.vertexCount;
    if (hasFace(mesh, triangle, star)) continue;
    for (let k = 0; k < 3; k++) tracer.trace(triangle[k], triangle[(k + 1) % 3]);
    inserter.insert(triangle);
    pruner.pruneFrom(before);
    if (mesh.liveCount < GROWTH * pruned) continue;
    pruner.pruneFrom(first);
    pruned = mesh.liveCount;
    if (pruned > 3 * maxTets) {
      throw new TetkitError(
        'limit-exceeded',
        'the surface crosses itself too often for the limit on tets; use a larger epsilon, or raise the limit',
      );
    }
  }
  pruner.pruneFrom(first);
  // Pruning can uncover a triangle whose sides could not be traced. This pass only subdivides, so it settles all.
  for (let at = 0; at < triangles.length; at += 3) {
    if (!hasFace(mesh, triangles.subarray(at, at + 3), star)) {
      inserter.insert(triangles.subarray(at, at + 3));
    }
  }
}

function hasFace(mesh: EditableMesh, [a, b, c]: Int32Array, star: IntList): boolean {
  mesh.star(a, star);
  for (let n = 0; n < star.length; n++) star.data[n] >>= 2;
  return mesh.findFace(star, a, b, c) >= 0;
}
