import { TetkitError, type Surface } from '@tetkit/core';
import { Growable, toWorld } from '@tetkit/core/internal';
import type { Indicators } from '@tetkit/fields';
import type { Place } from './local-sizes.js';
import { voxelFinder } from './voxel-finder.js';

/** An error lists at most this many labels. */
const MOST_LISTED = 12;

/** The labels that a text stands for: those of that name, or else that of that number. */
function labelsCalled({ labels, labelNames = {} }: Indicators, text: string): number[] {
  // What lies beyond the image counts as label 0, whether or not it has that.
  const all = [...new Set([0, ...labels])];
  const named = all.filter((label) => labelNames[label] === text);
  return named.length > 0 ? named : all.filter((label) => String(label) === text);
}

/** The pairs of labels that a patch's name stands for. A label's name may have hyphens too, so each is tried. */
function pairsCalled(image: Indicators, text: string): number[][] {
  return [...text.matchAll(/-/g)].flatMap(({ index }) =>
    labelsCalled(image, text.slice(0, index)).flatMap((first) =>
      labelsCalled(image, text.slice(index + 1)).map((second) => [first, second]),
    ),
  );
}

function pairKey(a: number, b: number): string {
  return `${Math.min(a, b)} ${Math.max(a, b)}`;
}

function unknownName({ labels, labelNames = {} }: Indicators, name: string): TetkitError {
  const known = [...labels]
    .filter((label) => label !== 0)
    .map((label) => (label in labelNames ? `${label} (${labelNames[label]})` : String(label)));
  const rest = known.length > MOST_LISTED ? `, and ${known.length - MOST_LISTED} more` : '';
  return new TetkitError(
    'bad-option',
    `there is no label or patch ${JSON.stringify(name)} to give a size. The labels that are meshed are ${known.slice(0, MOST_LISTED).join(', ')}${rest}; a patch is two labels that touch, joined by a hyphen, with 0 for the outside`,
  );
}

/** The faces of voxels between two labels that pass a test. Beyond the image is label 0. */
function facesWhere(image: Indicators, isWanted: (a: number, b: number) => boolean): Surface {
  const { shape, voxels, labels } = image;
  const [nx, ny, nz] = shape;
  const points = new Growable(Float64Array);
  const triangles = new Growable(Int32Array);
  const labelAt = (i: number, j: number, k: number): number => {
    const isWithin = i >= 0 && j >= 0 && k >= 0 && i < nx && j < ny && k < nz;
    return isWithin ? labels[voxels[i + nx * (j + ny * k)]] : 0;
  };

  /** Adds the lower face of a voxel across an axis. */
  function addFace(voxel: number[], axis: number): void {
    const first = points.length / 3;
    for (let corner = 0; corner < 4; corner++) {
      const at = points.length;
      points.push3(voxel[0] - 0.5, voxel[1] - 0.5, voxel[2] - 0.5);
      points.data[at + ((axis + 1) % 3)] += corner & 1;
      points.data[at + ((axis + 2) % 3)] += corner >> 1;
      toWorld(image, points.data, at, points.data);
    }
    triangles.push3(first, first + 1, first + 3);
    triangles.push3(first, first + 3, first + 2);
  }

  for (let k = 0; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) {
      for (let i = 0; i <= nx; i++) {
        const own = labelAt(i, j, k);
        for (let axis = 0; axis < 3; axis++) {
          const before = labelAt(
            axis === 0 ? i - 1 : i,
            axis === 1 ? j - 1 : j,
            axis === 2 ? k - 1 : k,
          );
          if (before !== own && isWanted(before, own)) addFace([i, j, k], axis);
        }
      }
    }
  }
  return { points: points.finish(), triangles: triangles.finish() };
}

/** Where some labels and patches of an image are. Throws `bad-option` for a name that is neither. */
export function placeInImage(image: Indicators, names: string[], hasBackground: boolean): Place {
  const isMeshed = (label: number): boolean =>
    image.labels.includes(label) && (label !== 0 || hasBackground);
  const meanings = names.map((name) => {
    const labels = labelsCalled(image, name).filter(isMeshed);
    const pairs = labels.length > 0 ? [] : pairsCalled(image, name);
    return { name, labels, pairs: pairs.map(([a, b]) => pairKey(a, b)) };
  });
  const labels = new Set(meanings.flatMap((meaning) => meaning.labels));
  const pairs = new Set(meanings.flatMap((meaning) => meaning.pairs));
  const met = new Set<string>();
  const surface = facesWhere(image, (a, b) => {
    const isNamedPair = pairs.size > 0 && pairs.has(pairKey(a, b));
    if (isNamedPair) met.add(pairKey(a, b));
    return isNamedPair || labels.has(a) || labels.has(b);
  });
  for (const meaning of meanings) {
    const exists = meaning.labels.length > 0 || meaning.pairs.some((pair) => met.has(pair));
    if (!exists) throw unknownName(image, meaning.name);
  }
  if (labels.size === 0) return { surface };
  const isChosen = Uint8Array.from(image.labels, (label) => Number(labels.has(label)));
  const { voxelOf } = voxelFinder(image);
  return { surface, holds: (point) => isChosen[image.voxels[voxelOf(point)]] === 1 };
}
