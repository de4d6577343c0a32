import { TetkitError, type Vec3 } from '@tetkit/core';
import { cbrt, cos, sin } from '@tetkit/core/internal';
import { toField, type Affine, type Field, type FieldLike } from './field.js';
import { requireVector, unitVector } from './primitives.js';

function cofactor(m: Affine, row: number, column: number): number {
  const entry = (down: number, across: number): number =>
    m[4 * ((row + down) % 3) + ((column + across) % 3)];
  return entry(1, 1) * entry(2, 2) - entry(1, 2) * entry(2, 1);
}

function determinant(m: Affine): number {
  return m[0] * cofactor(m, 0, 0) + m[1] * cofactor(m, 0, 1) + m[2] * cofactor(m, 0, 2);
}

/** The factor by which a map scales lengths, on geometric average. */
export function valueScale(m: Affine): number {
  return cbrt(Math.abs(determinant(m)));
}

export function invert(m: Affine): Affine {
  const scale = determinant(m);
  return [0, 1, 2].flatMap((row) => {
    const [a, b, c] = [0, 1, 2].map((column) => cofactor(m, column, row) / scale);
    return [a, b, c, -(a * m[3] + b * m[7] + c * m[11])];
  });
}

/** Writes the box round the image of `box`. */
export function mapBox(m: Affine, box: ArrayLike<number>, out: Float64Array | number[]): void {
  for (let row = 0; row < 3; row++) {
    let low = 0;
    let high = 0;
    for (let column = 0; column < 3; column++) {
      const a = m[4 * row + column] * box[column];
      const b = m[4 * row + column] * box[column + 3];
      low += Math.min(a, b);
      high += Math.max(a, b);
    }
    out[row] = low + m[4 * row + 3];
    out[row + 3] = high + m[4 * row + 3];
  }
}

/**
 * The shape moved by an invertible affine map. Values are scaled so that a similarity keeps distances.
 *
 * @example
 * ```ts
 * import { sphere, toFunction, transform } from '@tetkit/fields';
 *
 * // Three rows of four numbers: this doubles the size, and moves by 10 along x.
 * const moved = transform(sphere(1), [2, 0, 0, 10, 0, 2, 0, 0, 0, 0, 2, 0]);
 * console.log(toFunction(moved)(10, 0, 0).toFixed(3)); // -2.000
 * ```
 */
export function transform(field: FieldLike, matrix: Affine): Field {
  if (matrix.length !== 12 || !matrix.every(Number.isFinite) || determinant(matrix) === 0) {
    throw new TetkitError(
      'bad-option',
      'a transform must be 12 finite numbers, the rows of an invertible [A | b]',
    );
  }
  return { kind: 'transform', field: toField(field), matrix: [...matrix] };
}

/**
 * The shape moved by a vector.
 *
 * @example
 * ```ts
 * import { sphere, toFunction, translate } from '@tetkit/fields';
 *
 * console.log(toFunction(translate(sphere(1), [0, 0, 5]))(0, 0, 5)); // -1
 * ```
 */
export function translate(field: FieldLike, by: Vec3): Field {
  const [x, y, z] = requireVector('a translation', by);
  return transform(field, [1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z]);
}

/**
 * The shape scaled about the origin, by one factor or by one for each axis.
 *
 * @example
 * ```ts
 * import { scale, sphere, toFunction } from '@tetkit/fields';
 *
 * const ellipsoid = toFunction(scale(sphere(1), [3, 1, 1]));
 * console.log(ellipsoid(2, 0, 0) < 0, ellipsoid(0, 2, 0) < 0); // true false
 * ```
 */
export function scale(field: FieldLike, factor: number | Vec3): Field {
  const [x, y, z] = typeof factor === 'number' ? [factor, factor, factor] : factor;
  return transform(field, [x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0]);
}

/**
 * The shape turned about an axis through the origin, counter-clockwise seen from its tip.
 *
 * @example
 * ```ts
 * import { rotate, sphere, toFunction } from '@tetkit/fields';
 *
 * const turned = rotate(sphere(1, [5, 0, 0]), [0, 0, 1], 90);
 * console.log(toFunction(turned)(0, 5, 0).toFixed(3)); // -1.000
 * ```
 */
export function rotate(field: FieldLike, axis: Vec3, degrees: number): Field {
  const [x, y, z] = unitVector('axis', axis);
  const radians = (degrees * Math.PI) / 180;
  // Rodrigues' formula.
  const c = cos(radians);
  const s = sin(radians);
  const k = 1 - c;
  // prettier-ignore
  return transform(field, [
    c + k * x * x, k * x * y - s * z, k * x * z + s * y, 0,
    k * x * y + s * z, c + k * y * y, k * y * z - s * x, 0,
    k * x * z - s * y, k * y * z + s * x, c + k * z * z, 0,
  ]);
}
