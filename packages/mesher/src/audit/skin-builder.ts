import type { TetMesh } from '@tetkit/core';
import { FACE_CORNERS } from '@tetkit/core/internal';
import { greater, lesser } from './branch-free.js';
import { NOTHING, ONLY_MATERIAL, type Skin } from './skin.js';

/** In place of the material behind a face: its twin has cancelled it. */
const CANCELLED = -2;

/**
 * Makes the skin of a mesh in one pass over some half-faces, among which are all of the skin's, and the twin of each that has one.
 * Twins share their lowest corner, and each vertex has a short chain of the faces that wait there. That is faster than a hash table.
 */
export class SkinBuilder {
  private readonly mesh: TetMesh;
  private readonly triangles: Int32Array;
  private readonly inner: Int32Array;
  private readonly outer: Int32Array;
  /** The first link of each vertex's chain. A link is a face plus one. */
  private readonly heads: Int32Array;
  /** For each face: the next link, and the sum of its corners. */
  private readonly chain: Int32Array;
  private count = 0;

  /** At most `room` half-faces may be added. */
  constructor(mesh: TetMesh, room: number) {
    this.mesh = mesh;
    this.triangles = new Int32Array(3 * room);
    this.inner = new Int32Array(room);
    this.outer = new Int32Array(room).fill(NOTHING);
    this.heads = new Int32Array(mesh.points.length / 3);
    this.chain = new Int32Array(2 * room);
  }

  add(h: number): void {
    const { triangles, inner, outer, heads, chain, count } = this;
    const { tets, materials } = this.mesh;
    const a = tets[(h & ~3) + FACE_CORNERS[3 * (h & 3)]];
    const b = tets[(h & ~3) + FACE_CORNERS[3 * (h & 3) + 1]];
    const c = tets[(h & ~3) + FACE_CORNERS[3 * (h & 3) + 2]];
    const material = materials ? materials[h >> 2] : ONLY_MATERIAL;
    const low = lesser(a, lesser(b, c));
    const sum = (a + b + c) | 0;
    let twin = heads[low] - 1;
    while (
      twin >= 0 &&
      (chain[2 * twin + 1] !== sum || this.highestOf(twin) !== greater(a, greater(b, c)))
    ) {
      twin = chain[2 * twin] - 1;
    }
    if (twin >= 0) {
      // A face between materials faces away from the lesser, and one within a material is none.
      const beyond = inner[twin];
      if (beyond < material) outer[twin] = material;
      else inner[twin] = CANCELLED;
      if (beyond <= material) return;
      outer[count] = beyond;
    }
    triangles[3 * count] = a;
    triangles[3 * count + 1] = b;
    triangles[3 * count + 2] = c;
    inner[count] = material;
    chain[2 * count] = heads[low];
    chain[2 * count + 1] = sum;
    heads[low] = count + 1;
    this.count++;
  }

  /** The faces with no twin, and those between materials. The builder must not be used afterwards. */
  finish(): Skin {
    const { triangles, inner, outer, count } = this;
    let kept = 0;
    for (let face = 0; face < count; face++) {
      if (inner[face] === CANCELLED) continue;
      for (let k = 0; k < 3; k++) triangles[3 * kept + k] = triangles[3 * face + k];
      inner[kept] = inner[face];
      outer[kept++] = outer[face];
    }
    return {
      points: this.mesh.points,
      triangles: triangles.subarray(0, 3 * kept),
      inner: inner.subarray(0, kept),
      outer: outer.subarray(0, kept),
    };
  }

  private highestOf(face: number): number {
    const { triangles } = this;
    return greater(triangles[3 * face], greater(triangles[3 * face + 1], triangles[3 * face + 2]));
  }
}
