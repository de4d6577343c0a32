import { boundaryFaces, type TetMesh } from '@tetkit/core';
import { compact, enlarged, IntList, pickRows } from '@tetkit/core/internal';
import type { OpenMesh } from '@tetkit/editing';
import type { Draft } from '@tetkit/fields/internal';
import type { Border } from './border.js';

/** The patch of the faces at which a part is cut from the rest. */
export const RIM = 1;
/** The patches of the image's six sides start at this number. */
export const FIRST_SIDE = 2;

/** Some tets of a draft as a mesh of their own. */
export interface Part {
  mesh: TetMesh & { materials: Int32Array; boundary: { patches: Int32Array } };
  /** The draft's number of each tet, in rising order. */
  tets: Int32Array;
  /** The draft's number of each point. */
  points: Int32Array;
}

/** An array with another length, in the same memory if that has room. */
function resized(values: Int32Array, length: number): Int32Array {
  const { buffer, byteOffset } = values;
  if (byteOffset + 4 * length <= buffer.byteLength) {
    return new Int32Array(buffer, byteOffset, length);
  }
  const longer = new Int32Array(length);
  longer.set(values);
  return longer;
}

/**
 * Cuts parts out of a draft, and puts them back when they have been edited. The draft changes in place, since
 * copying millions of tets would take longer than editing a few thousand.
 */
export class DraftParts {
  private readonly draft: Draft;
  /** For each point, one more than its number in the part that is being cut out; all 0 between calls. */
  private numbers: Int32Array;
  /** 1 for each point that a tet has had. The others, which snapping has left, are given to new vertices. */
  private isUsed: Uint8Array;
  /** No point before this one is unused. */
  private firstUnused = 0;

  constructor(draft: Draft) {
    const { tets } = draft;
    const isUsed = new Uint8Array(draft.onWalls.length);
    for (let h = 0; h < tets.length; h++) isUsed[tets[h]] = 1;
    this.draft = draft;
    this.isUsed = isUsed;
    this.numbers = new Int32Array(isUsed.length);
  }

  /** Copies some tets, and lists their outer faces as the rim, but for those on a `border` that is given. */
  cutOut(chosen: Int32Array, border?: Border): Part {
    const { draft, numbers } = this;
    const used = new IntList();
    const tets = pickRows(draft.tets, 4, chosen);
    for (let h = 0; h < tets.length; h++) {
      if (numbers[tets[h]] === 0) {
        used.push(tets[h]);
        numbers[tets[h]] = used.length;
      }
      tets[h] = numbers[tets[h]] - 1;
    }
    const parents = used.data.subarray(0, used.length);
    for (const p of parents) numbers[p] = 0;
    const points = pickRows(draft.points, 3, parents);
    const triangles = boundaryFaces({ points, tets }).faces.cells;
    const patches = new Int32Array(triangles.length / 3).map((_, n) => {
      const side = border?.sideOf(points, triangles, 3 * n) ?? -1;
      return side < 0 ? RIM : FIRST_SIDE + side;
    });
    const boundary = { triangles, patches };
    const materials = pickRows(draft.materials, 1, chosen);
    return { mesh: { points, tets, materials, boundary }, tets: chosen, points: parents };
  }

  /** Replaces a part's tets by the edited ones, and returns the draft's numbers of those. The rim is as it was, so they fit. */
  putBack(part: Part, { mesh, scale, tetOfLabel }: OpenMesh): Int32Array {
    const { draft } = this;
    const edited = compact(mesh);
    const numbers = edited.vertices.map((v) =>
      v < part.points.length ? part.points[v] : this.takePoint(),
    );
    for (let v = 0; v < numbers.length; v++) {
      for (let k = 0; k < 3; k++) {
        draft.points[3 * numbers[v] + k] = edited.points[3 * v + k] / scale;
      }
      // An edit may merge a point of a wall into any other.
      draft.onWalls[numbers[v]] = 1;
    }
    const rows = this.makeRoom(part.tets, edited.slots.length);
    for (let t = 0; t < rows.length; t++) {
      for (let k = 0; k < 4; k++) draft.tets[4 * rows[t] + k] = numbers[edited.tets[4 * t + k]];
      draft.materials[rows[t]] = part.mesh.materials[tetOfLabel[mesh.labels[edited.slots[t]]]];
    }
    return rows;
  }

  /** The rows for `count` tets that replace those of some rows. Rows are added at the end, or filled from there. */
  private makeRoom(freed: Int32Array, count: number): Int32Array {
    const { draft } = this;
    let end = draft.materials.length;
    // From the highest down, so that the last tet is never one that has been freed and is still to be filled.
    for (let n = freed.length - 1; n >= count; n--) {
      end--;
      draft.tets.copyWithin(4 * freed[n], 4 * end, 4 * end + 4);
      draft.materials[freed[n]] = draft.materials[end];
    }
    const rows = new Int32Array(count).map((_, n) => (n < freed.length ? freed[n] : end++));
    draft.tets = resized(draft.tets, 4 * end);
    draft.materials = resized(draft.materials, end);
    return rows;
  }

  private takePoint(): number {
    if (this.isUsed.indexOf(0, this.firstUnused) < 0) this.addPoints();
    this.firstUnused = this.isUsed.indexOf(0, this.firstUnused);
    this.isUsed[this.firstUnused] = 1;
    return this.firstUnused;
  }

  /** Adds an eighth as many points, unused. */
  private addPoints(): void {
    const { draft } = this;
    const count = Math.ceil(1.125 * this.isUsed.length);
    draft.points = enlarged(draft.points, 3 * count);
    draft.onWalls = enlarged(draft.onWalls, count);
    this.isUsed = enlarged(this.isUsed, count);
    this.numbers = new Int32Array(count);
  }
}
