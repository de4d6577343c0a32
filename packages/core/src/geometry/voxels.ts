import type { VoxelImage } from '../mesh/mesh.js';
import { cbrt } from '../numbers/portable-math.js';
import { tooManyTets } from '../tasks/limits.js';
import { boundingBox, type Box, type Vec3 } from './box.js';

/** An image's grid and its place in the world, without its values. */
type Placed = Pick<VoxelImage, 'shape' | 'affine'>;

/** The volume of a voxel; negative for a mirrored image. */
export function voxelVolume({ affine: m }: Placed): number {
  return (
    m[0] * (m[5] * m[10] - m[6] * m[9]) -
    m[1] * (m[4] * m[10] - m[6] * m[8]) +
    m[2] * (m[4] * m[9] - m[5] * m[8])
  );
}

/** The length of a voxel along i, j and k. */
export function spacingOf({ affine: m }: Placed): Vec3 {
  const along = (k: number): number =>
    Math.sqrt(m[k] * m[k] + m[4 + k] * m[4 + k] + m[8 + k] * m[8 + k]);
  return [along(0), along(1), along(2)];
}

/** Writes where the point at `from[at]`, in voxel coordinates, is in the world. The two arrays may be one. */
export function toWorld(
  { affine: m }: Placed,
  from: Float64Array,
  at: number,
  out: Float64Array,
): void {
  const i = from[at];
  const j = from[at + 1];
  const k = from[at + 2];
  for (let row = 0; row < 3; row++) {
    out[at + row] = m[4 * row] * i + m[4 * row + 1] * j + m[4 * row + 2] * k + m[4 * row + 3];
  }
}

/** The side of a cube that has the volume of a voxel. */
export function voxelLength(image: Placed): number {
  return cbrt(Math.abs(voxelVolume(image)));
}

/** The box of an image, in model units. */
export function boxOfImage(image: Placed): Box {
  const corners = new Float64Array(3 * 8);
  for (let corner = 0; corner < 8; corner++) {
    for (let axis = 0; axis < 3; axis++) {
      const isFar = (corner >> axis) & 1;
      corners[3 * corner + axis] = (isFar ? image.shape[axis] : 0) - 0.5;
    }
  }
  for (let at = 0; at < corners.length; at += 3) toWorld(image, corners, at, corners);
  return boundingBox(corners);
}

/** Throws `limit-exceeded`, with a size that would do, if a method that makes so many tets in each cube of an image would make too many. */
export function requireRoom(
  image: Placed,
  size: number,
  tetsPerCube: number,
  { maxTets = 1e8 }: { maxTets?: number },
): void {
  const [nx, ny, nz] = image.shape;
  const least = cbrt((tetsPerCube * (nx * ny * nz)) / maxTets) * voxelLength(image);
  if (size < least) throw tooManyTets({ maxTets, enough: least, isUncertain: true });
}
