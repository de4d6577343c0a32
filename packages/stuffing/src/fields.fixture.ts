import { boundaryFaces, validate } from '@tetkit/core';
import { qualityReport } from '@tetkit/quality';
import fc from 'fast-check';
import { expect } from 'vitest';

export const UNIT_BOUNDS = [-1, -1, -1, 1, 1, 1];

/** A value from -1 to 1 that has nothing to do with that of any other point. */
export function noise(seed) {
  const numbers = new Float64Array(3);
  const words = new Uint32Array(numbers.buffer);
  return (x, y, z) => {
    numbers[0] = x;
    numbers[1] = y;
    numbers[2] = z;
    let hash = seed;
    for (let k = 0; k < 6; k++) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ words[k], 0x2c1b3c6d) + 0x9e3779b9;
    }
    return (Math.imul(hash ^ (hash >>> 16), 0x297a2d39) | 0) / 2 ** 31;
  };
}

const seed = fc.noBias(fc.integer());

export const smoothFields = seed.map((s) => {
  const random = noise(s);
  const waves = [0, 1, 2, 3].map((w) => [0, 1, 2, 3].map((k) => 6 * random(w, k, 0)));
  return (x, y, z) => {
    let sum = -0.3;
    for (const wave of waves) sum += Math.sin(wave[0] * x + wave[1] * y + wave[2] * z + wave[3]);
    return sum;
  };
});

export const noiseFields = seed.map(noise);

/** Noise with a third of all lattice points exactly on the surface. */
export const zeroFields = seed.map((s) => {
  const random = noise(s);
  return (x, y, z) => Math.trunc(1.5 * random(x, y, z)) * (2 + random(y, z, x));
});

/** Checks `validate` and the angles that the mesh says were guaranteed. */
export function expectGuarantee(mesh) {
  expect(validate(mesh).faults).toEqual([]);
  const { measures } = qualityReport(mesh, { measures: ['dihedral', 'plane'] });
  for (const name of ['dihedral', 'plane']) {
    const [min, max] = mesh.guarantee[name] ?? [0, 180];
    expect(measures[name].min).toBeGreaterThanOrEqual(min);
    expect(measures[name].max).toBeLessThanOrEqual(max);
  }
}

/** The points on the boundary. A crack inside would put points here that are off the surface. */
export function boundaryPoints(mesh) {
  return Array.from(new Set(boundaryFaces(mesh).faces.cells), (v) => [
    ...mesh.points.subarray(3 * v, 3 * v + 3),
  ]);
}
