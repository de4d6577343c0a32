import type { NumericArray, Vec3 } from '@tetkit/core';
import type { Evaluator } from './sampler.js';

/** A range over more samples than this is not worth scanning for; the caller tries smaller boxes. */
const MAX_SCAN = 40_000;
/** Ranges are widened by this share, which is more than the rounding error of interpolating. */
const ROUNDING = 1e-14;

/** Trilinear interpolation in index coordinates. */
export function gridEvaluator(samples: NumericArray, [nx, ny, nz]: Vec3): Evaluator {
  const cell = (x: number, n: number): number => Math.max(0, Math.min(Math.floor(x), n - 2));
  const mix = (a: number, b: number, t: number): number => a + t * (b - a);
  const slice = nx * ny;
  return {
    values(points, count, out) {
      for (let p = 0; p < count; p++) {
        const x = points[3 * p];
        const y = points[3 * p + 1];
        const z = points[3 * p + 2];
        const i = cell(x, nx);
        const j = cell(y, ny);
        const k = cell(z, nz);
        const low = i + nx * j + slice * k;
        const high = low + slice;
        out[p] = mix(
          mix(
            mix(samples[low], samples[low + 1], x - i),
            mix(samples[low + nx], samples[low + nx + 1], x - i),
            y - j,
          ),
          mix(
            mix(samples[high], samples[high + 1], x - i),
            mix(samples[high + nx], samples[high + nx + 1], x - i),
            y - j,
          ),
          z - k,
        );
      }
    },
    range(box, out) {
      const i0 = cell(box[0], nx);
      const j0 = cell(box[1], ny);
      const k0 = cell(box[2], nz);
      const i1 = cell(box[3], nx) + 1;
      const j1 = cell(box[4], ny) + 1;
      const k1 = cell(box[5], nz) + 1;
      if (!((i1 - i0) * (j1 - j0) * (k1 - k0) <= MAX_SCAN)) {
        out[0] = -Infinity;
        out[1] = Infinity;
        return;
      }
      let low = Infinity;
      let high = -Infinity;
      for (let k = k0; k <= k1; k++) {
        for (let j = j0; j <= j1; j++) {
          const row = nx * j + slice * k;
          for (let at = row + i0; at <= row + i1; at++) {
            if (samples[at] < low) low = samples[at];
            if (samples[at] > high) high = samples[at];
          }
        }
      }
      const rounding = ROUNDING * Math.max(-low, high);
      out[0] = low - rounding;
      out[1] = high + rounding;
    },
  };
}
