/* The tables of a cube's twelve tets. A test derives them from `CUBE_TETS`; to do that in cold code would cost more than it is worth. */
import { unpackStencils } from './packed-stencils.js';
import type { CubeTables } from './portable/cube.js';

// prettier-ignore
const STEPS = [
  2, 22, 1, 3, 22, 222, 1, 3, 222, 202, 1, 3, 202, 2, 1, 3,
  20, 220, 1, 21, 220, 222, 1, 21, 222, 22, 1, 21, 22, 20, 1, 21,
  200, 202, 1, 201, 202, 222, 1, 201, 222, 220, 1, 201, 220, 200, 1, 201,
];

let tables: CubeTables | undefined;

export function cubeTables(): CubeTables {
  tables ??= {
    ...unpackStencils(),
    steps: new Int32Array(STEPS),
  };
  return tables;
}
