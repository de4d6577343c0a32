import { pullBack } from '@tetkit/pyramid-fe';
import { samplings } from '../assemble.js';
import { CellView } from '../cell-view.js';
import { evaluateInCell, interpolateInCell } from '../fields.js';
import type { DiscreteField } from '../function-space.js';

/** A cell counts if it misses a uniform flux by more than this share of the mean flux of the mesh. */
const MISSED = 1e-3;

/** The mean of some vectors. */
function meanOf(vectors: Float64Array): number[] {
  const mean = [0, 0, 0];
  for (let at = 0; at < vectors.length; at++) mean[at % 3] += (3 * vectors[at]) / vectors.length;
  return mean;
}

/**
 * Returns whether a cell is unable to hold the flux that it has, were that uniform. A warped cell
 * may well hold it: one that is extruded holds any flux across the direction of its extrusion.
 */
export function missesItsFlux(flux: DiscreteField): (cell: number) => boolean {
  const view = new CellView(flux.space);
  const samplingFor = samplings({});
  function valuesOf(field: DiscreteField): Float64Array {
    const sampling = samplingFor(view.element);
    return evaluateInCell(view, field, sampling, view.checkedMap(sampling)).values;
  }
  const means: number[][] = [];
  let sum = 0;
  let count = 0;
  view.forEach('checking', {}, () => {
    means[view.cell] = meanOf(valuesOf(flux));
    sum += Math.hypot(...means[view.cell]);
    count++;
  });

  // Each cell in turn writes its own unknowns here.
  const uniform = { ...flux, coefficients: new Float64Array(flux.space.size) };
  return (cell) => {
    view.moveTo(cell);
    const mean = means[cell];
    const local = interpolateInCell(view, (map) => {
      const values = map.points.map((_, at) => mean[at % 3]);
      return { values: pullBack('Hdiv', { values }, map).values };
    });
    for (const [n, dof] of view.dofs.entries()) if (dof >= 0) uniform.coefficients[dof] = local[n];
    return valuesOf(uniform).some((x, at) => Math.abs(x - mean[at % 3]) > (MISSED * sum) / count);
  };
}
