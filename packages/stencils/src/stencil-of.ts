import { TetkitError } from '@tetkit/core';
import type { LatticeTet } from '@tetkit/lattice';
import {
  endsOf,
  stencilCase,
  stuffingStencils,
  twistOf,
  type StencilTable,
} from './stuffing-stencils.js';

/** A vertex of an output tet: the cut on the edge from an inside point to an outside one, or a lattice point, given twice. */
export type StencilNode = [from: number, to: number];

let table: StencilTable | undefined;

/**
 * The tets that fill the inside part of a lattice tet, as four nodes for each; all are positive.
 * A tet with no vertex inside gets none, even if all four are on the surface.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { latticeTets, sampleLattice, warpLattice } from '@tetkit/lattice';
 * import { PRESETS, stencilOf } from '@tetkit/stencils';
 * import { stuff } from '@tetkit/stuffing';
 *
 * const lattice = warpLattice(sampleLattice(sphere(1), { size: 0.4 }), PRESETS['min-dihedral']);
 * let tets = 0;
 * for (const tet of latticeTets(lattice)) tets += stencilOf(tet).length / 4;
 * console.log(tets === stuff(sphere(1), { size: 0.4, quadrupleZero: 'discard' }).tets.length / 4); // true
 * ```
 */
export function stencilOf(tet: LatticeTet): StencilNode[] {
  const { points, signs, coordinates } = tet;
  if (signs.length !== 4 || !signs.every((sign) => [-1, 0, 1].includes(sign))) {
    throw new TetkitError(
      'bad-option',
      `a tet needs four signs of -1, 0 or 1, not ${signs.join(', ')}`,
    );
  }
  table ??= stuffingStencils();
  const index = stencilCase(twistOf(coordinates), signs[0], signs[1], signs[2], signs[3]);
  const nodes = table.nodes.subarray(table.starts[index], table.starts[index + 1]);
  return Array.from(nodes, (node) => {
    const [u, v = u] = endsOf(node);
    return signs[u] < 0 ? [points[u], points[v]] : [points[v], points[u]];
  });
}
