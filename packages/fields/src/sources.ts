import {
  TetkitError,
  type Box,
  type NumericArray,
  type SurfaceLike,
  type Vec3,
} from '@tetkit/core';
import { orientSurface, type OrientedSurface } from '@tetkit/surface';
import { clip, offset } from './csg.js';
import type { Field, FieldFunction } from './field.js';
import { parseFormula } from './formula/parse.js';
import { transform } from './transform.js';

/** Options of fields that have no bounds of their own. */
export interface BoundsOptions {
  /** The shape is cut off at this box. Default: it is unbounded, and a mesher needs bounds or seeds. */
  bounds?: Box;
}

/** Options of {@link fromFunction}. */
export interface FunctionOptions extends BoundsOptions {
  /**
   * A promise that the value changes by at most this much over a unit of length (1 for a distance).
   * It lets meshers skip space far from the surface. Default: unknown, so all space is sampled.
   */
  lipschitz?: number;
}

/**
 * A field from a callback. It runs on the calling thread only.
 *
 * @example
 * ```ts
 * import { validate } from '@tetkit/core';
 * import { fromFunction } from '@tetkit/fields';
 * import { stuff } from '@tetkit/stuffing';
 *
 * const distance = (x: number, y: number, z: number) => Math.hypot(x, y, z) - 1;
 * // The Lipschitz constant lets a mesher skip the space far from the surface.
 * const ball = fromFunction(distance, { bounds: [-1, -1, -1, 1, 1, 1], lipschitz: 1 });
 * console.log(validate(stuff(ball, { size: 0.4 })).valid); // true
 * ```
 */
export function fromFunction(evaluate: FieldFunction, options: FunctionOptions = {}): Field {
  const { lipschitz = Infinity, bounds } = options;
  if (!(lipschitz > 0)) {
    throw new TetkitError('bad-option', `lipschitz must be above 0, not ${lipschitz}`);
  }
  const field: Field = { kind: 'callback', evaluate, lipschitz };
  return bounds ? clip(field, bounds) : field;
}

/**
 * A field from a formula in `x`, `y` and `z`, such as `sqrt(x^2 + y^2 + z^2) - 1`. The text is
 * parsed and interpreted, never run as JavaScript. Throws `bad-formula` with the column at fault.
 *
 * @example
 * ```ts
 * import { formula, toFunction } from '@tetkit/fields';
 *
 * const ball = formula('hypot(x, y, z) - 1', { bounds: [-1, -1, -1, 1, 1, 1] });
 * console.log(toFunction(ball)(0.5, 0, 0)); // -0.5
 * ```
 */
export function formula(text: string, options: BoundsOptions = {}): Field {
  parseFormula(text);
  const field: Field = { kind: 'formula', text };
  return options.bounds ? clip(field, options.bounds) : field;
}

/** Samples on a regular grid. */
export interface Grid {
  /** The samples, x fastest and z slowest. */
  values: NumericArray;
  /** The number of samples along each axis, at least 2. */
  shape: Vec3;
  /** The position of the first sample. Default: the origin. */
  origin?: Vec3;
  /** The distance between samples along each axis. Default: 1. */
  spacing?: Vec3;
}

/**
 * The trilinear interpolant of a grid: inside where it is below `iso`, closed flat at the grid's sides.
 *
 * @example
 * ```ts
 * import { fromGrid, toFunction } from '@tetkit/fields';
 *
 * // 2 × 2 × 2 values, with x running fastest.
 * const values = Float32Array.of(-1, 1, -1, 1, -1, 1, -1, 1);
 * const half = toFunction(fromGrid({ values, shape: [2, 2, 2] }));
 * console.log(half(0.25, 0.5, 0.5) < 0, half(0.75, 0.5, 0.5) < 0); // true false
 * ```
 */
export function fromGrid(grid: Grid, iso = 0): Field {
  const { values, shape, origin: [x, y, z] = [0, 0, 0], spacing: [dx, dy, dz] = [1, 1, 1] } = grid;
  if (
    !shape.every((n) => Number.isInteger(n) && n >= 2) ||
    values.length !== shape[0] * shape[1] * shape[2]
  ) {
    throw new TetkitError(
      'bad-field',
      `${values.length} values do not fill a ${shape.join('×')} grid with at least 2 samples a side`,
    );
  }
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new TetkitError('bad-field', `grid value ${bad} is not finite`);
  const extent: Box = [0, 0, 0, shape[0] - 1, shape[1] - 1, shape[2] - 1];
  const inIndices = clip(offset({ kind: 'grid', values, shape }, iso), extent);
  return transform(inIndices, [dx, 0, 0, x, 0, dy, 0, y, 0, 0, dz, z]);
}

/**
 * The signed distance to a triangle soup. The soup is welded and oriented, unless the result of
 * `orientSurface` is given; its inside is where the winding number passes ½, so holes are capped
 * and overlapping parts are united.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { fromSurface, toFunction } from '@tetkit/fields';
 * import { toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const distance = toFunction(fromSurface(cube));
 * console.log(distance(0.5, 0.5, 0.5), distance(3, 0.5, 0.5)); // -0.5 2
 * ```
 */
export function fromSurface(surface: SurfaceLike | OrientedSurface): Field {
  const { tree } = 'tree' in surface ? surface : orientSurface(surface);
  if (tree.order.length === 0) {
    throw new TetkitError('no-volume', 'the surface encloses no volume: it has no proper triangle');
  }
  return { kind: 'surface', tree };
}
