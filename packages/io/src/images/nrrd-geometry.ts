import type { VoxelImage } from '@tetkit/core';
import { badFile, quote } from '../bytes/errors.js';
import { affineOf, notGrey, spatialShape, stepAlong } from './voxels.js';

/** The kinds of axis that may run through space. The others list colours, the parts of a vector, and the like. */
const SPATIAL_KIND = /^(domain|space|time|none|\?\?\?)$/i;
/** The format allows no more axes. */
const MAX_DIMENSION = 16;
/** A colour has at most this many parts. */
const MAX_COLOUR_PARTS = 4;

/** What a header says of one axis. Numbers that it does not give are NaN. */
interface Axis {
  size: number;
  kind: string;
  /** Empty for "none". */
  direction: number[] | undefined;
  spacing: number;
  min: number;
  max: number;
  /** Whether `min` and `max` are at the first and last samples, and not half a step beyond them. */
  isNodeCentred: boolean;
}

function vectorsIn(field = ''): number[][] {
  return (field.match(/\([^()]*\)|none/gi) ?? []).map((text) =>
    text[0] === '(' ? text.slice(1, -1).split(',').map(Number) : [],
  );
}

function readAxes(fields: Map<string, string>): Axis[] {
  const words = (...names: string[]): string[] =>
    names.flatMap((name) => fields.get(name)?.split(/\s+/) ?? []);
  const sizes = words('sizes');
  const directions = vectorsIn(fields.get('spacedirections'));
  if (sizes.length === 0 || sizes.length > MAX_DIMENSION) {
    throw badFile('it must have 1 to 16 sizes');
  }
  return sizes.map((size, axis) => {
    const number = (name: string): number => {
      const word = words(name).at(axis) ?? 'nan';
      if (!Number.isNaN(Number(word)) || /nan/i.test(word)) return Number(word);
      throw badFile(`its ${name} has ${quote(word)}, which is no number`);
    };
    return {
      size: Number(size),
      kind: words('kinds').at(axis) ?? 'none',
      direction: directions.at(axis),
      spacing: number('spacings'),
      min: number('axismins'),
      max: number('axismaxs'),
      isNodeCentred: words('centers', 'centerings').at(axis)?.toLowerCase() === 'node',
    };
  });
}

/** An axis of channels has a kind that says so, or no direction, or is short and alone in having no spacing. */
function isChannel(axis: Axis, all: Axis[]): boolean {
  if (axis.direction) return axis.direction.length === 0;
  if (!SPATIAL_KIND.test(axis.kind)) return true;
  const isUnspaced = (other: Axis): boolean => Number.isNaN(other.spacing) === (other === axis);
  return (
    axis === all[0] && axis.size <= MAX_COLOUR_PARTS && all.length > 1 && all.every(isUnspaced)
  );
}

/** The step along an axis that has no direction, and the position of its first sample. */
function placeAxis({ size, spacing, min, max, isNodeCentred }: Axis): {
  step: number;
  first: number;
} {
  const steps = isNodeCentred ? size - 1 : size;
  const step = spacing || (steps > 0 && (max - min) / steps) || 1;
  const start = Number.isNaN(min) ? max - steps * step : min;
  if (Number.isNaN(start)) return { step, first: 0 };
  return { step, first: isNodeCentred ? start : start + step / 2 };
}

/** The shape and place of a NRRD image, from its space directions, or else from the spacings and ends of its axes. */
export function nrrdGeometry(fields: Map<string, string>): Pick<VoxelImage, 'shape' | 'affine'> {
  const all = readAxes(fields);
  const channels = all.filter((axis) => isChannel(axis, all));
  const axes = all.filter((axis) => !channels.includes(axis));
  const colour = channels.find(({ kind }) => /color/i.test(kind));
  if (colour) throw notGrey(`colours (${quote(colour.kind)})`);
  const shape = spatialShape([...axes, ...channels].map(({ size }) => size));
  const parts = channels.find(({ size }) => size > 1);
  if (parts) throw notGrey(`${parts.size} colours or other channels`);
  const dimension = Number(fields.get('dimension') ?? all.length);
  if (dimension !== all.length) {
    throw badFile(`it has ${all.length} sizes, but the dimension ${dimension}`);
  }

  const placed = axes.map(placeAxis);
  const steps = [0, 1, 2].map((axis) =>
    stepAlong(axis, placed.at(axis)?.step ?? 1).map(
      (entry, row) => axes.at(axis)?.direction?.[row] ?? entry,
    ),
  );
  const origin = vectorsIn(fields.get('spaceorigin')).at(0) ?? placed.map(({ first }) => first);
  return { shape, affine: affineOf(steps, origin) };
}
