import {
  buildHalfFaces,
  orient,
  TetkitError,
  type TetMesh,
  type WarningOptions,
} from '@tetkit/core';
import { pickRows, requireWellFormed, sequence } from '@tetkit/core/internal';
import { isCollapsed, weldSeams, withTets } from './weld-seams.js';

function withoutCollapsed(mesh: TetMesh, options: WarningOptions): TetMesh {
  const count = mesh.tets.length / 4;
  let first = 0;
  while (first < count && !isCollapsed(mesh.tets, first)) first++;
  if (first === count) return mesh;
  const kept = sequence(count).filter((t) => !isCollapsed(mesh.tets, t));
  options.onWarning?.({
    code: 'cells-dropped',
    message: `${count - kept.length} tets that name a point twice were left out`,
  });
  return withTets(mesh, pickRows(mesh.tets, 4, kept), kept);
}

/** 1 or -1 by the way that a half-face turns, seen against the rising order of its vertices. Twins in a consistent mesh differ. */
function parityOf(tets: Int32Array, face: number): number {
  // Taken in this order, all four faces of a tet turn the same way.
  const a = tets[face ^ 1];
  const b = tets[face ^ 2];
  const c = tets[face ^ 3];
  const rises = Number(a < b) + Number(b < c) + Number(c < a);
  return rises === 1 ? 1 : -1;
}

/**
 * Gives each tet that is joined to a seed the sense, 1 or -1, that makes it agree with the seed.
 * Returns those tets, as a part of `queue`.
 */
function spreadSense(
  tets: Int32Array,
  opposite: Int32Array,
  seed: number,
  senses: Int8Array,
  queue: Int32Array,
): Int32Array {
  senses[seed] = 1;
  queue[0] = seed;
  let end = 1;
  for (let n = 0; n < end; n++) {
    const t = queue[n];
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      if (opposite[h] < 0) continue;
      const next = opposite[h] >> 2;
      const sense = -senses[t] * parityOf(tets, h) * parityOf(tets, opposite[h]);
      if (senses[next] === -sense) {
        throw new TetkitError(
          'bad-mesh',
          `the tets round cell ${t} cannot all be given one orientation; they overlap, and the mesh must be made anew`,
        );
      }
      if (senses[next] !== 0) continue;
      senses[next] = sense;
      queue[end++] = next;
    }
  }
  return queue.subarray(0, end);
}

/** Whether a tet is positive, and on the other side of each face from its neighbour. */
function isInOrder({ points, tets }: TetMesh, opposite: Int32Array, t: number): boolean {
  for (let h = 4 * t; h < 4 * t + 4; h++) {
    if (opposite[h] > h && parityOf(tets, h) === parityOf(tets, opposite[h])) return false;
  }
  return orient(points, tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3]) > 0;
}

/** Reorders tets so that neighbours lie on opposite sides of their face, and each part has positive volume. */
function consistent(mesh: TetMesh): TetMesh {
  const { points, tets } = mesh;
  const { opposite } = buildHalfFaces({ points, tets });
  let inOrder = 0;
  while (4 * inOrder < tets.length && isInOrder(mesh, opposite, inOrder)) inOrder++;
  if (4 * inOrder === tets.length) return { ...mesh, tets: tets.slice() };

  const senses = new Int8Array(tets.length / 4);
  const queue = new Int32Array(senses.length);
  const reordered = tets.slice();
  for (let seed = 0; seed < senses.length; seed++) {
    if (senses[seed] !== 0) continue;
    const part = spreadSense(tets, opposite, seed, senses, queue);
    let volume = 0;
    for (const t of part) {
      volume +=
        senses[t] * orient(points, tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3]);
    }
    const mirrored = volume < 0 ? 1 : -1;
    for (const t of part) {
      if (senses[t] !== mirrored) continue;
      reordered[4 * t] = tets[4 * t + 1];
      reordered[4 * t + 1] = tets[4 * t];
    }
  }
  return { ...mesh, tets: reordered };
}

/** Mends what is wrong with a mesh's numbering. Points keep their indices. Throws `bad-mesh` if three tets share a face. */
export function repaired(input: TetMesh, options: WarningOptions, weld: boolean): TetMesh {
  const mesh = withoutCollapsed(requireWellFormed(input), options);
  if (mesh.tets.length === 0) throw new TetkitError('no-volume', 'the mesh has no tets');
  return consistent(weld ? weldSeams(mesh, options) : mesh);
}
