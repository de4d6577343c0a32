import { CUBE_TETS, haloStep } from '@tetkit/lattice/internal';
import { stencilCase, stuffingStencils, type StencilTable } from '@tetkit/stencils';
import { twistOf } from '@tetkit/stencils/internal';

export const TETS_PER_CUBE = 12;
export const CUBES_PER_BLOCK = 512;

/** What the kernels need to know about the twelve tets of a cube. */
export interface CubeTables extends StencilTable {
  /** The halo step from the cube's corner to each vertex of each tet. */
  steps: Int32Array;
  /** For each tet, its stencil case when all four signs are 0. */
  zeroCases: Int32Array;
}

let tables: CubeTables | undefined;

export function cubeTables(): CubeTables {
  return (tables ??= {
    ...stuffingStencils(),
    steps: Int32Array.from(CUBE_TETS.flat(), ([x, y, z]) => haloStep(0, x, y, z)),
    zeroCases: Int32Array.from(CUBE_TETS, (tet) => stencilCase(twistOf(tet), 0, 0, 0, 0)),
  });
}

/** The tets of a cube use its centre, three more centres and seven corners. */
export const CUBE_VERTICES = 11;

/** The sum of the signs of those vertices, for the cube whose lowest corner is at `place` in the halo. */
export function signSum(halo: Int8Array, place: number): number {
  const centres = halo[place + 1] + halo[place + 3] + halo[place + 21] + halo[place + 201];
  const near = halo[place + 2] + halo[place + 20] + halo[place + 200];
  return (
    centres + near + halo[place + 22] + halo[place + 202] + halo[place + 220] + halo[place + 222]
  );
}

/** The stencil case of one tet of that cube. */
export function caseOf(
  { steps, zeroCases }: CubeTables,
  halo: Int8Array,
  place: number,
  tet: number,
): number {
  const at = 4 * tet;
  return (
    zeroCases[tet] +
    halo[place + steps[at]] +
    3 * halo[place + steps[at + 1]] +
    9 * halo[place + steps[at + 2]] +
    27 * halo[place + steps[at + 3]]
  );
}
