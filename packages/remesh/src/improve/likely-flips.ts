import { crossOf, EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import type { Editor, Flipper } from '@tetkit/editing';
import { FLIPPING } from './schedules.js';
import { StuckEdges } from './stuck-edges.js';

/**
 * Flips at a tet as `Flipper.improve` does, but tries only what is likely to gain. A tet of fair shape is almost only
 * ever helped by removing an edge at which its angle is wide, and which few tets share: the 3-2, 4-4 and 2-2 flips.
 * An edge that several bad tets share is tried only once.
 */
export class LikelyFlips {
  private readonly editor: Editor;
  private readonly flipper: Flipper;
  private readonly stuckEdges = new StuckEdges();
  /** The outward unit normal of the face opposite each corner. */
  private readonly normals = new Float64Array(12);

  constructor(editor: Editor, flipper: Flipper) {
    this.editor = editor;
    this.flipper = flipper;
  }

  /** Makes the first flip that raises the worst rating among the tets that it replaces. */
  improve(t: number): boolean {
    const { editor, flipper, stuckEdges } = this;
    const { tets } = editor.mesh;
    const isFair = editor.ratings[t] > FLIPPING.fair && editor.isSolid(t);
    const maxRing = isFair ? FLIPPING.fairRing : undefined;
    if (isFair) this.findNormals(t);
    stuckEdges.fit(editor.mesh.vertexCount);
    for (let e = 0; e < 6; e++) {
      if (isFair && this.cosineAt(e) > FLIPPING.wideCosine) continue;
      const a = tets[4 * t + EDGE_STARTS[e]];
      const b = tets[4 * t + EDGE_ENDS[e]];
      if (!stuckEdges.take(a, b, editor.changedAt, editor.clock)) continue;
      if (flipper.removeEdge(t, a, b, undefined, maxRing)) return true;
    }
    for (let h = 4 * t; h < 4 * t + 4 && !isFair; h++) {
      if (flipper.removeFace(h)) return true;
    }
    return false;
  }

  /** The cosine of the dihedral angle at an edge. Its faces are opposite the ends of the edge across from it. */
  private cosineAt(edge: number): number {
    const { normals } = this;
    const i = 3 * EDGE_STARTS[5 - edge];
    const j = 3 * EDGE_ENDS[5 - edge];
    return -(
      normals[i] * normals[j] +
      normals[i + 1] * normals[j + 1] +
      normals[i + 2] * normals[j + 2]
    );
  }

  private findNormals(t: number): void {
    const { normals } = this;
    const { tets, points } = this.editor.mesh;
    for (let k = 0; k < 4; k++) {
      const h = 4 * t + k;
      const size = crossOf(points, tets[h ^ 1], tets[h ^ 2], tets[h ^ 3], normals, 3 * k);
      for (let at = 3 * k; at < 3 * k + 3; at++) normals[at] /= size;
    }
  }
}
