import { boxDiagonal, TetkitError, type Box, type Surface } from '@tetkit/core';
import { checkpoint, requireBox } from '@tetkit/core/internal';
import { fieldBounds, fromSurface, type FieldLike } from '@tetkit/fields';
import { orientSurface, type OrientedSurface } from '@tetkit/surface';
import type { MesherInput, MesherOptions } from './options.js';

export function isSurface(input: MesherInput): input is Surface {
  return typeof input !== 'function' && !('kind' in input);
}

/** An input as a field, with its box unless seeds stand in for that. */
export interface Shape {
  field: FieldLike;
  bounds?: Box;
  /** The repaired surface, if the input was one. */
  oriented?: OrientedSurface;
}

export function toShape(input: MesherInput, options: MesherOptions<1 | 2>): Shape {
  if (isSurface(input)) checkpoint(options, 'orienting', 0);
  const oriented = isSurface(input) ? orientSurface(input) : undefined;
  const field = oriented ? fromSurface(oriented) : (input as FieldLike);
  const bounds = options.bounds ? requireBox('bounds', options.bounds) : fieldBounds(field);
  if (!bounds && !options.seeds)
    throw new TetkitError('bad-option', 'the field is unbounded; give bounds or seeds');
  if (bounds && !(boxDiagonal(bounds) < Infinity))
    throw new TetkitError('limit-exceeded', 'the input is too large to measure; scale it down');
  return { field, bounds, oriented };
}
