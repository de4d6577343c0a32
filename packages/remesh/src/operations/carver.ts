import { IntList } from '@tetkit/core/internal';
import { INNER, type Workpiece } from '@tetkit/smoothing/internal';
import { Edit } from './edit.js';

const MAX_CAVITY = 96;
/** Growth stops after this many tets in a row that bring no better cone. */
const PATIENCE = 14;

/**
 * Inserts an inner vertex in place of a cavity that is chosen for quality (after Klingner and Shewchuk
 * 2007). The cavity grows from a bad tet through whichever face would make the worst new tet.
 */
export class Carver {
  private readonly work: Workpiece;
  private readonly edit: Edit;
  /** The half-faces that bound the cavity, and the rating of the tet that each would make. */
  private readonly rim = new IntList();
  private readonly ratings = new Float64Array(4 * MAX_CAVITY + 4);

  constructor(work: Workpiece) {
    this.work = work;
    this.edit = new Edit(work);
  }

  /** Returns the vertex, or -1 if no cavity round tet `t` gives tets rated above `bound`. The point need not be in that tet. */
  insert(t: number, point: Float64Array, bound: number): number {
    const { work, edit, rim, ratings } = this;
    const { cavity } = edit;
    const v = work.addVertex(point, INNER);
    const { mesh } = work;
    let best = bound;
    let bestSize = 0;
    let seenAt = 0;
    let nearest = -Infinity;
    edit.clear();
    rim.length = 0;
    for (let next = t; next >= 0 && this.absorb(next, v);) {
      let worst = 0;
      for (let n = 1; n < rim.length; n++) if (ratings[n] < ratings[worst]) worst = n;
      if (ratings[worst] > best) {
        best = ratings[worst];
        bestSize = cavity.length;
      }
      if (ratings[worst] > nearest || nearest <= 0) {
        nearest = ratings[worst];
        seenAt = cavity.length;
      }
      next =
        mesh.tags[rim.data[worst]] === 0 && cavity.length < Math.min(MAX_CAVITY, seenAt + PATIENCE)
          ? mesh.opposite[rim.data[worst]] >> 2
          : -1;
    }
    cavity.length = bestSize;
    for (let n = 0; n < bestSize; n++) {
      for (let h = 4 * cavity.data[n], end = h + 4; h < end; h++) {
        if (cavity.indexOf(mesh.opposite[h] >> 2) < 0) {
          edit.add(
            v,
            mesh.faceVertex(h, 0),
            mesh.faceVertex(h, 1),
            mesh.faceVertex(h, 2),
            mesh.labels[t],
          );
        }
      }
    }
    if (bestSize === 0 || this.losesFixedVertex()) {
      mesh.vertexCount--;
      return -1;
    }
    edit.apply();
    return v;
  }

  /** False if the tet would enclose a wall. */
  private absorb(t: number, v: number): boolean {
    const { work, rim, ratings } = this;
    const { mesh } = work;
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      const shared = rim.indexOf(mesh.opposite[h]);
      if (shared >= 0 && mesh.tags[h] !== 0) return false;
      if (shared >= 0) {
        rim.data[shared] = rim.data[--rim.length];
        ratings[shared] = ratings[rim.length];
      } else {
        ratings[rim.length] = work.rate(
          v,
          mesh.faceVertex(h, 0),
          mesh.faceVertex(h, 1),
          mesh.faceVertex(h, 2),
          mesh.labels[t],
        );
        rim.push(h);
      }
    }
    this.edit.cavity.push(t);
    return true;
  }

  private losesFixedVertex(): boolean {
    const { cavity, fresh } = this.edit;
    const { kinds, mesh } = this.work;
    for (let n = 0; n < 4 * cavity.length; n++) {
      const v = mesh.tets[4 * cavity.data[n >> 2] + (n & 3)];
      if (kinds[v] > INNER && fresh.indexOf(v) < 0) return true;
    }
    return false;
  }
}
