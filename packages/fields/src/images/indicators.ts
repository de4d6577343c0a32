import { TetkitError, type LabelNames, type NumericArray, type VoxelImage } from '@tetkit/core';
import { sequence } from '@tetkit/core/internal';
import { BAND, findBand, tighten } from './band.js';
import { requireImage } from './require-image.js';

/**
 * A smooth function for each material of an image, of which the greatest says what is at a point. Only voxels
 * beside another material hold values, and only for the materials round them, so many labels cost no more than few.
 * Treat it as opaque: make one with {@link fromLabels} or {@link fromProbabilities}.
 */
export interface Indicators extends Pick<VoxelImage, 'shape' | 'affine' | 'labelNames'> {
  /** The label of each material, in rising order. */
  labels: Int32Array;
  /** The material of each voxel. */
  voxels: Uint16Array;
  /** The entries of voxel `v` are those from `starts[v]` up to `starts[v + 1]`. */
  starts: Int32Array;
  /** The material of each entry. */
  materials: Uint16Array;
  /** The value of each entry. */
  values: Float32Array;
  /** The value of a material at a voxel that has entries, but none for it. */
  far: number;
  /** Whether it was made from labels, whose voxel counts are then the volumes to keep. */
  counted: boolean;
  /** The number of voxels whose volume each material is to have, if that is not how many it has. @internal */
  counts?: Float64Array;
}

/** Materials are stored in 16 bits. */
const MAX_LABELS = 65_535;
/** Images are on one grid if their transforms agree to this share, which allows for headers in single precision. */
const SAME_GRID = 1e-5;
/** Values count as probabilities if they are within this of the range from 0 to 1, which allows for resampling. */
const OVERSHOOT = 1e-3;

/** The distinct values of a label map, in rising order. */
function findLabels(values: NumericArray): Int32Array {
  const found = new Set<number>();
  for (let v = 0; v < values.length; v++) {
    if (v > 0 && values[v] === values[v - 1]) continue;
    if ((values[v] | 0) !== values[v]) {
      throw new TetkitError(
        'bad-field',
        `voxel ${v} is ${values[v]}, but labels must be whole numbers; for a grey image give an iso value, and for probabilities one image for each material`,
      );
    }
    found.add(values[v] | 0);
    if (found.size > MAX_LABELS) {
      throw new TetkitError(
        'limit-exceeded',
        `the image has over ${MAX_LABELS} labels; for a grey image give an iso value`,
      );
    }
  }
  return Int32Array.from(found).sort();
}

/** For each voxel, where its value is in `labels`. A run of equal values costs one look-up. */
function materialsOfVoxels(values: NumericArray, labels: Int32Array): Uint16Array {
  const materialOf = new Map(Array.from(labels, (label, material) => [label, material]));
  const voxels = new Uint16Array(values.length);
  for (let v = 0; v < values.length; v++) {
    const isRepeat = v > 0 && values[v] === values[v - 1];
    voxels[v] = isRepeat ? voxels[v - 1] : (materialOf.get(values[v] | 0) as number);
  }
  return voxels;
}

/**
 * The indicator functions of a label map: signed distances to each label, smoothed. Throws `bad-field` unless the labels are whole numbers.
 *
 * @example
 * ```ts
 * import { cleave } from '@tetkit/cleaving';
 * import { fromLabels } from '@tetkit/fields';
 *
 * // 4³ voxels: label 1 below, and label 2 above.
 * const values = new Uint8Array(64).fill(1).fill(2, 32);
 * const image = { values, shape: [4, 4, 4] as const, affine: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0] };
 * const mesh = cleave(fromLabels(image), { size: 2 });
 * console.log([...new Set(mesh.materials)].sort()); // [ 1, 2 ]
 * ```
 */
export function fromLabels(image: VoxelImage): Indicators {
  const { values, shape, affine, labelNames } = requireImage(image);
  const labels = findLabels(values);
  const voxels = materialsOfVoxels(values, labels);
  const band = findBand(voxels, shape);
  tighten(band, voxels, shape);
  return { shape, affine, labelNames, labels, voxels, ...band, far: -BAND, counted: true };
}

/** The lowest and the highest of 0, 1 and the values of some images. Throws `bad-field` unless all are finite and on one grid. */
function checkedRange(images: VoxelImage[]): { least: number; most: number } {
  const [{ shape, affine }] = images;
  const tolerance = SAME_GRID * Math.max(...affine.map(Math.abs));
  let least = 0;
  let most = 1;
  images.forEach((image, n) => {
    const { values } = requireImage(image);
    const isMoved = image.affine.some((x, at) => Math.abs(x - affine[at]) > tolerance);
    if (image.shape.join() !== shape.join() || isMoved) {
      throw new TetkitError(
        'bad-field',
        `image ${n + 1} is not on the same grid as the first; resample it`,
      );
    }
    for (let v = 0; v < values.length; v++) {
      if (values[v] >= least && values[v] <= most) continue;
      if (!Number.isFinite(values[v])) {
        throw new TetkitError('bad-field', `voxel ${v} of image ${n + 1} is not finite`);
      }
      least = Math.min(least, values[v]);
      most = Math.max(most, values[v]);
    }
  });
  return { least, most };
}

/** For each voxel: the material whose map is greatest, and 1 minus the sum of the maps, which is material 0 if `hasBackground`. */
function chooseMaterials(
  maps: NumericArray[],
  hasBackground: boolean,
): { voxels: Uint16Array; background: Float32Array } {
  const voxels = new Uint16Array(maps[0].length);
  const background = new Float32Array(voxels.length);
  for (let v = 0; v < voxels.length; v++) {
    let best = 0;
    let sum = 0;
    for (let n = 0; n < maps.length; n++) {
      if (maps[n][v] > maps[best][v]) best = n;
      sum += maps[n][v];
    }
    background[v] = 1 - sum;
    voxels[v] = hasBackground && background[v] > maps[best][v] ? 0 : best + 1;
  }
  return { voxels, background };
}

/**
 * The indicator functions of one image for each material, which get the labels 1, 2, …. Values from 0 to 1 are
 * read as probabilities, and that of the background, label 0, is 1 minus their sum. Other values may be any
 * functions, and then the materials fill the whole box.
 *
 * @example
 * ```ts
 * import { cleave } from '@tetkit/cleaving';
 * import { fromProbabilities } from '@tetkit/fields';
 *
 * // Two tissues are likely in the lower and in the upper half of 4³ voxels.
 * const lower = new Float32Array(64).map((_, n) => (n < 32 ? 0.8 : 0.1));
 * const upper = lower.map((p) => 0.9 - p);
 * const affine = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];
 * const images = [lower, upper].map((values) => ({ values, shape: [4, 4, 4] as const, affine }));
 * const mesh = cleave(fromProbabilities(images, { 1: 'bone', 2: 'fat' }), { size: 2 });
 * console.log(mesh.materialNames?.[2]); // fat
 * ```
 */
export function fromProbabilities(images: VoxelImage[], labelNames?: LabelNames): Indicators {
  if (images.length === 0) {
    throw new TetkitError(
      'bad-field',
      'there must be an image for each material, and there is none',
    );
  }
  const [{ shape, affine }] = images;
  const maps = images.map(({ values }) => values);
  const { least, most } = checkedRange(images);
  const areProbabilities = least > -OVERSHOOT && most < 1 + OVERSHOOT;
  const { voxels, background } = chooseMaterials(maps, areProbabilities);

  // The band says which entries there are. Their values come from the maps.
  const band = findBand(voxels, shape);
  const { starts, materials, values } = band;
  for (let v = 0; v < voxels.length; v++) {
    for (let entry = starts[v]; entry < starts[v + 1]; entry++) {
      values[entry] = materials[entry] === 0 ? background[v] : maps[materials[entry] - 1][v];
    }
  }
  return {
    shape,
    affine,
    labelNames,
    labels: sequence(maps.length + 1),
    voxels,
    ...band,
    far: least,
    counted: false,
  };
}
