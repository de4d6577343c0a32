import type { TetMesh } from '@tetkit/core';
import { FACE_CORNERS, pickRows } from '@tetkit/core/internal';
import { NOTHING, ONLY_MATERIAL, type Skin } from './skin.js';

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

/**
 * For each of some half-faces, which of them is its twin, or -1. Twins share their lowest corner, and each
 * vertex has a short chain of the half-faces that wait there. That is faster than a hash table of all faces.
 */
function pairUp(tets: Int32Array, halves: Int32Array, vertexCount: number): Int32Array {
  const twins = new Int32Array(halves.length).fill(-1);
  // A link is a place in `halves` plus one. Each half-face has the next link, its highest corner and its middle one.
  const heads = new Int32Array(vertexCount);
  const chain = new Int32Array(3 * halves.length + 3);
  for (let n = 0; n < halves.length; n++) {
    const a = tets[halves[n] ^ 1];
    const b = tets[halves[n] ^ 2];
    const c = tets[halves[n] ^ 3];
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    const middle = a ^ b ^ c ^ low ^ high;
    let link = heads[low];
    while (link > 0 && (chain[3 * link + 1] !== high || chain[3 * link + 2] !== middle)) {
      link = chain[3 * link];
    }
    if (link > 0) {
      twins[n] = link - 1;
      twins[link - 1] = n;
      continue;
    }
    chain[3 * n + 3] = heads[low];
    chain[3 * n + 4] = high;
    chain[3 * n + 5] = middle;
    heads[low] = n + 1;
  }
  return twins;
}

/** The faces with no twin, and those between materials, where they face away from the lesser. */
function collectFaces(mesh: TetMesh, halves: Int32Array, twins: Int32Array): Skin {
  const { points, tets, materials } = mesh;
  const triangles = new Int32Array(3 * halves.length);
  const inner = new Int32Array(halves.length);
  const outer = new Int32Array(halves.length);
  const materialAt = (n: number): number => (materials ? materials[halves[n] >> 2] : ONLY_MATERIAL);
  let count = 0;
  for (let n = 0; n < halves.length; n++) {
    if (twins[n] >= 0 && materialAt(twins[n]) <= materialAt(n)) continue;
    const h = halves[n];
    for (let k = 0; k < 3; k++) {
      triangles[3 * count + k] = tets[(h & ~3) + FACE_CORNERS[3 * (h & 3) + k]];
    }
    inner[count] = materialAt(n);
    outer[count++] = twins[n] < 0 ? NOTHING : materialAt(twins[n]);
  }
  return {
    points,
    triangles: triangles.subarray(0, 3 * count),
    inner: inner.subarray(0, count),
    outer: outer.subarray(0, count),
  };
}

/** The skin of a mesh, given some half-faces among which are all of the skin's, and the twin of each that has one. */
export function skinAmong(mesh: TetMesh, halves: Int32Array): Skin {
  return collectFaces(mesh, halves, pairUp(mesh.tets, halves, mesh.points.length / 3));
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
  return skinAmong(atSkin, markedHalfFaces(atSkin.tets, marked));
}
