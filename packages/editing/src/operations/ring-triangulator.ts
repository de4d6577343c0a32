import { IntList } from '@tetkit/core';
import type { Editor } from '../editor.js';
import type { Edit } from './edit.js';

/** Edges with more tets than this are not removed. The search takes cubic time, and such rings almost never have a better triangulation. */
export const MAX_RING = 12;

/** The width of the tables. A run of apexes may go past the end of the ring, which is therefore listed twice. */
const WIDTH = 2 * MAX_RING;

/** Says whether a flip may make an edge, in tets with a label. */
type EdgeFilter = (p: number, q: number, label: number) => boolean;

/**
 * Finds the best tets that can replace those round an edge from a to b. Each triangle of a triangulation of the
 * ring gives one tet with a and one with b. Klincsek's dynamic programme finds the triangulation whose worst tet is best.
 */
export class RingTriangulator {
  /** The half-faces at the edge, in order round it. Face n has apex n, and its tet has apex n + 1 too. */
  readonly faces = new IntList();
  /** The vertices of the ring, twice over. */
  readonly apexes = new IntList();
  private readonly editor: Editor;
  private readonly allowsEdge: EdgeFilter;
  private a = -1;
  private b = -1;
  /** For the chord from apex i to apex j: the best worst rating over the apexes between them, and the apex that gives it. */
  private readonly best = new Float64Array(WIDTH * WIDTH);
  private readonly choice = new Int32Array(WIDTH * WIDTH);

  constructor(editor: Editor, allowsEdge: EdgeFilter) {
    this.editor = editor;
    this.allowsEdge = allowsEdge;
  }

  /** Gathers the ring of an edge of tet `t`, and returns its number of tets. */
  load(t: number, a: number, b: number): number {
    const { faces, apexes } = this;
    this.a = a;
    this.b = b;
    this.editor.mesh.ring(t, a, b, faces, apexes);
    for (let n = 0; n < faces.length; n++) apexes.push(apexes.data[n]);
    return faces.length;
  }

  /**
   * Adds to an edit the best tets over the apexes from `from` to `to`, and returns their worst rating.
   * If none are all above `bound`, it adds nothing and returns -Infinity.
   */
  triangulate(from: number, to: number, label: number, bound: number, edit: Edit): number {
    if (to === from + 1) return Infinity;
    const apexes = this.apexes.data;
    for (let i = to - 2; i >= from; i--) {
      for (let j = i + 2; j <= to; j++) {
        const rating = this.chooseApex(i, j, label, bound);
        // The chord that spans the whole ring is an edge of the mesh already.
        const isOldEdge = j - i === this.faces.length - 1;
        const isUsable =
          rating > bound && (isOldEdge || this.allowsEdge(apexes[i], apexes[j], label));
        this.best[WIDTH * i + j] = isUsable ? rating : -Infinity;
      }
    }
    const worst = this.best[WIDTH * from + to];
    if (worst > bound) this.addTets(from, to, label, edit);
    return worst;
  }

  /** Chooses the third corner of the triangle on the chord from i to j. Returns the worst rating with it, or `bound` if none is above that. */
  private chooseApex(i: number, j: number, label: number, bound: number): number {
    const { best, editor, a, b } = this;
    const apexes = this.apexes.data;
    let found = bound;
    for (let k = i + 1; k < j; k++) {
      const left = k > i + 1 ? best[WIDTH * i + k] : Infinity;
      const right = j > k + 1 ? best[WIDTH * k + j] : Infinity;
      // Rating a tet is what costs, so each is rated only while this apex can still win.
      let worst = Math.min(left, right);
      if (!(worst > found)) continue;
      worst = Math.min(worst, editor.rate(a, apexes[i], apexes[k], apexes[j], label));
      if (!(worst > found)) continue;
      worst = Math.min(worst, editor.rate(b, apexes[i], apexes[j], apexes[k], label));
      if (!(worst > found)) continue;
      found = worst;
      this.choice[WIDTH * i + j] = k;
    }
    return found;
  }

  private addTets(i: number, j: number, label: number, edit: Edit): void {
    if (j === i + 1) return;
    const k = this.choice[WIDTH * i + j];
    const apexes = this.apexes.data;
    edit.addTet(this.a, apexes[i], apexes[k], apexes[j], label);
    edit.addTet(this.b, apexes[i], apexes[j], apexes[k], label);
    this.addTets(i, k, label, edit);
    this.addTets(k, j, label, edit);
  }
}
