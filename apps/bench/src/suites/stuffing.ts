import { measure, rate, ratio } from '../measure.js';
import { QUARTET } from '../peers.js';
import type { Row, SuiteContext } from '../report.js';

/** The tets that a BCC lattice has for each cube. */
export const TETS_PER_CUBE = 12;

/** The size at which a uniform unit sphere has about that many tets. */
export function sphereSize(tets: number): number {
  return Math.cbrt((16 * Math.PI) / tets);
}

/** A unit sphere as a formula, meshing only. */
export function stuffing({ repeats, scale, peers }: SuiteContext): Row[] {
  const slowdown = peers.slowdown();
  const quartet = slowdown && QUARTET.tetsPerSecond / slowdown;
  const gmsh = peers.gmshSphere(0.04 / Math.cbrt(scale));
  return [5e6, 20e6].flatMap((tets) =>
    [false, true].flatMap((warm) => {
      const [one, two] = measure(
        'sphere',
        [1, 2].map((threads) => ({ size: sphereSize(tets * scale), threads, warm })),
        repeats,
      );
      const name = `sphere, ${warm ? 'after smaller runs' : 'first run of the process'}`;
      return [
        {
          name: `${name}, one thread`,
          ...one,
          ratios: {
            "Quartet's tets a second": ratio(rate(one), quartet),
            "Gmsh HXT's tets a second": ratio(rate(one), gmsh && rate(gmsh)),
          },
        },
        { name: `${name}, two threads`, ...two, ratios: { 'one thread': rate(two) / rate(one) } },
      ];
    }),
  );
}
