import { TetkitError, type HybridMesh, type PeriodicSides } from '@tetkit/core';
import { quote } from '../bytes/errors.js';
import { faceCellsOf } from './side-patches.js';

/** A side of a periodic cell, as a patch of OpenFOAM's. */
export interface CyclicPatch {
  /** The label of the opposite patch. */
  neighbour: number;
  /** What takes this patch to that one. */
  separation: number[];
  /** Its faces as in `PeriodicSides`, in the same order as that one's. */
  halfFaces: Int32Array;
}

/** The cyclic patches by their labels, in a mesh each of whose sides is one patch. */
export function cyclicPatches(mesh: HybridMesh, sides: PeriodicSides[]): Map<number, CyclicPatch> {
  const patches = new Map<number, CyclicPatch>();
  if (sides.length === 0) return patches;
  const cellOf = faceCellsOf(mesh);
  for (const { faces, translation } of sides) {
    const labels = [0, 1].map((end) => mesh.labels?.[cellOf.get(faces[end]) as number] ?? 0);
    for (const end of [0, 1]) {
      patches.set(labels[end], {
        neighbour: labels[1 - end],
        separation: translation.map((x) => (end === 0 ? x : 0 - x)),
        halfFaces: faces.filter((_, at) => at % 2 === end),
      });
    }
  }
  return patches;
}

/** The entries of a cyclic patch in the file `boundary`. Throws `bad-option` if it was given a type. */
export function cyclicSettings(
  { neighbour, separation }: CyclicPatch,
  names: Map<number, string>,
  typed: string | undefined,
): string[] {
  if (typed !== undefined) {
    throw new TetkitError(
      'bad-option',
      `the patch ${quote(typed)} is a side of a periodic cell, so its type is cyclic; give it no other`,
    );
  }
  return [
    'type            cyclic',
    `neighbourPatch  ${names.get(neighbour)}`,
    'transform       translational',
    `separationVector (${separation.join(' ')})`,
  ];
}

/** Turns the ring of a side's face so that it starts at the same place as the opposite one: at its lowest numbered partner. */
export function ringStarter(sides: PeriodicSides[]): (ring: Int32Array) => void {
  const lowOf = sides.map(({ pairs }) => {
    const lows = new Map<number, number>();
    for (let at = 0; at < pairs.length; at++) lows.set(pairs[at], pairs[at & ~1]);
    return lows;
  });
  return (ring) => {
    const keys = lowOf
      .map((lows) => Array.from(ring, (v) => lows.get(v) ?? -1))
      .find((lows) => !lows.includes(-1) && isOneSide(ring, lows));
    if (!keys) return;
    const start = keys.indexOf(Math.min(...keys));
    ring.set([...ring.subarray(start), ...ring.subarray(0, start)]);
  };
}

/** In a cell that is one layer thick, a face may have corners on both sides. */
function isOneSide(ring: Int32Array, lows: number[]): boolean {
  return lows.every((low, k) => (low === ring[k]) === (lows[0] === ring[0]));
}
