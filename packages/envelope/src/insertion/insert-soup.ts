import { IntList, TetkitError, type EditableMesh } from '@tetkit/core';
import { checkpoint, squaredDistanceToTriangle } from '@tetkit/core/internal';
import { Collapser, Turns, type CollapseFilter, type Editor } from '@tetkit/editing';
import { Sweeps, Toolbox } from '@tetkit/remesh/internal';
import { trianglesWithin, type Bvh } from '@tetkit/surface';
import type { Job } from '../soup/job.js';
import { EdgeTracer } from './edge-tracer.js';
import type { ExactVertices } from './exact.js';
import { Inserter } from './inserter.js';

/** The effort and thresholds of insertion. The values were found by trial on real models. */
const INSERTING = {
  /** Tets below this rating have no room for a rounded cut. They are flipped away first, and pruning makes none. */
  sliver: 1e-4,
  /** The passes of those flips. One flip may open the way for another, but seldom more than twice. */
  flipPasses: 3,
  /** Older vertices get another turn at being pruned when the mesh has grown by this factor. So the turns add up to a few passes in all. */
  growth: 1.25,
  /** Insertion gives up at this many times the limit on tets. Most of those are filler and debris, which will go. */
  overshoot: 3,
  /** Progress is reported, and an abort noticed, once in this many triangles. */
  trianglesPerCheckpoint: 1000,
} as const;

/** Takes out vertices that cuts have added. Each would make later triangles cut more, without end. */
class Pruner {
  private readonly editor: Editor;
  private readonly collapser: Collapser;
  private readonly bvh: Bvh;
  private readonly snap: number;
  /** The triangles of the soup that the present vertex lies on, by their places in the hierarchy. */
  private readonly holders = new IntList();
  private readonly turns = new Turns();

  constructor(editor: Editor, bvh: Bvh, snap: number) {
    this.editor = editor;
    this.collapser = new Collapser(editor);
    this.bvh = bvh;
    this.snap = snap;
  }

  /** Tries each vertex from `first` on, the newest first. */
  pruneFrom(first: number): void {
    const { editor } = this;
    const { mesh } = editor;
    for (let v = mesh.vertexCount - 1; v >= first; v--) {
      if (mesh.vertexTets[v] < 0 || !this.turns.take(v, editor.changedAt[v], editor.clock)) {
        continue;
      }
      trianglesWithin(this.bvh, mesh.points, 3 * v, this.snap, this.holders);
      this.collapser.removeIfBetter(v, this.keepsCover, INSERTING.sliver);
    }
  }

  /** A vertex may go into a neighbour that lies on all the triangles that it does, for then those stay covered. */
  private readonly keepsCover: CollapseFilter = (_, target) => {
    const { holders, snap } = this;
    const { corners } = this.bvh;
    const { points } = this.editor.mesh;
    for (let n = 0; n < holders.length; n++) {
      const at = 9 * holders.data[n];
      const squared = squaredDistanceToTriangle(corners, at, at + 3, at + 6, points, 3 * target);
      if (squared > snap * snap) return false;
    }
    return true;
  };
}

function hasFace(mesh: EditableMesh, [a, b, c]: Int32Array, tets: IntList): boolean {
  mesh.star(a, tets);
  for (let n = 0; n < tets.length; n++) tets.data[n] >>= 2;
  return mesh.findFace(tets, a, b, c) >= 0;
}

/** Changes a mesh until none of its tets crosses any of some triangles on its vertices. `bvh` is theirs, and has their rims too, which must stay chains of edges. Returns false if fixed faces were in the way. */
export function insertSoup(
  { options, snap, maxTets }: Job,
  editor: Editor,
  triangles: Int32Array,
  bvh: Bvh,
  exact: ExactVertices,
): boolean {
  const { mesh } = editor;
  const count = triangles.length / 3;
  const firstCut = mesh.vertexCount;
  const scratch = new IntList();
  const tracer = new EdgeTracer(editor, snap);
  const inserter = new Inserter(editor, exact, snap);
  const pruner = new Pruner(editor, bvh, snap);
  const sweeps = new Sweeps(new Toolbox(editor));
  for (let pass = 0; pass < INSERTING.flipPasses; pass++) sweeps.flip(INSERTING.sliver);

  let sizeWhenPruned = mesh.liveCount;
  for (let t = 0; t < count; t++) {
    if (t % INSERTING.trianglesPerCheckpoint === 0) checkpoint(options, 'inserting', t / count);
    const triangle = triangles.subarray(3 * t, 3 * t + 3);
    if (hasFace(mesh, triangle, scratch)) continue;

    // Its sides go in first, so that the cut by its plane need not reach beyond them.
    const firstOwnCut = mesh.vertexCount;
    for (let k = 0; k < 3; k++) tracer.trace(triangle[k], triangle[(k + 1) % 3]);
    inserter.insert(triangle);
    if (inserter.wasBlocked) return false;
    pruner.pruneFrom(firstOwnCut);

    if (mesh.liveCount < INSERTING.growth * sizeWhenPruned) continue;
    pruner.pruneFrom(firstCut);
    sizeWhenPruned = mesh.liveCount;
    if (sizeWhenPruned > INSERTING.overshoot * maxTets) {
      throw new TetkitError(
        'limit-exceeded',
        'the surface crosses itself too often for the limit on tets; use a larger epsilon, or raise the limit',
      );
    }
  }
  pruner.pruneFrom(firstCut);

  // Pruning can uncover a triangle whose sides could not be traced. This pass only subdivides, so it settles all.
  for (let t = 0; t < count; t++) {
    const triangle = triangles.subarray(3 * t, 3 * t + 3);
    if (!hasFace(mesh, triangle, scratch)) inserter.insert(triangle);
  }
  return !inserter.wasBlocked;
}
