import { BLOCK_POINTS, BlockHalo, CUBE_TETS } from '@tetkit/lattice';
import { stencilCase, stuffingStencils, twistOf, type StencilTable } from '@tetkit/stencils';

export const TETS_PER_CUBE = 12;

/** Cube `n` of a lattice has point `2 n` at its lowest corner, and the next at its centre. */
export const CUBES_PER_BLOCK = 512;

/** The tets of a cube use its centre, three more centres and seven corners. */
export const CUBE_VERTICES = 11;

/** A stencil's nodes below this are vertices of the lattice tet, and the rest are the cuts on its six edges. */
export const FIRST_CUT_NODE = 4;

export function blockOf(point: number): number {
  return (point / BLOCK_POINTS) | 0;
}

/** What the kernels need to know about the twelve tets of a cube. */
export interface CubeTables extends StencilTable {
  /** The step in a halo from the cube's corner to each vertex of each tet. */
  steps: Int32Array;
  /** For each tet, its stencil case when all four signs are 0. */
  zeroCases: Int32Array;
}

/** The step in a halo from a cube's lowest corner to the point x, y, z half cubes from it. */
export function haloStep([x, y, z]: readonly number[]): number {
  return BlockHalo.placeOf(x, y, z) - BlockHalo.placeOf(0, 0, 0);
}

let tables: CubeTables | undefined;

export function cubeTables(): CubeTables {
  tables ??= {
    ...stuffingStencils(),
    steps: Int32Array.from(CUBE_TETS.flat(), haloStep),
    zeroCases: Int32Array.from(CUBE_TETS, (tet) => stencilCase(twistOf(tet), 0, 0, 0, 0)),
  };
  return tables;
}

/** The sum of the signs of a cube's eleven vertices, given the signs of a halo and the place there of its lowest corner. */
export function signSum(signs: Int8Array, place: number): number {
  const centres = signs[place + 1] + signs[place + 3] + signs[place + 21] + signs[place + 201];
  const near = signs[place + 2] + signs[place + 20] + signs[place + 200];
  const far = signs[place + 22] + signs[place + 202] + signs[place + 220] + signs[place + 222];
  return centres + near + far;
}

/** The stencil case of one tet of that cube. */
export function caseOf(
  { steps, zeroCases }: CubeTables,
  signs: Int8Array,
  place: number,
  tet: number,
): number {
  const at = 4 * tet;
  return (
    zeroCases[tet] +
    signs[place + steps[at]] +
    3 * signs[place + steps[at + 1]] +
    9 * signs[place + steps[at + 2]] +
    27 * signs[place + steps[at + 3]]
  );
}
