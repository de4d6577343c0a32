import {
  boxDiagonal,
  standardMesh,
  TetkitError,
  type Box,
  type Surface,
  type SurfaceLike,
  type TaskOptions,
  type VoxelImage,
} from '@tetkit/core';
import { checkpoint, requireBox } from '@tetkit/core/internal';
import { fieldBounds, fromSurface, type FieldLike, type Indicators } from '@tetkit/fields';
import { orientSurface, type OrientedSurface } from '@tetkit/surface';
import type { MesherInput, MesherInputLike, MesherOptions } from './options.js';

export function isSurface<Input extends MesherInputLike>(
  input: Input,
): input is Extract<Input, SurfaceLike> {
  return typeof input !== 'function' && !Array.isArray(input) && 'triangles' in input;
}

export function isImage(input: MesherInput): input is VoxelImage | Indicators {
  return typeof input !== 'function' && 'affine' in input;
}

/** A user's input, with its surfaces in standard arrays. */
export function standardInput(input: MesherInputLike): MesherInput {
  if (Array.isArray(input)) return input.map(standardMesh<SurfaceLike>);
  return isSurface(input) ? standardMesh(input) : input;
}

/** The surfaces of an input that is no field. */
export function surfacesOf(input: MesherInput): Surface[] | undefined {
  if (Array.isArray(input)) return input;
  return isSurface(input) ? [input] : undefined;
}

/** An input as a field, with its box unless seeds stand in for that. */
export interface Shape {
  field: FieldLike;
  bounds?: Box;
  /** The repaired surface, if the input was one. */
  oriented?: OrientedSurface;
}

function asField(input: Surface | FieldLike, options: TaskOptions): Omit<Shape, 'bounds'> {
  if (!isSurface(input)) return { field: input };
  checkpoint(options, 'orienting', 0);
  const oriented = orientSurface(input);
  return { field: fromSurface(oriented), oriented };
}

/** The input of a method that meshes one shape. Throws `bad-option` for any other. */
export function toShape(given: MesherInput, options: MesherOptions<1 | 2>): Shape {
  if (Array.isArray(given) && given.length !== 1) {
    throw new TetkitError(
      'bad-option',
      `this method takes one surface, not ${given.length}; the method envelope takes several`,
    );
  }
  if (isImage(given)) {
    throw new TetkitError(
      'bad-option',
      'this method takes no label map; use cleave or particles, or give a grey image an iso value',
    );
  }
  const { field, oriented } = asField(Array.isArray(given) ? given[0] : given, options);
  const bounds = options.bounds ? requireBox('bounds', options.bounds) : fieldBounds(field);
  if (!bounds && !options.seeds) {
    throw new TetkitError('bad-option', 'the field is unbounded; give bounds or seeds');
  }
  if (bounds && !(boxDiagonal(bounds) < Infinity)) {
    throw new TetkitError('limit-exceeded', 'the input is too large to measure; scale it down');
  }
  return { field, bounds, oriented };
}
