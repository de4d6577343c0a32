import type { TaskOptions } from '@tetkit/core';
import { requirePositive, spacingOf, voxelLength } from '@tetkit/core/internal';
import type { Indicators, IndicatorSampler, MaterialOptions } from '@tetkit/fields';
import type { JobScope, Steps } from '@tetkit/workers';
import type { Background } from './background.js';
import { Cleaver } from './cleaver.js';
import { InterfacePoints, listInterfacePoints } from './interface-points.js';
import { CHUNK, type Shared } from './program.js';

/** The default width of a cube, in voxels. Halving it follows thinner parts, with eight times the tets. */
const DEFAULT_VOXELS = 2;
/** About as many as a cube gives where there are many interfaces. */
export const TETS_PER_CUBE = 16;

/** Cubes are fitted to the box, and would be flattened by a side that is shorter than they are. */
export function sizeFor(indicators: Indicators, { size }: MaterialOptions): number {
  return Math.min(
    ...spacingOf(indicators).map((spacing, axis) => spacing * indicators.shape[axis]),
    requirePositive('size', size ?? DEFAULT_VOXELS * voxelLength(indicators)),
  );
}

/** Labels the vertices, lists the interface points that those labels call for, and locates each. */
function* findInterfacePoints(
  { homes, tets, lattice }: Background,
  sampler: IndicatorSampler,
  { allocate }: JobScope<IndicatorSampler>,
): Steps<InterfacePoints> {
  const vertices = allocate(Float64Array, homes.length);
  const materials = allocate(Uint16Array, homes.length / 3);
  const { bias } = sampler;
  vertices.set(homes);
  yield {
    kernel: 'label',
    stage: 'sampling',
    count: Math.ceil(materials.length / CHUNK),
    input: { vertices, materials, bias },
  };
  const listed = listInterfacePoints(tets, materials);
  const { length } = listed.simplices;
  const input: Shared = {
    vertices,
    materials,
    bias,
    simplices: allocate(Int32Array, length),
    weights: allocate(Float64Array, length),
  };
  input.simplices.set(listed.simplices);
  yield { kernel: 'locate', stage: 'finding cuts', count: Math.ceil(length / 4 / CHUNK), input };
  return new InterfacePoints(input, sampler, listed.table, lattice);
}

/** Cuts, warps and eases a grid. `holds` says whether every stencil then keeps to the least angle. */
export function* cleaveBackground(
  background: Background,
  sampler: IndicatorSampler,
  scope: JobScope<IndicatorSampler>,
  options: TaskOptions,
): Steps<{ cleaver: Cleaver; holds: boolean }> {
  const points = yield* findInterfacePoints(background, sampler, scope);
  const cleaver = new Cleaver(background, sampler, points);
  const holds = cleaver.ease(options);
  return { cleaver, holds };
}
