import { cellShape, type HybridMesh } from '@tetkit/core';
import { cellsWhere, TripleTable, UnionFind } from '@tetkit/core/internal';
import { EntityTable } from '../entity-table.js';
import type { DiscreteField } from '../function-space.js';
import type { Side } from '../sides.js';
import { kindOf, type SideConditions } from './conditions.js';
import { cellOutflows, faceFlows, type CornerFlow } from './corner-flows.js';
import type { SideFluxes } from './patch-fluxes.js';
import type { PoissonProblem } from './poisson-problem.js';

/*
 * The flux of a solution in H1 through each side. Its gradient on a face is only an estimate, of the
 * gradient's order, and does not balance the source. But the discrete equation tells exactly what leaves the
 * cells round each vertex. So the estimates there are corrected to that sum, in proportion to their areas.
 */

/** The solids that have a point of some of the sides. */
function cellsTouching(mesh: HybridMesh, flows: CornerFlow[]): Int32Array {
  const { cells, cellOffsets } = mesh;
  const isMarked = new Uint8Array(mesh.points.length / 3);
  for (const { corner } of flows) isMarked[cells[corner]] = 1;
  return cellsWhere(mesh, (dimension) => dimension === 3).filter((cell) => {
    for (let at = cellOffsets[cell]; at < cellOffsets[cell + 1]; at++) {
      if (isMarked[cells[at]]) return true;
    }
    return false;
  });
}

/** Groups the corners of some cells that are at one point and joined by faces other than the `walls`. */
function sectorsOf(mesh: HybridMesh, cells: Int32Array, walls: Side[]): UnionFind {
  const facesOf = (cell: number): readonly (readonly number[])[] =>
    cellShape(mesh.cellTypes[cell]).faces;
  const faces = new EntityTable(mesh);
  for (const { cell, face } of walls) faces.idOf(cell, facesOf(cell)[face]);
  const wallCount = faces.size;
  const pointsOfFaces = new TripleTable();
  const firstCorners: number[] = [];
  const sectors = new UnionFind(mesh.cells.length);
  for (const cell of cells) {
    for (const corners of facesOf(cell)) {
      const face = faces.idOf(cell, corners);
      if (face < wallCount) continue;
      for (const corner of corners) {
        const at = mesh.cellOffsets[cell] + corner;
        const id = pointsOfFaces.add(face, mesh.cells[at], 0);
        firstCorners[id] ??= at;
        sectors.join(firstCorners[id], at);
      }
    }
  }
  return sectors;
}

/** Corrects the `estimated` flows, so that with the `known` ones they carry off what leaves the cells of each group of corners. */
function balance(
  outflows: Float64Array,
  groupOf: (corner: number) => number,
  groupCount: number,
  known: CornerFlow[],
  estimated: CornerFlow[],
): void {
  const excess = new Float64Array(groupCount);
  const areas = new Float64Array(groupCount);
  for (let corner = 0; corner < outflows.length; corner++) {
    excess[groupOf(corner)] += outflows[corner];
  }
  for (const { corner, outflow } of [...known, ...estimated]) excess[groupOf(corner)] -= outflow;
  for (const { corner, area } of estimated) areas[groupOf(corner)] += area;
  for (const flow of estimated) {
    const group = groupOf(flow.corner);
    flow.outflow += (excess[group] * flow.area) / areas[group];
  }
}

function total(flows: CornerFlow[], of: 'area' | 'outflow'): number {
  return flows.reduce((sum, flow) => sum + flow[of], 0);
}

/** What flows through each side. All that leaves the mesh sums to the source, as exactly as the equations were solved. */
export function balancedFluxes(
  u: DiscreteField,
  conditions: SideConditions,
  problem: PoissonProblem,
): SideFluxes {
  const { mesh, sides } = u.space;
  const flowsThrough = faceFlows(u, conditions, problem);
  const measured = sides.map((side) => {
    const kind = kindOf(side, conditions);
    const twin = kind === 'prescribed' ? undefined : side.twin;
    return {
      side,
      kind,
      own: flowsThrough(side, side),
      other: twin ? flowsThrough(side, twin) : [],
    };
  });
  const [prescribed, fixed, crossed] = ['prescribed', 'fixed', 'crossed'].map((wanted) =>
    measured.filter(({ kind }) => kind === wanted).flatMap(({ own, other }) => [...own, ...other]),
  );
  const cells = cellsTouching(mesh, [...fixed, ...crossed]);
  const outflows = cellOutflows(u, cells, problem);

  // First what leaves the mesh, point by point.
  balance(outflows, (corner) => mesh.cells[corner], mesh.points.length / 3, prescribed, fixed);

  // Then what crosses the inner patches, from the cells on either side of them.
  if (crossed.length > 0) {
    const walls = measured.filter(({ kind }) => kind === 'crossed').map(({ side }) => side);
    const sectors = sectorsOf(mesh, cells, walls);
    const known = [...prescribed, ...fixed];
    balance(outflows, (corner) => sectors.find(corner), mesh.cells.length, known, crossed);
  }

  return {
    areas: Float64Array.from(measured, ({ own }) => total(own, 'area')),
    fluxes: Float64Array.from(measured, ({ side, kind, own, other }) => {
      const [out, back] = [total(own, 'outflow'), total(other, 'outflow')];
      return kind === 'crossed' ? ((side.direction ?? 1) * (out - back)) / 2 : out + back;
    }),
  };
}
