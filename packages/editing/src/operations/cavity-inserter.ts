import { IntList } from '@tetkit/core';
import { EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import { VertexKind } from '../constraints/constraints.js';
import type { Editor } from '../editor.js';
import { Edit } from './edit.js';
import { entryHas } from './link-condition.js';
import type { Proposal } from './proposal.js';

/** The most tets in a cavity. A good vertex has about 25, so this is only reached in a tangle of slivers. */
const MAX_CAVITY = 96;

/** Growth stops after this many tets in a row that bring no better result. More finds a few more gains, for time in proportion. */
const PATIENCE = 14;

/**
 * Inserts an inner vertex in place of a cavity that is chosen for quality (after Klingner and Shewchuk 2007).
 * The cavity grows from a bad tet through whichever face would make the worst new tet, and the best size that it had on the way is taken.
 *
 * @example
 * ```ts
 * import { CavityInserter, Editor, openMesh, TetShape } from '@tetkit/editing';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const editor = new Editor({ ...openMesh(mesh), metric: new TetShape() });
 * const vertex = new CavityInserter(editor).insert(0, Float64Array.of(0.2, 0.2, 0.2), 0.1);
 * console.log(vertex, editor.solidCount); // 4 4
 * ```
 */
export class CavityInserter {
  private readonly editor: Editor;
  private readonly edit: Edit;
  /** The half-faces that bound the cavity, and the rating of the tet that each would make with the new vertex. */
  private readonly rim = new IntList();
  private readonly rimRatings = new Float64Array(4 * MAX_CAVITY + 4);

  constructor(editor: Editor) {
    this.editor = editor;
    this.edit = new Edit(editor, true);
  }

  /** Proposes a vertex at a point, if some cavity round tet `t` gives tets rated above `bound`. The point need not be in that tet. */
  propose(t: number, point: Float64Array, bound = 0): Proposal | undefined {
    const { edit } = this;
    edit.start();
    const v = edit.addVertex(point, VertexKind.inner);
    const rating = this.growCavity(t, v, bound);
    if (edit.cavity.length === 0) return undefined;
    this.fillCavity(v, this.editor.mesh.labels[t]);
    return this.losesHeldVertex() || this.losesCrease() ? undefined : edit.rated(rating);
  }

  /** Makes that insertion if it can. Returns the new vertex, or -1. */
  insert(t: number, point: Float64Array, bound = 0): number {
    return this.propose(t, point, bound)?.commit(bound) ? this.editor.mesh.vertexCount - 1 : -1;
  }

  /** Leaves the best cavity in the edit, or none if none is above `bound`. Returns its rating. */
  private growCavity(seed: number, v: number, bound: number): number {
    const { rim, rimRatings } = this;
    const { cavity } = this.edit;
    const { tags, opposite } = this.editor.mesh;
    let bestRating = bound;
    let bestSize = 0;
    // Progress counts even below the bound, and always while the point cannot see the whole rim.
    let progress = -Infinity;
    let sizeAtProgress = 0;
    rim.length = 0;
    let next = seed;
    while (this.absorb(next, v)) {
      const worst = this.worstOnRim();
      const rating = rimRatings[worst];
      if (rating > bestRating) {
        bestRating = rating;
        bestSize = cavity.length;
      }
      if (rating > progress || progress <= 0) {
        progress = rating;
        sizeAtProgress = cavity.length;
      }
      const isWall = tags[rim.data[worst]] !== 0;
      if (isWall || cavity.length >= Math.min(MAX_CAVITY, sizeAtProgress + PATIENCE)) break;
      next = opposite[rim.data[worst]] >> 2;
    }
    cavity.length = bestSize;
    return bestRating;
  }

  private worstOnRim(): number {
    const { rim, rimRatings } = this;
    let worst = 0;
    for (let n = 1; n < rim.length; n++) {
      if (rimRatings[n] < rimRatings[worst]) worst = n;
    }
    return worst;
  }

  /** Adds a tet to the cavity, and brings the rim up to date. False if the cavity would then enclose a wall. */
  private absorb(t: number, v: number): boolean {
    const { editor, rim, rimRatings } = this;
    const { mesh } = editor;
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      const shared = rim.indexOf(mesh.opposite[h]);
      if (shared < 0) {
        const a = mesh.faceVertex(h, 0);
        const b = mesh.faceVertex(h, 1);
        const c = mesh.faceVertex(h, 2);
        rimRatings[rim.length] = editor.rate(v, a, b, c, mesh.labels[t]);
        rim.push(h);
        continue;
      }
      if (mesh.tags[h] !== 0) return false;
      rim.length--;
      rim.data[shared] = rim.data[rim.length];
      rimRatings[shared] = rimRatings[rim.length];
    }
    this.edit.cavity.push(t);
    return true;
  }

  /** Joins the new vertex to each face that bounds the cavity. */
  private fillCavity(v: number, label: number): void {
    const { edit } = this;
    const { cavity } = edit;
    const { mesh } = this.editor;
    for (let n = 0; n < cavity.length; n++) {
      const t = cavity.data[n];
      for (let h = 4 * t; h < 4 * t + 4; h++) {
        if (cavity.indexOf(mesh.opposite[h] >> 2) >= 0) continue;
        edit.addTet(v, mesh.faceVertex(h, 0), mesh.faceVertex(h, 1), mesh.faceVertex(h, 2), label);
      }
    }
  }

  /** A vertex inside the cavity would vanish, which only a free one may. */
  private losesHeldVertex(): boolean {
    const { cavity, fresh } = this.edit;
    const { constraints, mesh } = this.editor;
    for (let n = 0; n < cavity.length; n++) {
      for (let k = 0; k < 4; k++) {
        const v = mesh.tets[4 * cavity.data[n] + k];
        if (constraints.kinds[v] > VertexKind.inner && fresh.indexOf(v) < 0) return true;
      }
    }
    return false;
  }

  /** So would a crease that is in no wall. */
  private losesCrease(): boolean {
    const { cavity } = this.edit;
    const { constraints, mesh } = this.editor;
    for (let n = 0; n < cavity.length; n++) {
      for (let e = 0; e < 6; e++) {
        const a = mesh.tets[4 * cavity.data[n] + EDGE_STARTS[e]];
        const b = mesh.tets[4 * cavity.data[n] + EDGE_ENDS[e]];
        if (constraints.creaseOf(a, b) > 0 && !this.isOnRim(a, b)) return true;
      }
    }
    return false;
  }

  private isOnRim(a: number, b: number): boolean {
    const { data, length } = this.edit.fresh;
    for (let face = 1; face < length; face += 4) {
      if (entryHas(data, face, a) && entryHas(data, face, b)) return true;
    }
    return false;
  }
}
