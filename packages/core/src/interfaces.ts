import { FACE_CORNERS } from './editable/editable-mesh.js';
import { Growable } from './growable.js';
import type { LabelNames, TaggedTriangles } from './mesh.js';
import { sortedFace, TripleTable } from './triple-table.js';

/**
 * The faces between materials, as patches named by their two: `3-41`, or `3-0` where there is no tet beyond. They
 * face away from the first. Only faces on three marked points are looked at, so all such walls must be.
 */
export function interfacesOf(
  tets: Int32Array,
  materials: Int32Array,
  marked: Uint8Array,
  names: LabelNames = {},
): TaggedTriangles {
  const table = new TripleTable(),
    sides = new Growable(Int32Array);
  for (let h = 0; h < tets.length; h++) {
    if ((marked[tets[h ^ 1]] & marked[tets[h ^ 2]] & marked[tets[h ^ 3]]) === 0) continue;
    const face = sortedFace(table, tets[h ^ 1], tets[h ^ 2], tets[h ^ 3], true);
    if (2 * face < sides.length) sides.data[2 * face + 1] = h;
    else {
      sides.push(h);
      sides.push(-1);
    }
  }
  const pairs = new TripleTable(),
    triangles = new Growable(Int32Array),
    patches = new Growable(Int32Array),
    patchNames: LabelNames = {};
  for (let at = 0; at < sides.length; at += 2) {
    const first = sides.data[at],
      second = sides.data[at + 1];
    if (second >= 0 && materials[first >> 2] === materials[second >> 2]) continue;
    const own = second >= 0 && materials[second >> 2] < materials[first >> 2] ? second : first,
      inner = materials[own >> 2],
      outer = second < 0 ? 0 : materials[(first + second - own) >> 2];
    const patch = 1 + pairs.add(inner, outer, 0);
    patchNames[patch] ??= `${names[inner] ?? inner}-${names[outer] ?? outer}`;
    for (let k = 0; k < 3; k++) triangles.push(tets[(own & ~3) + FACE_CORNERS[3 * (own & 3) + k]]);
    patches.push(patch);
  }
  return { triangles: triangles.finish(), patches: patches.finish(), patchNames };
}
