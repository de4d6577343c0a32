import { cellShape, type HybridMesh, type WarningOptions } from '@tetkit/core';
import { dot3 } from '@tetkit/core/internal';
import type { ElementOptions, Solid } from '@tetkit/elements';
import { formatPoint } from '../given.js';
import { CellMap, CENTROIDS, solidOf } from './cell-map.js';

/** What a function space's convergence depends on. */
interface Discretisation extends Required<Pick<ElementOptions, 'space' | 'family'>> {
  mesh: HybridMesh;
  orders: Uint8Array;
}

/** A cell counts as affine up to this warp. The error that it leaves is a like share of the field, and rounded coordinates stay under it. */
const AFFINE = 1e-3;

const WARPED_NAMES: Record<Solid, string> = {
  tet: 'tets',
  pyramid: 'pyramids whose base is no parallelogram',
  prism: 'prisms that are not affine',
  hexahedron: 'hexahedra that are no parallelepipeds',
};

/**
 * Whether an element lacks the constant fields on a warped cell, or the constant curls, so that no
 * refinement to cells as warped makes the error fall (Bergot and Duruflé 2013, Table 2).
 */
function needsAffineCell({ space, family }: Discretisation, cell: Solid, order: number): boolean {
  const holdsConstants = space === 'H1' || space === 'L2' || family === 'optimal';
  if (holdsConstants || cell === 'tet') return false;
  return order === 1 || (cell === 'pyramid' && family === 'nigam-phillips');
}

/** The most that the Jacobian at a corner differs from that at the centroid, as a share of it. No affine map changes this. */
function warpOf(map: CellMap): number {
  const centre = map.at(CENTROIDS[solidOf(map.shape)]);
  const { jacobians } = map.atNodes();
  let warp = 0;
  for (let at = 0; at < jacobians.length; at += 3) {
    for (let k = 0; k < 3; k++) {
      const entry = dot3(centre.cofactors, 3 * k, jacobians, at) / centre.determinants[0];
      warp = Math.max(warp, Math.abs(entry - Number(k === (at / 3) % 3)));
    }
  }
  return warp;
}

function remedy({ space, family }: Discretisation, cell: Solid): string {
  if (space === 'Hcurl') return 'use the optimal family';
  const isHopeless = cell === 'pyramid' && family === 'nigam-phillips';
  return `${isHopeless ? 'split' : 'use order 2 or more, split'} the mesh into tets, or solve in H1`;
}

/**
 * Warns, for each type of cell, of those on which a space cannot converge.
 *
 * @param matters - Whether the warp of a prism or a hexahedron does harm, where the solution can tell.
 */
export function warnOfWarpedCells(
  space: Discretisation,
  { onWarning }: WarningOptions,
  matters: (cell: number) => boolean = () => true,
): void {
  if (!onWarning) return;
  const { mesh, orders } = space;
  const map = new CellMap(mesh);
  const found = new Map<Solid, { count: number; warp: number; cell: number }>();
  for (let cell = 0; cell < orders.length; cell++) {
    const shape = cellShape(mesh.cellTypes[cell]);
    const solid = solidOf(shape);
    if (shape.dimension < 3 || !needsAffineCell(space, solid, orders[cell])) continue;
    // Curvature is left aside, since it fades as a mesh of a smooth shape is refined.
    map.moveTo(cell, false);
    const warp = warpOf(map);
    const counts = warp > AFFINE && (solid === 'pyramid' || matters(cell));
    if (!counts) continue;
    const worst = found.get(solid) ?? { count: 0, warp, cell };
    worst.count++;
    found.set(solid, warp > worst.warp ? { count: worst.count, warp, cell } : worst);
  }

  for (const [solid, { count, warp, cell }] of found) {
    map.moveTo(cell, false);
    const place = formatPoint(map.at(CENTROIDS[solid]).points, 0);
    const name = space.space === 'Hdiv' ? 'the flux in H(div)' : `the ${space.family} family`;
    onWarning({
      code: 'warped-cells',
      message: `${count} cells are ${WARPED_NAMES[solid]}, on which ${name} cannot converge at order ${orders[cell]}; the worst is cell ${cell} at (${place}), warped by ${Number((100 * warp).toPrecision(2))}%; ${remedy(space, solid)}`,
    });
  }
}
