import { cellShape, type HybridMesh, type WarningOptions } from '@tetkit/core';
import { dot, dot3, TripleTable } from '@tetkit/core/internal';
import type { AssemblyOptions } from '../assemble.js';
import { CellView } from '../cell-view.js';
import { evaluateInCell } from '../fields.js';
import type { DiscreteField, FunctionSpace } from '../function-space.js';
import { formatPoint, patchName } from '../given.js';
import { faceSampler } from '../side-view.js';
import type { Side } from '../sides.js';
import { kindOf, type SideConditions } from './conditions.js';

/** What flows through a patch. */
export interface PatchFlux {
  /** The patch's number; absent for the part of the boundary that is in no patch. */
  patch?: number;
  /** Its name, if it has one. */
  name?: string;
  /** The area of the faces that count for its flux. */
  area: number;
  /**
   * The integral of -k ∂u/∂n, positive for what leaves the mesh. For a patch wholly within the mesh that has no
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

/** The corners of a side as points, counter-clockwise as seen from ahead of it. */
function pointsForwards(mesh: HybridMesh, { cell, face, direction }: Side): number[] {
  const corners = cellShape(mesh.cellTypes[cell]).faces[face];
  const points = corners.map((corner) => mesh.cells[mesh.cellOffsets[cell] + corner]);
  return direction === -1 ? points.reverse() : points;
}

/** Warns of each inner patch of which two faces run the same way along an edge, and so count their fluxes in opposite senses. */
function warnOfOpposedFaces(
  mesh: HybridMesh,
  crossed: Side[],
  { onWarning }: WarningOptions,
): void {
  const edges = new TripleTable();
  const opposed = new Map<number, { count: number; point: number }>();
  for (const side of crossed) {
    const { patch = 0 } = side;
    const points = pointsForwards(mesh, side);
    for (const [n, point] of points.entries()) {
      const known = edges.size;
      if (edges.add(point, points[(n + 1) % points.length], patch) === known) continue;
      const found = opposed.get(patch) ?? { count: 0, point };
      opposed.set(patch, { ...found, count: found.count + 1 });
    }
  }
  for (const [patch, { count, point }] of opposed) {
    onWarning?.({
      code: 'patch-orientation',
      message: `the inner patch ${patchName(mesh, patch)} has faces that point opposite ways at ${count} edges, the first at (${formatPoint(mesh.points, 3 * point)}), so the parts of its flux cancel; turn its faces alike, or make several patches of it`,
    });
  }
}

/** The totals by rising patch number, and last that of the boundary in no patch. A mesh without patches has none, and is not measured. */
export function patchFluxes(
  { mesh, sides }: FunctionSpace,
  conditions: SideConditions,
  measure: () => SideFluxes,
  options: WarningOptions,
): PatchFlux[] {
  if (sides.every(({ patch }) => patch === undefined)) return [];
  const { areas, fluxes } = measure();
  const onBoundary = new Set(sides.filter(({ outer }) => outer).map(({ patch }) => patch));
  const isCrossed = (side: Side): boolean => kindOf(side, conditions) === 'crossed';
  const isCounted = (side: Side): boolean => !(isCrossed(side) && onBoundary.has(side.patch));
  warnOfOpposedFaces(mesh, sides.filter(isCrossed).filter(isCounted), options);

  const totals = new Map<Side['patch'], PatchFlux>();
  for (const [n, side] of sides.entries()) {
    if (!isCounted(side)) continue;
    const { patch } = side;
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
