import { toWorld } from '@tetkit/core/internal';
import type { FieldLike } from '../field.js';
import { toFunction } from '../sampling/create-sampler.js';
import type { Indicators } from './indicators.js';

/** The sizing is asked at this many voxels of each material, and then at one in this many. */
const STRIDE = 61;

/** For each material, the mean size at its voxels beside an interface: what a sizing asks there, but no more than `size`. */
export function sizesOfMaterials(
  indicators: Indicators,
  size: number,
  sizing: FieldLike | undefined,
): Float64Array {
  const { labels, voxels, starts, shape } = indicators;
  const sums = new Float64Array(labels.length);
  if (!sizing) return sums.fill(size);
  const sizeAt = toFunction(sizing);
  const seen = new Int32Array(labels.length);
  const asked = new Int32Array(labels.length);
  const point = new Float64Array(3);
  for (let v = 0; v < voxels.length; v++) {
    if (starts[v] === starts[v + 1]) continue;
    const material = voxels[v];
    seen[material]++;
    if (seen[material] > STRIDE && seen[material] % STRIDE !== 0) continue;
    point[0] = v % shape[0];
    point[1] = Math.floor(v / shape[0]) % shape[1];
    point[2] = Math.floor(v / (shape[0] * shape[1]));
    toWorld(indicators, point, 0, point);
    sums[material] += Math.min(size, sizeAt(point[0], point[1], point[2]));
    asked[material]++;
  }
  return sums.map((sum, material) => (sum > 0 ? sum / asked[material] : size));
}
