import type { Indicators } from './indicators.js';

/** Evaluates indicator functions in voxel coordinates, trilinearly. Beyond the outer voxels' centres they stay as they are. */
export class IndicatorSampler {
  readonly indicators: Indicators;
  /** What is added to each material's function, which makes it grow. */
  readonly bias: Float64Array;
  /** The materials near the last point, and how far each is above `far` there. */
  private readonly found = new Int32Array(216);
  private readonly sums: Float64Array;
  private count = 0;

  constructor(indicators: Indicators) {
    this.indicators = indicators;
    this.bias = new Float64Array(indicators.labels.length);
    this.sums = new Float64Array(indicators.labels.length);
  }

  /** Evaluates all functions at a point, and returns the material that is there. */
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
        // All voxels round this one are alike.
        for (let n = 0; n < count; n++) sums[found[n]] = 0;
        sums[(found[0] = voxels[v])] = 1 + 2 * Math.abs(far);
        this.count = 1;
        return found[0];
      }
      for (let entry = starts[v]; entry < end; entry++) {
        if (sums[materials[entry]] === 0) found[count++] = materials[entry];
        sums[materials[entry]] += weight * (values[entry] - far) + 1e-30;
      }
    }
    this.count = count;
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
