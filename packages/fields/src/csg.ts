import { TetkitError, type Box } from '@tetkit/core';
import { requireBox, requirePositive } from '@tetkit/core/internal';
import { toField, type Field, type FieldLike } from './field.js';

function operands(name: string, fields: FieldLike[]): Field[] {
  if (fields.length === 0) throw new TetkitError('bad-option', `${name} needs at least one field`);
  return fields.map(toField);
}

/**
 * What is inside any of the fields.
 *
 * @example
 * ```ts
 * import { sphere, toFunction, union } from '@tetkit/fields';
 *
 * const pair = toFunction(union(sphere(1), sphere(1, [4, 0, 0])));
 * console.log(pair(0, 0, 0), pair(2, 0, 0), pair(4, 0, 0)); // -1 1 -1
 * ```
 */
export function union(...fields: FieldLike[]): Field {
  return { kind: 'union', fields: operands('union', fields) };
}

/**
 * What is inside all of the fields.
 *
 * @example
 * ```ts
 * import { intersection, sphere, toFunction } from '@tetkit/fields';
 *
 * const lens = toFunction(intersection(sphere(2, [-1, 0, 0]), sphere(2, [1, 0, 0])));
 * console.log(lens(0, 0, 0), lens(2, 0, 0)); // -1 1
 * ```
 */
export function intersection(...fields: FieldLike[]): Field {
  return { kind: 'intersection', fields: operands('intersection', fields) };
}

/**
 * What is outside the field.
 *
 * @example
 * ```ts
 * import { complement, sphere, toFunction } from '@tetkit/fields';
 *
 * console.log(toFunction(complement(sphere(1)))(3, 0, 0)); // -2
 * ```
 */
export function complement(field: FieldLike): Field {
  return { kind: 'complement', field: toField(field) };
}

/**
 * What is inside `field` and in none of `removed`.
 *
 * @example
 * ```ts
 * import { difference, sphere, toFunction } from '@tetkit/fields';
 *
 * const shell = toFunction(difference(sphere(2), sphere(1)));
 * console.log(shell(0, 0, 0), shell(1.5, 0, 0)); // 1 -0.5
 * ```
 */
export function difference(field: FieldLike, ...removed: FieldLike[]): Field {
  return intersection(field, ...removed.map(complement));
}

/**
 * The union of two distance fields, with the crease between them filled over about `radius`.
 *
 * @example
 * ```ts
 * import { blend, sphere, toFunction } from '@tetkit/fields';
 *
 * const [left, right] = [sphere(1, [-1, 0, 0]), sphere(1, [1, 0, 0])];
 * // This point is outside both balls, in the neck that the blend fills.
 * console.log(toFunction(blend(left, right, 0.5))(0, 0.2, 0) < 0); // true
 * ```
 */
export function blend(a: FieldLike, b: FieldLike, radius: number): Field {
  return {
    kind: 'blend',
    fields: [toField(a), toField(b)],
    radius: requirePositive('radius', radius),
  };
}

/**
 * The level set at `distance`: a distance field grows by that much, or shrinks if it is negative.
 *
 * @example
 * ```ts
 * import { box, offset, toFunction } from '@tetkit/fields';
 *
 * const rounded = offset(box([0, 0, 0, 1, 1, 1]), 0.25);
 * console.log(toFunction(rounded)(1.25, 0.5, 0.5)); // 0
 * ```
 */
export function offset(field: FieldLike, distance: number): Field {
  if (!Number.isFinite(distance)) {
    throw new TetkitError('bad-option', `distance must be finite, not ${distance}`);
  }
  return { kind: 'offset', field: toField(field), distance };
}

/**
 * The part of a field within a box, closed flat at its sides. The field is never evaluated outside it.
 *
 * @example
 * ```ts
 * import { clip, fieldBounds, formula } from '@tetkit/fields';
 *
 * const slab = clip(formula('sin(x) - z'), [0, 0, -2, 6, 1, 2]);
 * console.log(fieldBounds(slab)); // [ 0, 0, -2, 6, 1, 2 ]
 * ```
 */
export function clip(field: FieldLike, bounds: Box): Field {
  return { kind: 'clip', field: toField(field), box: requireBox('bounds', bounds) };
}
