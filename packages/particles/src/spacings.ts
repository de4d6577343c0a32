import { TetkitError, type VoxelImage } from '@tetkit/core';
import { toWorld, voxelLength } from '@tetkit/core/internal';
import {
  limitGradient,
  localFeatureSize,
  toFunction,
  type FieldLike,
  type Indicators,
  type MaterialOptions,
} from '@tetkit/fields';

/** The spacing is this multiple of the local feature size (Whitaker et al. 2008, section 3). A lower one follows thin parts with more particles. */
const PER_FEATURE_SIZE = 2.5;
/** The greatest slope of the spacing along each axis, which the paper also limits. A lower one grades more gently, with more tets. */
const SLOPE = 0.25;
/** Particles start at the corners of voxels, so a sizing of under this many voxels would not be met. */
const LEAST_VOXELS = 0.9;
/** About how many tets there are in a cube of the spacing. */
const TETS_PER_CUBE = 10;

/** The spacing of particles at each voxel, and its range. */
export interface Spacings {
  image: VoxelImage;
  most: number;
  least: number;
}

function figure(value: number): number {
  return Number(value.toPrecision(3));
}

/** Lowers spacings to a sizing at the centres of their voxels. Returns the least that it asks, and about how many tets. */
function lowerTo(image: VoxelImage, sizing: FieldLike): { least: number; tets: number } {
  const { shape, values } = image;
  const sizeAt = toFunction(sizing);
  const voxel = voxelLength(image);
  const point = new Float64Array(3);
  let least = Infinity;
  let tets = 0;
  for (let v = 0; v < values.length; v++) {
    point[0] = v % shape[0];
    point[1] = Math.floor(v / shape[0]) % shape[1];
    point[2] = Math.floor(v / (shape[0] * shape[1]));
    toWorld(image, point, 0, point);
    const size = sizeAt(point[0], point[1], point[2]);
    if (!(size >= Math.min(values[v], LEAST_VOXELS * voxel))) {
      throw new TetkitError(
        'bad-field',
        `the size is ${figure(size)} at (${Array.from(point, figure).join(', ')}), but particles cannot be nearer than a voxel, which is ${figure(voxel)}; use a larger size there, or the method cleave`,
      );
    }
    values[v] = Math.min(values[v], size);
    least = Math.min(least, size);
    const density = voxel / values[v];
    tets += TETS_PER_CUBE * density * density * density;
  }
  return { least, tets };
}

/** From the size down to its half where materials are thin or curved, and lower where a sizing says so. */
export function spacingsOf(
  indicators: Indicators,
  size: number,
  { sizing, maxTets = 1e8 }: MaterialOptions,
): Spacings {
  const features = localFeatureSize(indicators);
  const values = features.values.map((feature) =>
    Math.max(size / 2, Math.min(size, PER_FEATURE_SIZE * feature)),
  );
  const image = limitGradient({ ...features, values }, SLOPE);
  if (!sizing) return { image, most: size, least: size / 2 };
  const { least, tets } = lowerTo(image, sizing);
  if (tets > maxTets) {
    throw new TetkitError(
      'limit-exceeded',
      `the local sizes need about ${figure(tets).toLocaleString('en-US')} tets, over the limit of ${maxTets.toLocaleString('en-US')}; use larger ones, or raise the tet limit`,
    );
  }
  return { image, most: size, least: Math.min(size / 2, least) };
}
