import type { Box, Surface } from '@tetkit/core';
import { dot3, requirePositive, resolveLength } from '@tetkit/core/internal';
import { gradedSizing } from '@tetkit/envelope/internal';
import type { FieldFunction } from '@tetkit/fields';
import { nearestTriangleWithin } from '@tetkit/surface';
import { quickBvh } from '../audit/quick-bvh.js';
import type { MesherOptions } from '../options.js';

/** The default of the option `grading`. */
const GRADING = 0.5;
/** The default of the option `maxTets`. */
const MAX_TETS = 1e8;

/** What some names of `sizeOf` stand for: a surface, and perhaps the space within it. */
export interface Place {
  surface: Surface;
  holds?: (point: Float64Array) => boolean;
}

/** What a method meshes, as far as its sizes need to know. */
export interface SizedShape {
  box: Box;
  /** Whether it comes within a distance of a point. */
  isNear: (point: Float64Array, reach: number) => boolean;
  /** Throws `bad-option` for a name that stands for nothing. */
  placesOf: (names: string[]) => Place[];
  /** No tet will be larger, so sizes need not be known beyond this. */
  most: number;
  /** The method cannot follow a greater grading. */
  steepest: number;
}

/** A size at each point, with about the least and the largest that it is. */
export interface LocalSizes {
  at: FieldFunction;
  least: number;
  largest: number;
  /** The most that it grows over a unit of length. */
  grading: number;
}

/** The names of `sizeOf` that ask for each length, from the least on. */
function namesByLength({ sizeOf = {} }: MesherOptions<1 | 2>, box: Box): [number, string[]][] {
  const groups = new Map<number, string[]>();
  for (const [name, given] of Object.entries(sizeOf)) {
    const length = resolveLength(given, box);
    groups.set(length, [...(groups.get(length) ?? []), name]);
  }
  return [...groups].sort(([a], [b]) => a - b);
}

/** Lowers sizes to a length at a place. That holds for one length round it, so that all tets which touch the place are fine. */
function withPlace(
  sizeAt: FieldFunction,
  { surface, holds }: Place,
  length: number,
  grading: number,
): FieldFunction {
  const bvh = quickBvh(surface);
  const point = new Float64Array(3);
  const offset = new Float64Array(3);
  return (x, y, z) => {
    const size = sizeAt(x, y, z);
    if (size <= length) return size;
    point[0] = x;
    point[1] = y;
    point[2] = z;
    if (holds?.(point)) return length;
    const reach = length + (size - length) / grading;
    if (nearestTriangleWithin(bvh, point, 0, reach, -1, offset) < 0) return size;
    return length + grading * Math.max(0, Math.sqrt(dot3(offset, 0, offset, 0)) - length);
  };
}

/** The options `sizing`, `sizeOf` and `grading` as one function, if there is any of the first two. */
export function localSizes(
  shape: SizedShape,
  options: MesherOptions<1 | 2>,
): LocalSizes | undefined {
  const { box, isNear, most } = shape;
  const { sizing, maxTets = MAX_TETS, onWarning } = options;
  const grading = Math.min(shape.steepest, requirePositive('grading', options.grading ?? GRADING));
  const places = namesByLength(options, box).flatMap(([length, names]) =>
    shape.placesOf(names).map((place) => ({ length, place })),
  );
  if (!sizing && places.length === 0) return undefined;
  const sizes = sizing
    ? gradedSizing(sizing, { box, isNear, most, grading, maxTets, onWarning })
    : { at: () => most, least: most, largest: most };
  return {
    at: places.reduce((at, { place, length }) => withPlace(at, place, length, grading), sizes.at),
    least: Math.min(sizes.least, ...places.map(({ length }) => length)),
    largest: sizes.largest,
    grading,
  };
}

/** Warns of lengths in `sizeOf` that are above the size, and so do nothing. */
export function warnOfIdleSizes(size: number, box: Box, options: MesherOptions<1 | 2>): void {
  const ceiling = options.size === undefined ? size : resolveLength(options.size, box);
  const idle = namesByLength(options, box).filter(([length]) => length > ceiling);
  if (idle.length === 0) return;
  const [length, [name]] = idle[idle.length - 1];
  const figure = (value: number): number => Number(value.toPrecision(3));
  options.onWarning?.({
    code: 'size-ignored',
    message: `${JSON.stringify(name)} asks for size ${figure(length)} and gets ${figure(size)}, since --size-of only makes tets smaller; raise --size, and give the fine parts a --size-of instead`,
  });
}
