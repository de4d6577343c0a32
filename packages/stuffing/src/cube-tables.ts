import { CUBE_TETS } from '@tetkit/lattice';
import { stencilCase, twistOf } from '@tetkit/stencils';
import type { CubeTables } from './portable/cube.js';
import { unpackStencils } from './packed-stencils.js';

/** The step in a halo from a cube's lowest corner to the point x, y, z half cubes from it. */
function haloStep([x, y, z]: readonly number[]): number {
  return x + 20 * (y >> 1) + 200 * (z >> 1);
}

/** The far vertex of the tet across the face opposite a vertex is that vertex's image in the middle of the face's long edge. */
function farVertices(tet: (typeof CUBE_TETS)[number]): number[][] {
  return tet.map((own, v) => own.map((x, axis) => tet[v ^ 2][axis] + tet[v ^ 3][axis] - x));
}

let tables: CubeTables | undefined;

export function cubeTables(): CubeTables {
  tables ??= {
    ...unpackStencils(),
    steps: Int32Array.from(CUBE_TETS.flat(), haloStep),
    zeroCases: Int32Array.from(CUBE_TETS, (tet) => stencilCase(twistOf(tet), 0, 0, 0, 0)),
    across: Int32Array.from(CUBE_TETS.flatMap(farVertices), haloStep),
  };
  return tables;
}
