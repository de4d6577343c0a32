import { dot, dot3 } from '@tetkit/core/internal';
import type { AssemblyOptions } from '../assemble.js';
import { CellView } from '../cell-view.js';
import { evaluateInCell } from '../fields.js';
import type { DiscreteField, FunctionSpace } from '../function-space.js';
import { faceSampler } from '../side-view.js';
import type { Side } from '../sides.js';

/** What flows through a patch. */
export interface PatchFlux {
  /** The patch's number; absent for the part of the boundary that is in no patch. */
  patch?: number;
  /** Its name, if it has one. */
  name?: string;
  /** Its area. */
  area: number;
  /**
   * The integral of -k ∂u/∂n, positive for what leaves the mesh. For a patch within the mesh that has no
   * condition, it is what crosses from the lower material number to the higher, or within one material
   * along the normals of the patch's cells.
   */
  flux: number;
}

/** The area of each side of a space, and what flows through it. */
export interface SideFluxes {
  areas: Float64Array;
  fluxes: Float64Array;
}

/** The totals by rising patch number, and last that of the boundary in no patch. A mesh without patches has none, and is not measured. */
export function patchFluxes(
  { mesh, sides }: FunctionSpace,
  measure: () => SideFluxes,
): PatchFlux[] {
  if (sides.every(({ patch }) => patch === undefined)) return [];
  const { areas, fluxes } = measure();
  const totals = new Map<Side['patch'], PatchFlux>();
  for (const [n, { patch }] of sides.entries()) {
    const total = totals.get(patch) ?? { area: 0, flux: 0 };
    total.area += areas[n];
    total.flux += fluxes[n];
    totals.set(patch, total);
  }
  return [...totals]
    .sort(([a], [b]) => (a ?? Infinity) - (b ?? Infinity))
    .map(([patch, total]) => {
      if (patch === undefined) return total;
      const name = mesh.patchNames?.[patch];
      return { patch, ...(name !== undefined && { name }), ...total };
    });
}

/** What a field in H(div) carries through each side. */
export function normalFluxes(field: DiscreteField, options: AssemblyOptions): SideFluxes {
  const { sides } = field.space;
  const view = new CellView(field.space);
  const sample = faceSampler(view, options);
  const areas = new Float64Array(sides.length);
  const fluxes = new Float64Array(sides.length);
  for (const [n, side] of sides.entries()) {
    const { sampling, map, normals, weights } = sample(side);
    const { values } = evaluateInCell(view, field, sampling, map);
    const outward = weights.map((_, q) => dot3(values, 3 * q, normals, 3 * q));
    areas[n] = weights.reduce((sum, weight) => sum + weight);
    fluxes[n] = (side.direction ?? 1) * dot(weights, outward);
  }
  return { areas, fluxes };
}
