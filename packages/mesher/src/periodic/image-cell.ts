import { TetkitError, type PeriodicAxes } from '@tetkit/core';
import { boxOfImage, resolveLength, voxelLength } from '@tetkit/core/internal';
import type { PairingOptions } from '@tetkit/editing';
import type { Indicators } from '@tetkit/fields';
import { prepareImage } from '../methods/images.js';
import type { Made, MeshingMethod } from '../methods/method.js';
import { MESHER_DEFAULTS, type MesherInput, type MesherOptions } from '../options.js';
import { joinSeams } from './image-seams.js';

/** An image's axis is along a model axis if it leans by less than this, which allows for headers in single precision. */
const MOST_LEAN = 1e-7;

/** Mending may move an interface by this share of the size, as improving any mesh of an image may. */
const EPSILON_PER_SIZE = 1 / 8;

/** The sides of the mesh are flat but for rounding, which is far less than this share of a voxel. */
const FLATNESS = 1e-3;

/** The axis of an image that runs along a model axis. Throws `bad-option` if the image is turned or skewed. */
function imageAxisAlong({ affine }: Indicators, axis: number): number {
  const entry = (row: number, column: number): number => Math.abs(affine[4 * row + column]);
  const found = [0, 1, 2].find((column) =>
    [0, 1, 2].every(
      (k) =>
        (k === column || entry(axis, k) <= MOST_LEAN * entry(axis, column)) &&
        (k === axis || entry(k, column) <= MOST_LEAN * entry(axis, column)),
    ),
  );
  if (found !== undefined) return found;
  throw new TetkitError(
    'bad-option',
    `the image is turned or skewed, so it cannot repeat along ${'xyz'[axis]}; resample it on a grid along the axes`,
  );
}

/** Meshes an image whose opposite layers have been made alike, and says how to pair the result. */
export function imageCell(
  method: MeshingMethod,
  input: MesherInput,
  periodic: PeriodicAxes,
  options: MesherOptions<1 | 2>,
): { made: Made; pairing: PairingOptions; epsilon: number } {
  const { indicators } = prepareImage(input, options);
  const seams = Array.from(periodic, (name) => ({
    name,
    axis: imageAxisAlong(indicators, 'xyz'.indexOf(name)),
  }));
  const made = method.run(joinSeams(indicators, seams, options), options);
  const bounds = boxOfImage(indicators);
  const flatness = FLATNESS * voxelLength(indicators);
  // Blocks stay exactly where they are. The seams have been checked, so a border need have none opposite it.
  const tolerance = options.sharp ? flatness : made.size;
  const usual = options.sharp ? MESHER_DEFAULTS.epsilon : EPSILON_PER_SIZE * made.size;
  return {
    made: { ...made, reference: { kind: 'image', indicators } },
    pairing: { periodic, tolerance, excuses: () => true, flatness, bounds },
    epsilon: resolveLength(options.epsilon ?? made.epsilon ?? usual, bounds),
  };
}
