import type { Vec3 } from '@tetkit/core';
import { spacingOf, toWorld, voxelVolume } from '@tetkit/core/internal';
import type { Indicators } from '@tetkit/fields';
import { quickBvh } from './quick-bvh.js';
import type { Comparison } from './reference.js';
import { placeAt, pointOn, Ruler } from './samples.js';
import { enclosedVolumes, NOTHING, type Skin } from './skin.js';

/** A face of the mesh is compared with voxels up to this many away. The search costs its cube. */
const MOST_RINGS = 8;
/** The fewest points on the border of a label, however small, so that one that is lost shows in the distance. */
const LEAST_POINTS = 2;

/** What one pass over an image finds. */
interface Census {
  /** The number of voxels of each material. */
  counts: Float64Array;
  /** Each voxel whose next along i, in the same row, is of another material. */
  borders: number[];
}

function countVoxels({ voxels, labels, shape: [width] }: Indicators): Census {
  const counts = new Float64Array(labels.length);
  const borders: number[] = [];
  for (let row = 0; row < voxels.length; row += width) {
    const end = row + width;
    let start = row;
    for (let v = row + 1; v < end; v++) {
      if (voxels[v] === voxels[start]) continue;
      counts[voxels[start]] += v - start;
      borders.push(v - 1);
      start = v;
    }
    counts[voxels[start]] += end - start;
  }
  return { counts, borders };
}

/** Writes where in the world the centre of a voxel is, moved by `shift` voxels along i. */
function locate(image: Indicators, voxel: number, shift: number, out: Float64Array): void {
  const [nx, ny] = image.shape;
  out[0] = (voxel % nx) + shift;
  out[1] = Math.floor(voxel / nx) % ny;
  out[2] = Math.floor(voxel / (nx * ny));
  toWorld(image, out, 0, out);
}

/** For each material, the centre of the middle one of its voxels in the order of the image. */
function middleVoxels(image: Indicators, counts: Float64Array): Vec3[] {
  const { voxels } = image;
  const left = Int32Array.from(counts, (count) => count / 2);
  const places = Array.from(counts, (): Vec3 => [0, 0, 0]);
  const point = new Float64Array(3);
  for (let v = 0; v < voxels.length; v++) {
    if (left[voxels[v]]-- !== 0) continue;
    locate(image, v, 0, point);
    places[voxels[v]] = placeAt(point);
  }
  return places;
}

/** The largest distance to the skin from about `samples` faces between voxels, and from a few of every label. */
function farthestBorder(image: Indicators, borders: number[], skin: Skin, samples: number): number {
  const ruler = new Ruler(quickBvh(skin));
  const point = new Float64Array(3);
  const stride = Math.ceil(borders.length / samples);
  const seen = new Int32Array(image.labels.length);
  let farthest = 0;
  for (let n = 0; n < borders.length; n++) {
    const isNew = seen[image.voxels[borders[n]]]++ < LEAST_POINTS;
    if (!isNew && n % stride !== 0) continue;
    locate(image, borders[n], 1 / 2, point);
    farthest = Math.max(farthest, ruler.distanceTo(point));
  }
  return farthest;
}

/** Turns a point of the world into voxel coordinates, in place, by Cramer's rule. */
function toVoxels(image: Indicators, point: Float64Array): void {
  const { affine, shape } = image;
  const relative = point.map((x, row) => x - affine[4 * row + 3]);
  for (let column = 0; column < 3; column++) {
    const replaced = affine.map((x, at) => (at % 4 === column ? relative[at >> 2] : x));
    point[column] = voxelVolume({ shape, affine: replaced }) / voxelVolume(image);
  }
}

/** How far a point in voxel coordinates is from a voxel of another material than its own, or from the image's side. */
function distanceToBorder(image: Indicators, spacing: Vec3, [x, y, z]: Float64Array): number {
  const { voxels } = image;
  const [nx, ny, nz] = image.shape;
  const materialAt = (i: number, j: number, k: number): number => {
    const isInImage = i >= 0 && j >= 0 && k >= 0 && i < nx && j < ny && k < nz;
    return isInImage ? voxels[i + nx * (j + ny * k)] : NOTHING;
  };
  const gap = (offset: number, axis: number): number =>
    spacing[axis] * Math.max(0, Math.abs(offset) - 1 / 2);
  const [ci, cj, ck] = [x, y, z].map(Math.round);
  const own = materialAt(ci, cj, ck);
  const finest = Math.min(...spacing);
  let least = Infinity;
  for (let ring = 1; ring <= MOST_RINGS && least > (ring - 1) * finest; ring++) {
    for (let k = ck - ring; k <= ck + ring; k++) {
      for (let j = cj - ring; j <= cj + ring; j++) {
        for (let i = ci - ring; i <= ci + ring; i++) {
          if (materialAt(i, j, k) === own) continue;
          const dx = gap(i - x, 0);
          const dy = gap(j - y, 1);
          const dz = gap(k - z, 2);
          least = Math.min(least, Math.sqrt(dx * dx + dy * dy + dz * dz));
        }
      }
    }
  }
  return least < Infinity ? least : MOST_RINGS * finest;
}

/** The largest distance from the centres of about `samples` faces of the skin to a face between voxels. */
function farthestFace(image: Indicators, skin: Skin, samples: number): number {
  const faces = skin.inner.length;
  const spacing = spacingOf(image);
  const point = new Float64Array(3);
  let farthest = 0;
  for (let at = 0; at < faces; at += Math.max(1, faces / samples)) {
    pointOn(skin, Math.floor(at), 1 / 3, 1 / 3, point);
    toVoxels(image, point);
    farthest = Math.max(farthest, distanceToBorder(image, spacing, point));
  }
  return farthest;
}

/** Compares each label with its voxels. The skin's materials are indices into `image.labels`. */
export function compareWithImage(
  skin: Skin,
  image: Indicators,
  { samples, hasBackground }: { samples: number; hasBackground: boolean },
): Comparison {
  const { counts, borders } = countVoxels(image);
  const volumes = enclosedVolumes(skin, counts.length, skin.inner, skin.outer);
  const places = middleVoxels(image, counts);
  const materials = Array.from(image.labels, (label, index) => ({
    material: label,
    volume: volumes[index],
    inputVolume: counts[index] * Math.abs(voxelVolume(image)),
    place: places[index],
  }));
  return {
    materials: materials.filter(
      ({ material, volume, inputVolume }) =>
        volume + inputVolume > 0 && (material !== 0 || hasBackground),
    ),
    solids: [],
    meshToInput: farthestFace(image, skin, samples),
    inputToMesh: farthestBorder(image, borders, skin, samples),
  };
}

/** The index in `labels` of each of some materials. Runs of one material cost one look-up. */
export function indicesOfLabels(materials: Int32Array, labels: Int32Array): Int32Array {
  const indexOf = new Map(Array.from(labels, (label, index) => [label, index]));
  const indices = new Int32Array(materials.length);
  for (let t = 0; t < materials.length; t++) {
    const isRepeat = t > 0 && materials[t] === materials[t - 1];
    indices[t] = isRepeat ? indices[t - 1] : (indexOf.get(materials[t]) as number);
  }
  return indices;
}
