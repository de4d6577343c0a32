import { TripleTable } from '@tetkit/core/internal';
import type { Lattice } from '@tetkit/lattice';
import { BLOCK_SHIFT, localIndex } from '@tetkit/lattice/internal';
import { GridWalker, type Octree } from '@tetkit/octree';
import { Material, type GrowingMesh } from './growing-mesh.js';

/** The sign throughout a block that is far from the surface. */
export type FarSigns = (i: number, j: number, k: number) => number;

/** For each vertex of a grid: its sign, and its lattice point, or -1 far from the surface. */
function locate(
  keys: Int32Array,
  count: number,
  lattice: Lattice,
  signOfBlock: FarSigns,
): { signs: Int8Array; points: Int32Array } {
  const { sampledBlocks } = lattice;
  const blocks = new TripleTable(sampledBlocks);
  for (let at = 0; at < 3 * sampledBlocks; at += 3) {
    blocks.add(lattice.blocks[at], lattice.blocks[at + 1], lattice.blocks[at + 2]);
  }
  const farSigns: number[] = [];
  const signs = new Int8Array(count);
  const points = new Int32Array(count);
  for (let v = 0, block = -1, i = 0, j = 0, k = 0; v < count; v++) {
    const x = keys[3 * v];
    const y = keys[3 * v + 1];
    const z = keys[3 * v + 2];
    if (block < 0 || x >> 4 !== i || y >> 4 !== j || z >> 4 !== k) {
      block = blocks.add((i = x >> 4), (j = y >> 4), (k = z >> 4));
      if (block === sampledBlocks + farSigns.length) farSigns.push(signOfBlock(i, j, k));
    }
    points[v] = block < sampledBlocks ? (block << BLOCK_SHIFT) + localIndex(x, y, z) : -1;
    signs[v] = block < sampledBlocks ? lattice.signs[points[v]] : farSigns[block - sampledBlocks];
  }
  return { signs, points };
}

/** Adds the background tets that lie wholly on one side, which are all those not in the band. */
export function fillBackground(
  mesh: GrowingMesh,
  octree: Octree,
  lattice: Lattice,
  signOfBlock: FarSigns,
  bothSides: boolean,
): void {
  const { origin, size } = lattice;
  const walker = new GridWalker(octree);
  const keys = walker.coordinates;
  const count = keys.length / 3;
  const { signs, points } = locate(keys, count, lattice, signOfBlock);
  /** One more than the mesh's vertex for each of the grid's. */
  const vertices = new Int32Array(count);

  function firstUse(v: number): number {
    const place = (axis: number): number => origin[axis] + (size / 2) * keys[3 * v + axis];
    return (vertices[v] =
      1 +
      (points[v] >= 0
        ? mesh.pointVertex(points[v])
        : mesh.addVertex(signs[v], place(0), place(1), place(2))));
  }

  walker.walk(
    (a, b, c, d) => {
      const sign = signs[a];
      if (signs[b] !== sign || signs[c] !== sign || signs[d] !== sign) return;
      mesh.addTet(
        (vertices[a] || firstUse(a)) - 1,
        (vertices[b] || firstUse(b)) - 1,
        (vertices[c] || firstUse(c)) - 1,
        (vertices[d] || firstUse(d)) - 1,
        sign < 0 ? Material.inside : Material.outside,
      );
    },
    (centre) => signs[centre] < 0 || (bothSides && signs[centre] > 0),
  );
}
