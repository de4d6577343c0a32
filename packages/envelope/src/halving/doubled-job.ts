import { estimateTets } from '../sizing/count-tets.js';
import type { Job } from '../soup/job.js';
import { withoutLoose } from '../soup/parts.js';
import { HALVING } from './schedule.js';

/** The most tets that a job's mesh may have before it is halved. */
export function mostBeforeHalving({ soup, sheets, sizing, maxTets }: Job): number {
  const asked = estimateTets(sizing.most, withoutLoose(soup, sheets));
  return Math.min(HALVING.mostGrowth * asked, maxTets) / 8;
}

/**
 * The job at twice its size, if its mesh is so large and even that it is best made so and then halved. Editing then has
 * a quarter of the surface to work on. Where sizes vary, halving would double their gradient.
 */
export function doubledJob(job: Job): Job | undefined {
  const { soup, sheets, sizing, options } = job;
  const isEven = !sizing.at && Object.keys(options.sizeOf ?? {}).length === 0;
  if (options.subdivide === false || !isEven) return undefined;
  if (estimateTets(sizing.most, withoutLoose(soup, sheets)) < HALVING.leastTets) return undefined;
  return {
    ...job,
    sizing: { most: 2 * sizing.most },
    maxVolume: 8 * job.maxVolume,
    willBeHalved: true,
  };
}
