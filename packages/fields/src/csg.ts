import { TetkitError, type Box } from '@tetkit/core';
import { requireBox, requirePositive } from '@tetkit/core/internal';
import { toField, type Field, type FieldLike } from './field.js';

function operands(name: string, fields: FieldLike[]): Field[] {
  if (fields.length === 0) throw new TetkitError('bad-option', `${name} needs at least one field`);
  return fields.map(toField);
}

/** What is inside any of the fields. */
export function union(...fields: FieldLike[]): Field {
  return { kind: 'union', fields: operands('union', fields) };
}

/** What is inside all of the fields. */
export function intersection(...fields: FieldLike[]): Field {
  return { kind: 'intersection', fields: operands('intersection', fields) };
}

/** What is outside the field. */
export function complement(field: FieldLike): Field {
  return { kind: 'complement', field: toField(field) };
}

/** What is inside `field` and in none of `removed`. */
export function difference(field: FieldLike, ...removed: FieldLike[]): Field {
  return intersection(field, ...removed.map(complement));
}

/** The union of two distance fields, with the crease between them filled over about `radius`. */
export function blend(a: FieldLike, b: FieldLike, radius: number): Field {
  return {
    kind: 'blend',
    fields: [toField(a), toField(b)],
    radius: requirePositive('radius', radius),
  };
}

/** The level set at `distance`: a distance field grows by that much, or shrinks if it is negative. */
export function offset(field: FieldLike, distance: number): Field {
  if (!Number.isFinite(distance)) {
    throw new TetkitError('bad-option', `distance must be finite, not ${distance}`);
  }
  return { kind: 'offset', field: toField(field), distance };
}

/** The part of a field within a box, closed flat at its sides. The field is never evaluated outside it. */
export function clip(field: FieldLike, bounds: Box): Field {
  return { kind: 'clip', field: toField(field), box: requireBox('bounds', bounds) };
}
