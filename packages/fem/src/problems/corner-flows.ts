import { dot3 } from '@tetkit/core/internal';
import type { Element, Table } from '@tetkit/elements';
import { nodeFunctions, pullBack } from '@tetkit/pyramid-fe';
import { samplings } from '../assemble.js';
import { perKey } from '../cache.js';
import { CellView, type Sampling } from '../cell-view.js';
import { evaluateInCell } from '../fields.js';
import type { DiscreteField } from '../function-space.js';
import { CENTROIDS } from '../geometry/cell-map.js';
import { byMaterial, sampleGiven } from '../given.js';
import { faceSampler, facesFor, type SampledFace } from '../side-view.js';
import type { Side } from '../sides.js';
import type { SideConditions } from './conditions.js';
import type { PoissonProblem } from './poisson-problem.js';
import { sampleRobin } from './robin.js';

/*
 * What flows out of cells and through faces, weighted by the hat function of each corner. The hats sum
 * to 1, so the parts sum to the whole. A corner of a cell is named by its place in `mesh.cells`.
 */

/** On a face the coefficient is taken this share of the way to the centroid, since it may jump there. */
const INSET = 1e-9;

/** The hats at the points of a sampling. */
const hatsAt = /* @__PURE__ */ perKey(({ cell }: Element) =>
  perKey(({ points }: Sampling): Table => nodeFunctions(cell, points)),
);

/** For each corner of the given cells, ∫ f φ - k grad u·grad φ: what the equation says must leave the cell. */
export function cellOutflows(
  u: DiscreteField,
  cells: Int32Array,
  problem: PoissonProblem,
): Float64Array {
  const { mesh } = u.space;
  const view = new CellView(u.space);
  const samplingFor = samplings(problem);
  const coefficientIn = byMaterial(mesh, 'the coefficient', problem.coefficient ?? 1);
  const sourceIn = byMaterial(mesh, 'the source', problem.source ?? 0, 0);
  const outflows = new Float64Array(mesh.cells.length);
  for (const cell of cells) {
    view.moveTo(cell);
    const sampling = samplingFor(view.element);
    const map = view.checkedMap(sampling);
    const hats = hatsAt(view.element)(sampling);
    const corners = hats.values.length / sampling.weights.length;
    const k = sampleGiven('the coefficient', coefficientIn(view.label), 1, map.points);
    const f = sampleGiven('the source', sourceIn(view.label), 1, map.points);
    const gradients = evaluateInCell(view, u, sampling, map).derivatives;
    const pulled = pullBack('Hdiv', { values: gradients }, map).values;
    for (let q = 0; q < k.length; q++) {
      for (let corner = 0; corner < corners; corner++) {
        const at = q * corners + corner;
        const made = map.determinants[q] * f[q] * hats.values[at];
        const conducted = k[q] * dot3(pulled, 3 * q, hats.derivatives, 3 * at);
        outflows[mesh.cellOffsets[cell] + corner] += sampling.weights[q] * (made - conducted);
      }
    }
  }
  return outflows;
}

/** The part of a face that belongs to one of its corners. */
export interface CornerFlow {
  /** The corner's place in `mesh.cells`. */
  corner: number;
  area: number;
  /** What leaves the cell there. */
  outflow: number;
}

/** Returns what gives the flows through a side, as seen from one of its cells: those that a condition prescribes, or else -k ∂u/∂n. */
export function faceFlows(
  u: DiscreteField,
  conditions: SideConditions,
  problem: PoissonProblem,
): (side: Side, from: Pick<Side, 'cell' | 'face'>) => CornerFlow[] {
  const { mesh } = u.space;
  const view = new CellView(u.space);
  const sample = faceSampler(view, problem);
  const coefficientIn = byMaterial(mesh, 'the coefficient', problem.coefficient ?? 1);

  function densities(side: Side, face: SampledFace): Float64Array {
    const { sampling, map, normals, weights } = face;
    const neumann = conditions.neumann(side);
    if (neumann !== undefined) {
      return sampleGiven('the boundary value', neumann, 1, map.points, normals).map((g) => -g);
    }
    const { values, derivatives } = evaluateInCell(view, u, sampling, map);
    const robin = conditions.robin(side);
    if (robin) {
      const { transfer, ambient } = sampleRobin(robin, face);
      return values.map((value, q) => transfer[q] * (value - ambient[q]));
    }
    const isInsulated = side.outer && conditions.dirichlet(side) === undefined;
    if (isInsulated) return new Float64Array(weights.length);
    const centre = view.map.at(CENTROIDS[view.element.cell]).points;
    const inside = map.points.map((x, at) => x + INSET * (centre[at % 3] - x));
    const k = sampleGiven('the coefficient', coefficientIn(view.label), 1, inside);
    return k.map((value, q) => -value * dot3(derivatives, 3 * q, normals, 3 * q));
  }

  return (side, from) => {
    const face = sample(from);
    const outward = densities(side, face);
    const hats = hatsAt(view.element)(face.sampling).values;
    const count = hats.length / outward.length;
    return facesFor(view.element)[from.face].corners.map((corner) => {
      const flow = { corner: mesh.cellOffsets[from.cell] + corner, area: 0, outflow: 0 };
      for (let q = 0; q < outward.length; q++) {
        const area = face.weights[q] * hats[q * count + corner];
        flow.area += area;
        flow.outflow += area * outward[q];
      }
      return flow;
    });
  };
}
