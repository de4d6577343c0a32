import type { TetMesh } from '@tetkit/core';
import { pickRows } from '@tetkit/core/internal';
import { SkinBuilder } from './skin-builder.js';
import type { Skin } from './skin.js';

/** An integer that looks random. */
function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16) ^ 0x2545f491, 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** For each vertex, a height at which to draw it, and a sum of 0. They are side by side since they are used together. */
function startSums(count: number): Int32Array {
  const pairs = new Int32Array(2 * count);
  for (let v = 0; v < count; v++) pairs[2 * v] = scramble(v);
  return pairs;
}

/** Adds to each vertex's sum twice the signed area of each face opposite it. Every step stays in 32 bits, for speed. */
function sumOppositeAreas(pairs: Int32Array, tets: Int32Array, materials?: Int32Array): void {
  for (let at = 0; at < tets.length; at += 4) {
    const a = tets[at] << 1;
    const b = tets[at + 1] << 1;
    const c = tets[at + 2] << 1;
    const d = tets[at + 3] << 1;
    const weight = materials === undefined ? 1 : (materials[at >> 2] << 1) | 1;
    const bx = Math.imul(weight, (b - a) >> 1);
    const cx = Math.imul(weight, (c - a) >> 1);
    const dx = Math.imul(weight, (d - a) >> 1);
    const ay = pairs[a];
    const by = (pairs[b] - ay) | 0;
    const cy = (pairs[c] - ay) | 0;
    const dy = (pairs[d] - ay) | 0;
    const facingB = (Math.imul(dx, cy) - Math.imul(cx, dy)) | 0;
    const facingC = (Math.imul(bx, dy) - Math.imul(dx, by)) | 0;
    const facingD = (Math.imul(cx, by) - Math.imul(bx, cy)) | 0;
    pairs[a | 1] = (pairs[a | 1] - facingB - facingC - facingD) | 0;
    pairs[b | 1] = (pairs[b | 1] + facingB) | 0;
    pairs[c | 1] = (pairs[c | 1] + facingC) | 0;
    pairs[d | 1] = (pairs[d | 1] + facingD) | 0;
  }
}

/**
 * 1 for each vertex on the boundary or an interface, found in one pass and with no adjacency.
 *
 * The faces opposite an inner vertex make a closed surface, so in any drawing of the vertices in a plane
 * their signed areas sum to 0. Vertex `v` is drawn at (v, scramble(v)) in integers modulo 2³², where the sum
 * is exact, and that of an open surface is 0 only by a chance of the order of 2⁻³². An odd weight
 * for each material makes interfaces show too.
 */
function markSkinVertices({ points, tets, materials }: TetMesh): Uint8Array {
  const marked = new Uint8Array(points.length / 3);
  const pairs = startSums(marked.length);
  sumOppositeAreas(pairs, tets, materials);
  for (let v = 0; v < marked.length; v++) if (pairs[2 * v + 1] !== 0) marked[v] = 1;
  return marked;
}

/** The tets with at least three marked corners. */
function tetsWithThreeMarks(tets: Int32Array, marked: Uint8Array): Int32Array {
  const chosen = new Int32Array(tets.length / 4);
  let count = 0;
  for (let at = 0; at < tets.length; at += 4) {
    const some = marked[tets[at]] + marked[tets[at + 1]] + marked[tets[at + 2]];
    if (some > 1 && some + marked[tets[at + 3]] >= 3) chosen[count++] = at >> 2;
  }
  return chosen.subarray(0, count);
}

/** The half-faces that have three marked corners. */
function markedHalfFaces(tets: Int32Array, marked: Uint8Array): Int32Array {
  const found = new Int32Array(tets.length);
  let count = 0;
  for (let at = 0; at < tets.length; at += 4) {
    const corners =
      marked[tets[at]] + marked[tets[at + 1]] + marked[tets[at + 2]] + marked[tets[at + 3]];
    for (let h = at; h < at + 4; h++) if (corners - marked[tets[h]] === 3) found[count++] = h;
  }
  return found.subarray(0, count);
}

/** The skin of a mesh whose materials are not negative. */
export function findSkin(mesh: TetMesh): Skin {
  const { points, tets, materials } = mesh;
  const marked = markSkinVertices(mesh);
  const rows = tetsWithThreeMarks(tets, marked);
  const atSkin = {
    points,
    tets: pickRows(tets, 4, rows),
    materials: materials && pickRows(materials, 1, rows),
  };
  const halves = markedHalfFaces(atSkin.tets, marked);
  const builder = new SkinBuilder(atSkin, halves.length);
  for (let n = 0; n < halves.length; n++) builder.add(halves[n]);
  return builder.finish();
}
