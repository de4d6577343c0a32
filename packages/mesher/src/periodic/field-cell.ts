import { boundingBox, boxDiagonal, TetkitError, type Box, type Surface } from '@tetkit/core';
import { resolveLength } from '@tetkit/core/internal';
import { fieldBounds, toFunction, type FieldFunction, type FieldLike } from '@tetkit/fields';
import { stuffSurface } from '@tetkit/stuffing';
import type { Reference } from '../audit/reference.js';
import { MESHER_DEFAULTS, type MesherInput, type MesherOptions } from '../options.js';
import { toShape } from '../prepare.js';

/** A field is triangulated at between these shares of the size. */
const SAMPLING = { finest: 1 / 4, coarsest: 1 / 2 };

/** Within those, the cell gets about this many cubes along its diagonal. More would follow the field better, but take long to insert. */
const CUBES_ALONG_DIAGONAL = 60;

/** It is sampled this many cubes beyond the cell, so that the rounded edges of stuffing are cut off. */
const MARGIN = 1.5;

/** The lattice is shifted by this share of a cube, so that the sides pass between its vertices. */
const SHIFT = 1 / 4;

/** Its triangles are no nearer to the field than about this share of a cube, so the tolerance need not be less by default. */
const EPSILON_PER_CUBE = 1 / 8;

/** A field that ends at a side is read this share of a cube inside it. */
const INSET = 0.01;

/** A point is on a side if it is within this share of the largest coordinate. */
const ROUNDING = 1e-14;

/** An implicit shape, made ready for the envelope method. */
export interface SampledField {
  /** Its surface, which reaches beyond the cell. */
  surface: Surface;
  bounds: Box;
  epsilon: number;
  /** What to compare the mesh with, if not that surface. */
  reference?: Reference;
  field: FieldLike;
}

/**
 * The field, but 0 all over the sides of the cell. The audit looks for the surface along each face's normal, so
 * near the rim of the shape it would find none if the field were simply cut off.
 */
function cutReference(field: FieldFunction, box: Box): Reference {
  const rounding = ROUNDING * Math.max(...box.map(Math.abs));
  const isOnSide = (x: number, axis: number): boolean =>
    Math.abs(x - box[axis]) <= rounding || Math.abs(x - box[axis + 3]) <= rounding;
  return {
    kind: 'field',
    field: (x, y, z) => (isOnSide(x, 0) || isOnSide(y, 1) || isOnSide(z, 2) ? 0 : field(x, y, z)),
    box,
  };
}

/** A field that goes on beyond the cell. Where it ends at a side, as an image does, its values just inside are carried outward. */
function extended(given: FieldLike, cell: Box, inset: number): FieldFunction {
  const field = toFunction(given);
  const own = fieldBounds(given);
  if (!own) return field;
  const limits = cell.map((level, side) => {
    const outward = side < 3 ? -1 : 1;
    return Math.abs(own[side] - level) < inset ? level - outward * inset : outward * Infinity;
  });
  const held = (x: number, axis: number): number =>
    Math.max(limits[axis], Math.min(limits[axis + 3], x));
  return (x, y, z) => field(held(x, 0), held(y, 1), held(z, 2));
}

/** Triangulates a field in and round its cell, on a lattice that repeats with the cell, so that opposite sides are sampled alike. */
export function surfaceOfField(input: MesherInput, options: MesherOptions<1 | 2>): SampledField {
  const shape = toShape(input, options);
  const { bounds } = shape;
  if (!bounds) throw new TetkitError('bad-option', 'a periodic cell needs bounds');
  const size = resolveLength(options.size ?? MESHER_DEFAULTS.size, bounds);
  const widths = [0, 1, 2].map((axis) => bounds[axis + 3] - bounds[axis]);
  const cube = Math.max(
    SAMPLING.finest * size,
    Math.min(SAMPLING.coarsest * size, boxDiagonal(bounds) / CUBES_ALONG_DIAGONAL),
  );
  // The lattice repeats every second cube.
  const counts = widths.map((width) => 2 * Math.ceil(width / (2 * cube)));
  const steps = widths.map((width, axis) => width / counts[axis]);
  const place = (x: number, axis: number): number => bounds[axis] + (x - SHIFT) * steps[axis];

  const field = extended(shape.field, bounds, INSET * cube);
  const padded = [0, 0, 0].map(() => -MARGIN).concat(counts.map((n) => n + SHIFT + MARGIN));
  const { points, triangles } = stuffSurface(
    (x, y, z) => field(place(x, 0), place(y, 1), place(z, 2)) / steps[0],
    { bounds: boundingBox(Float64Array.from(padded)), size: 1, signal: options.signal },
  );
  const usual = Math.max(resolveLength(MESHER_DEFAULTS.epsilon, bounds), EPSILON_PER_CUBE * cube);
  const hasOutside = Boolean(options.outside ?? options.bothSides);
  return {
    surface: { points: points.map((x, at) => place(x, at % 3)), triangles },
    bounds,
    epsilon: options.epsilon === undefined ? usual : resolveLength(options.epsilon, bounds),
    reference: hasOutside ? undefined : cutReference(field, bounds),
    field: shape.field,
  };
}
