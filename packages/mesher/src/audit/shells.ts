import type { Surface } from '@tetkit/core';
import { TripleTable, UnionFind } from '@tetkit/core/internal';
import { NOTHING, type Skin } from './skin.js';

/** A skin in shells: the faces of one material that are joined through their vertices. */
export interface ShelledSkin extends Skin {
  /** The shell of the material behind each face. */
  innerShell: Int32Array;
  /** The shell of the material in front of each face, or {@link NOTHING}. */
  outerShell: Int32Array;
  shellCount: number;
}

/** Numbers the shells of some triangles over `vertexCount` vertices. A triangle that is all -1 is in none. */
function numberShells(
  triangles: Int32Array,
  vertexCount: number,
): { shellOf: Int32Array; count: number } {
  const groups = new UnionFind(vertexCount);
  for (let at = 0; at < triangles.length; at += 3) {
    if (triangles[at] < 0) continue;
    groups.join(triangles[at], triangles[at + 1]);
    groups.join(triangles[at], triangles[at + 2]);
  }
  const numbers = new Int32Array(vertexCount).fill(-1);
  const shellOf = new Int32Array(triangles.length / 3).fill(NOTHING);
  let count = 0;
  for (let t = 0; t < shellOf.length; t++) {
    if (triangles[3 * t] < 0) continue;
    const root = groups.find(triangles[3 * t]);
    if (numbers[root] < 0) numbers[root] = count++;
    shellOf[t] = numbers[root];
  }
  return { shellOf, count };
}

/** The shell of each triangle, numbered from 0. */
export function shellsOf({ points, triangles }: Surface): { shellOf: Int32Array; count: number } {
  return numberShells(triangles, points.length / 3);
}

export function withShells(skin: Skin): ShelledSkin {
  const { triangles, inner, outer } = skin;
  const faces = inner.length;
  if (outer.every((material, face) => material === NOTHING && inner[face] === inner[0])) {
    const { shellOf, count } = shellsOf(skin);
    return { ...skin, innerShell: shellOf, outerShell: outer, shellCount: count };
  }
  // Each material gets its own copy of a vertex. The backs of the faces come first, and then their fronts.
  const copies = new TripleTable(faces);
  const sides = new Int32Array(6 * faces).fill(-1);
  for (let at = 0; at < triangles.length; at++) {
    const face = (at / 3) | 0;
    sides[at] = copies.add(triangles[at], inner[face], 0);
    if (outer[face] !== NOTHING) sides[3 * faces + at] = copies.add(triangles[at], outer[face], 0);
  }
  const { shellOf, count } = numberShells(sides, copies.size);
  return {
    ...skin,
    innerShell: shellOf.subarray(0, faces),
    outerShell: shellOf.subarray(faces),
    shellCount: count,
  };
}
