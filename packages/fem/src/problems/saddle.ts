import type { HybridMesh } from '@tetkit/core';
import type { Element } from '@tetkit/elements';
import { PADDING } from '../algebra/dense.js';
import {
  addCellMatrix,
  emptyMatrix,
  type CellUnknowns,
  type SymmetricMatrix,
} from '../algebra/sparse.js';
import { formAdder, samplings, type AssemblyOptions } from '../assemble.js';
import { perKey } from '../cache.js';
import { CellView, type Sampling } from '../cell-view.js';
import type { FunctionSpace } from '../function-space.js';
import type { ByLabel, Given } from '../given.js';

/** The unknowns of two spaces on one mesh, the second after the first. */
export function joinUnknowns(
  first: FunctionSpace,
  second: FunctionSpace,
): CellUnknowns & { mesh: HybridMesh } {
  const dofOffsets = first.dofOffsets.map((offset, cell) => offset + second.dofOffsets[cell]);
  const dofs = new Int32Array(first.dofs.length + second.dofs.length);
  let to = 0;
  for (let cell = 0; cell + 1 < dofOffsets.length; cell++) {
    for (let at = first.dofOffsets[cell]; at < first.dofOffsets[cell + 1]; at++) {
      dofs[to++] = first.dofs[at];
    }
    for (let at = second.dofOffsets[cell]; at < second.dofOffsets[cell + 1]; at++) {
      dofs[to++] = first.size + second.dofs[at];
    }
  }
  return { mesh: first.mesh, size: first.size + second.size, dofOffsets, dofs };
}

/**
 * Takes ∫ v div σ over a cell off its matrix, in the rows of the potential, which follow those of the flux.
 * The 1 / det J of the divergence cancels the volume, so the cell's shape plays no part.
 */
function subtractDivergence(
  local: Float64Array,
  stride: number,
  { weights, table }: Sampling,
  potentialValues: Float64Array,
  potentialScale: number,
): void {
  const fluxSize = table.derivatives.length / weights.length;
  const potentialSize = potentialValues.length / weights.length;
  for (let q = 0; q < weights.length; q++) {
    for (let i = 0; i < potentialSize; i++) {
      const factor = weights[q] * potentialValues[q * potentialSize + i] * potentialScale;
      const row = (fluxSize + i) * stride;
      for (let j = 0; j < fluxSize; j++) {
        local[row + j] -= factor * table.derivatives[q * fluxSize + j];
      }
    }
  }
}

/** The matrix of ∫ σ·τ / k - u div τ - v div σ, and the same less `shift` times ∫ u v. */
export function assembleSaddle(
  fluxes: FunctionSpace,
  potentials: FunctionSpace,
  joined: CellUnknowns,
  resistance: ByLabel<Given>,
  shift: number,
  options: AssemblyOptions,
): { exact: SymmetricMatrix; shifted: SymmetricMatrix } {
  const flux = new CellView(fluxes);
  const potential = new CellView(potentials);
  const samplingFor = samplings(options);
  const addFluxMass = formAdder(flux, fluxes, { mass: resistance }, options);
  const addShift = formAdder(potential, potentials, { mass: -shift }, options);
  const exact = emptyMatrix(joined, options);
  const shifted = { ...exact, values: exact.values.slice() };
  const localFor = perKey(
    ({ size }: Element) => new Float64Array((size + potential.element.size + PADDING) ** 2),
  );
  flux.forEach('assembling', options, () => {
    potential.moveTo(flux.cell);
    const fluxSize = flux.element.size;
    const potentialSize = potential.element.size;
    const stride = fluxSize + potentialSize + PADDING;
    const dofs = joined.dofs.subarray(
      joined.dofOffsets[flux.cell],
      joined.dofOffsets[flux.cell + 1],
    );

    const local = localFor(flux.element).fill(0);
    addFluxMass(local, stride);
    const potentialValues = samplingFor(potential.element).table.values;
    subtractDivergence(local, stride, samplingFor(flux.element), potentialValues, potential.scale);
    flux.orientMatrix(local, fluxSize + potentialSize, stride);
    addCellMatrix(exact, dofs, local, stride);

    const potentialBlock = local.subarray(fluxSize * (stride + 1));
    addShift(potentialBlock, stride);
    potential.orientMatrix(potentialBlock, potentialSize, stride);
    addCellMatrix(shifted, dofs, local, stride);
  });
  return { exact, shifted };
}
