import { FACE_CORNERS } from '../editable/editable-mesh.js';
import { Growable } from '../collections/growable.js';
import { sortedFace, TripleTable } from '../collections/triple-table.js';

/** Faces, each with the material that it faces away from, and the one beyond it or -1. */
export interface Walls {
  triangles: Int32Array;
  inner: Int32Array;
  outer: Int32Array;
}

/** Two half-faces for each face on three marked points; the second is -1 on the boundary. */
function pairMarkedFaces(tets: Int32Array, marked: Uint8Array): Int32Array {
  const table = new TripleTable();
  const sides = new Growable(Int32Array);
  for (let first = 0; first < tets.length; first += 4) {
    const markedCorners =
      marked[tets[first]] +
      marked[tets[first + 1]] +
      marked[tets[first + 2]] +
      marked[tets[first + 3]];
    if (markedCorners < 3) continue;
    for (let h = first; h < first + 4; h++) {
      if ((marked[tets[h ^ 1]] & marked[tets[h ^ 2]] & marked[tets[h ^ 3]]) === 0) continue;
      const face = sortedFace(table, tets[h ^ 1], tets[h ^ 2], tets[h ^ 3], true);
      if (2 * face < sides.length) sides.data[2 * face + 1] = h;
      else {
        sides.push(h);
        sides.push(-1);
      }
    }
  }
  return sides.data.subarray(0, sides.length);
}

/**
 * The faces on the boundary and between materials, where they face away from the lesser. Only faces on three
 * marked points are looked at, so all such walls must be. With `isOwn`, just the faces of the tets that it marks.
 */
export function wallsOf(
  tets: Int32Array,
  marked: Uint8Array,
  materials?: Int32Array,
  isOwn?: Uint8Array,
): Walls {
  const sides = pairMarkedFaces(tets, marked);
  const triangles = new Growable(Int32Array);
  const inner = new Growable(Int32Array);
  const outer = new Growable(Int32Array);
  const materialAt = (h: number): number => (h < 0 ? -1 : (materials?.[h >> 2] ?? 0));
  for (let at = 0; at < sides.length; at += 2) {
    const first = sides[at];
    const second = sides[at + 1];
    const own = second >= 0 && materialAt(second) < materialAt(first) ? second : first;
    if (materialAt(first) === materialAt(second) || isOwn?.[own >> 2] === 0) continue;
    for (let k = 0; k < 3; k++) triangles.push(tets[(own & ~3) + FACE_CORNERS[3 * (own & 3) + k]]);
    inner.push(materialAt(own));
    outer.push(materialAt(first + second - own));
  }
  return { triangles: triangles.finish(), inner: inner.finish(), outer: outer.finish() };
}
