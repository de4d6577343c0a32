import type { Indicators } from './indicators.js';

/** Added to each term of a sum, so that the sum of a material that was found is never 0. */
const TRACE = 1e-30;

/**
 * Says which material is at a point of an image, by interpolating its indicator functions trilinearly. Points are in
 * voxel coordinates, in which the centre of voxel (i, j, k) is (i, j, k). Beyond the outer voxels' centres the functions
 * stay as they are. A material is an index into `indicators.labels`.
 *
 * @example
 * ```ts
 * import { fromLabels, IndicatorSampler } from '@tetkit/fields';
 *
 * // 4³ voxels: label 1 below, and label 2 above.
 * const values = new Uint8Array(64).fill(1).fill(2, 32);
 * const image = { values, shape: [4, 4, 4] as const, affine: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0] };
 * const indicators = fromLabels(image);
 * const material = new IndicatorSampler(indicators).load(Float64Array.of(1, 1, 2.5));
 * console.log(indicators.labels[material]); // 2
 * ```
 */
export class IndicatorSampler {
  /** The functions that are sampled. */
  readonly indicators: Indicators;
  /** What is added to each material's function; all 0 at first. Raising an entry makes that material grow. */
  readonly bias: Float64Array;
  /** The materials near the last point: `count` of them, from 8 voxels that each list at most 27. */
  private readonly found = new Int32Array(8 * 27);
  /** How far each material is above `far` at the last point; 0 for those that were not found. */
  private readonly sums: Float64Array;
  private count = 0;

  /** Makes a sampler. It holds the last point's values, so each thread needs its own. */
  constructor(indicators: Indicators) {
    this.indicators = indicators;
    this.bias = new Float64Array(indicators.labels.length);
    this.sums = new Float64Array(indicators.labels.length);
  }

  /** Evaluates all functions at the point whose x is `point[at]`, and returns the material that is there. */
  load(point: Float64Array, at = 0): number {
    const { shape, voxels, starts, materials, values, far } = this.indicators;
    const { found, sums, bias } = this;
    const nx = shape[0];
    const ny = shape[1];
    const nz = shape[2];
    const x = Math.max(0, Math.min(nx - 1, point[at]));
    const y = Math.max(0, Math.min(ny - 1, point[at + 1]));
    const z = Math.max(0, Math.min(nz - 1, point[at + 2]));
    const i = x | 0;
    const j = y | 0;
    const k = z | 0;
    const first = i + nx * (j + ny * k);

    // Sum the entries of the eight voxels round the point, by their weights.
    for (let n = 0; n < this.count; n++) sums[found[n]] = 0;
    let count = 0;
    for (let corner = 0; corner < 8; corner++) {
      const weight =
        (corner & 1 ? x - i : 1 - x + i) *
        (corner & 2 ? y - j : 1 - y + j) *
        (corner & 4 ? z - k : 1 - z + k);
      if (weight === 0) continue;
      const v = first + (corner & 1) + (corner & 2 ? nx : 0) + (corner & 4 ? nx * ny : 0);
      const end = starts[v + 1];
      if (starts[v] === end) {
        // All voxels round this one are alike, so its material is the only one here.
        for (let n = 0; n < count; n++) sums[found[n]] = 0;
        found[0] = voxels[v];
        sums[found[0]] = 1 + 2 * Math.abs(far);
        this.count = 1;
        return found[0];
      }
      for (let entry = starts[v]; entry < end; entry++) {
        if (sums[materials[entry]] === 0) found[count++] = materials[entry];
        sums[materials[entry]] += weight * (values[entry] - far) + TRACE;
      }
    }
    this.count = count;

    // The greatest function wins.
    let best = found[0];
    for (let n = 1; n < count; n++) {
      if (sums[found[n]] + bias[found[n]] > sums[best] + bias[best]) best = found[n];
    }
    return best;
  }

  /** A material's function at the last point, less a constant that is the same for all. */
  valueOf(material: number): number {
    return this.sums[material] + this.bias[material];
  }
}
