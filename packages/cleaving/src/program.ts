import { IndicatorSampler, type Indicators } from '@tetkit/fields';
import type { Program } from '@tetkit/workers';
import { Locator, type Located } from './locator.js';

/** The vertices or points in one item of a loop. */
export const CHUNK = 4096;

/** What both kernels are given. */
export interface Shared extends Located {
  bias: Float64Array;
}

/** The loops that evaluate the indicator functions, which is the part of cleaving that threads can share. */
export const program: Program<Indicators, IndicatorSampler> = {
  prepare: (indicators) => new IndicatorSampler(indicators),
  kernels: {
    label(sampler, { vertices, materials, bias }: Shared) {
      sampler.bias.set(bias);
      return (chunk) => {
        const end = Math.min(materials.length, CHUNK * (chunk + 1));
        for (let v = CHUNK * chunk; v < end; v++) {
          materials[v] = sampler.load(vertices, 3 * v);
        }
      };
    },
    locate(sampler, shared: Shared) {
      const locator = new Locator(shared, sampler);
      sampler.bias.set(shared.bias);
      return (chunk) => {
        const end = Math.min(shared.weights.length / 4, CHUNK * (chunk + 1));
        for (let point = CHUNK * chunk; point < end; point++) locator.locate(point);
      };
    },
  },
};
