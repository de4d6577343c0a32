import type { TaskOptions } from '@tetkit/core';
import type { IndicatorSampler } from '@tetkit/fields';
import type { JobScope, Steps } from '@tetkit/workers';
import type { Background } from './background.js';
import { Cleaver } from './cleaver.js';
import { InterfacePoints, listInterfacePoints } from './interface-points.js';
import { CHUNK, type Shared } from './program.js';

/** Workers are started for a loop whose rest takes this long: one must come up, and be sent the image. */
const PAYING_MS = 250;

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
    leastMs: PAYING_MS,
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
  yield {
    kernel: 'locate',
    stage: 'finding cuts',
    count: Math.ceil(length / 4 / CHUNK),
    input,
    leastMs: PAYING_MS,
  };
  return new InterfacePoints(input, sampler, listed.table, lattice);
}

/** Cuts, warps and eases a grid. `holds` says whether every stencil then keeps to the least angle. Its tets keep to `maxVolume` in any case. */
export function* cleaveBackground(
  background: Background,
  sampler: IndicatorSampler,
  scope: JobScope<IndicatorSampler>,
  options: TaskOptions & { maxVolume?: number },
): Steps<{ cleaver: Cleaver; holds: boolean }> {
  const points = yield* findInterfacePoints(background, sampler, scope);
  const cleaver = new Cleaver(background, sampler, points, options.maxVolume);
  const holds = cleaver.ease(options);
  return { cleaver, holds };
}
