import { TetkitError } from '@tetkit/core';
import { toWorld } from '@tetkit/core/internal';
import { fromLabels, type Indicators } from '@tetkit/fields';

/** Where the last layer of an image along one of its axes meets the first of the next cell. */
export interface Seam {
  /** The model axis. */
  name: string;
  /** The image's axis. */
  axis: number;
}

/** A seam may have this many times as many changes of label as any two neighbouring layers within the image. */
const MOST_CHANGES = 2;

/** Where more than this share of a seam changes label, an interface lies flat in it, and is left there. */
const FLAT_SHARE = 1 / 4;

/** The voxels of the first layer along an axis, and the steps to the next layer and to the last. */
function layersOf(
  { shape }: Indicators,
  axis: number,
): { first: number[]; step: number; span: number } {
  const steps = [1, shape[0], shape[0] * shape[1]];
  const [u, w] = [(axis + 1) % 3, (axis + 2) % 3];
  const first: number[] = [];
  for (let j = 0; j < shape[w]; j++) {
    for (let i = 0; i < shape[u]; i++) first.push(i * steps[u] + j * steps[w]);
  }
  return { first, step: steps[axis], span: (shape[axis] - 1) * steps[axis] };
}

/** Whether the two layers of a seam have the same regions, whatever their labels. */
function hasSameRegions(voxels: Uint16Array, first: number[], span: number): boolean {
  const count = (key: (v: number) => number): number => new Set(first.map(key)).size;
  const pairs = count((v) => voxels[v] * 2 ** 16 + voxels[v + span]);
  return pairs === count((v) => voxels[v]) && pairs === count((v) => voxels[v + span]);
}

function refuse(image: Indicators, { name }: Seam, changes: number[], usual: number): never {
  const [nx, ny] = image.shape;
  const v = changes[changes.length >> 1];
  const place = Float64Array.of(v % nx, Math.floor(v / nx) % ny, Math.floor(v / (nx * ny)));
  toWorld(image, place, 0, place);
  throw new TetkitError(
    'bad-field',
    `the sides differ along ${name}, so the image is not periodic: ${changes.length} voxels of its first layer, as at (${Array.from(place, (x) => Number(x.toPrecision(7))).join(', ')}), differ from those of its last, but no more than ${usual} change between layers within it; crop it to a whole period, or mirror it`,
  );
}

/** Whether the last layer is to take the labels of the first. Throws `bad-field` if they differ by more than neighbouring layers do. */
function needsJoining(image: Indicators, seam: Seam): boolean {
  const { voxels } = image;
  const { first, step, span } = layersOf(image, seam.axis);
  if (hasSameRegions(voxels, first, span)) return false;
  const changes = first.filter((v) => voxels[v] !== voxels[v + span]);
  let usual = 0;
  for (let at = 0; at < span; at += step) {
    let count = 0;
    for (const v of first) if (voxels[v + at] !== voxels[v + at + step]) count++;
    usual = Math.max(usual, count);
  }
  if (changes.length > MOST_CHANGES * usual) refuse(image, seam, changes, usual);
  return changes.length <= FLAT_SHARE * first.length;
}

/** Gives opposite voxels of one label the same functions: the means of their own. */
function withSameFunctions(image: Indicators, axis: number): Indicators {
  const { voxels, starts, materials, values, far } = image;
  const { first, span } = layersOf(image, axis);
  const entriesOf = (v: number): Map<number, number> => {
    const own = [...materials.subarray(starts[v], starts[v + 1])];
    return new Map(own.map((material, n) => [material, values[starts[v] + n]]));
  };
  const means = new Map<number, Map<number, number>>();
  for (const v of first.filter((v) => voxels[v] === voxels[v + span])) {
    const [low, high] = [entriesOf(v), entriesOf(v + span)];
    // A voxel without entries is deep in its material, and takes those of the other.
    const mean = new Map([...low, ...high]);
    for (const material of low.size > 0 && high.size > 0 ? mean.keys() : []) {
      mean.set(material, ((low.get(material) ?? far) + (high.get(material) ?? far)) / 2);
    }
    means.set(v, mean).set(v + span, mean);
  }

  const newStarts = new Int32Array(starts.length);
  for (let v = 0; v < voxels.length; v++) {
    newStarts[v + 1] = newStarts[v] + (means.get(v)?.size ?? starts[v + 1] - starts[v]);
  }
  const newMaterials = new Uint16Array(newStarts[voxels.length]);
  const newValues = new Float32Array(newMaterials.length);
  for (let v = 0; v < voxels.length; v++) {
    if (newStarts[v] === newStarts[v + 1]) continue;
    const mean = means.get(v);
    newMaterials.set(
      mean ? [...mean.keys()] : materials.subarray(starts[v], starts[v + 1]),
      newStarts[v],
    );
    newValues.set(
      mean ? [...mean.values()] : values.subarray(starts[v], starts[v + 1]),
      newStarts[v],
    );
  }
  return { ...image, starts: newStarts, materials: newMaterials, values: newValues };
}

/**
 * An image whose opposite sides show the same picture. Its first and last layers are a voxel apart in the repeating
 * material, so the last takes the labels of the first, which moves no interface by more than a voxel. Blocks are left as they are.
 */
export function joinSeams(
  image: Indicators,
  seams: Seam[],
  { sharp }: { sharp?: boolean },
): Indicators {
  const toJoin = seams.filter((seam) => needsJoining(image, seam));
  if (sharp) return image;
  let joined = image;
  if (image.counted && toJoin.length > 0) {
    const { shape, affine, labelNames } = image;
    const values = Int32Array.from(image.voxels, (material) => image.labels[material]);
    for (const { axis } of toJoin) {
      const { first, span } = layersOf(image, axis);
      for (const v of first) values[v + span] = values[v];
    }
    joined = fromLabels({ values, shape, affine, labelNames });
    // The interfaces then make up for the volume that this has given or taken.
    const counts = new Float64Array(image.labels.length);
    for (const material of image.voxels) counts[material]++;
    joined.counts = Float64Array.from(
      joined.labels,
      (label) => counts[image.labels.indexOf(label)],
    );
  }
  return seams.reduce((result, { axis }) => withSameFunctions(result, axis), joined);
}
