import type { Box, NumericArray, Vec3 } from '@tetkit/core';
import type { WindingTree } from '@tetkit/surface';

/** A function of position that is negative inside a shape, zero on its surface and positive outside. */
export type FieldFunction = (x: number, y: number, z: number) => number;

/** An affine map, as the three rows of [A | b] one after another: p goes to A p + b. */
export type Affine = readonly number[];

/** A shape whose field is its exact signed distance. */
export type Primitive =
  | { kind: 'sphere'; center: Vec3; radius: number }
  | { kind: 'box'; box: Box }
  | { kind: 'cylinder' | 'capsule'; from: Vec3; to: Vec3; radius: number }
  | { kind: 'torus'; center: Vec3; radius: number; tube: number }
  | { kind: 'half-space'; point: Vec3; normal: Vec3 };

/**
 * An implicit shape, negative inside. Make one with this package's functions. It is plain data, so
 * it can be sent to a worker, unless it holds a callback.
 */
export type Field =
  | Primitive
  | { kind: 'union' | 'intersection'; fields: Field[] }
  | { kind: 'blend'; fields: [Field, Field]; radius: number }
  | { kind: 'complement'; field: Field }
  | { kind: 'offset'; field: Field; distance: number }
  | { kind: 'transform'; field: Field; matrix: Affine }
  | { kind: 'clip'; field: Field; box: Box }
  | { kind: 'formula'; text: string }
  | { kind: 'grid'; values: NumericArray; shape: Vec3 }
  | { kind: 'surface'; tree: WindingTree }
  | { kind: 'callback'; evaluate: FieldFunction; lipschitz: number };

/** A field, or a bare function of position. */
export type FieldLike = Field | FieldFunction;

/** Wraps a bare function as a field. */
export function toField(field: FieldLike): Field {
  return typeof field === 'function'
    ? { kind: 'callback', evaluate: field, lipschitz: Infinity }
    : field;
}

/**
 * Whether a field can be sent to a worker: true unless it holds a callback.
 *
 * @example
 * ```ts
 * import { formula, isPortable } from '@tetkit/fields';
 *
 * console.log(isPortable(formula('x - 1')), isPortable((x) => x - 1)); // true false
 * ```
 */
export function isPortable(field: FieldLike): boolean {
  if (typeof field === 'function' || field.kind === 'callback') return false;
  if ('fields' in field) return field.fields.every(isPortable);
  return !('field' in field) || isPortable(field.field);
}
