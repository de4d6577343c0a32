import type { Box } from '@tetkit/core';
import { growBox } from '@tetkit/core/internal';
import { toField, type Field, type FieldLike } from './field.js';
import { mapBox, valueScale } from './transform.js';

/**
 * A box that holds the inside of a field, or undefined if none is known.
 *
 * @example
 * ```ts
 * import { fieldBounds, sphere } from '@tetkit/fields';
 *
 * console.log(fieldBounds(sphere(1, [5, 0, 0]))); // [ 4, -1, -1, 6, 1, 1 ]
 * ```
 */
export function fieldBounds(field: FieldLike): Box | undefined {
  return boundsOfLevel(toField(field), 0);
}

/** The box round two boxes. */
function hull(a: Box, b: Box): Box {
  return a.map((value, i) => (i < 3 ? Math.min(value, b[i]) : Math.max(value, b[i]))) as [...Box];
}

/** The common part of two boxes. */
function overlap(a: Box, b: Box): Box {
  return a.map((value, i) => (i < 3 ? Math.max(value, b[i]) : Math.min(value, b[i]))) as [...Box];
}

/** A box round the points where the field is below `level`. */
function boundsOfLevel(field: Field, level: number): Box | undefined {
  const margin = Math.max(level, 0);
  switch (field.kind) {
    case 'sphere':
      return growBox([...field.center, ...field.center], field.radius + margin);
    case 'box':
      return growBox(field.box, margin);
    case 'cylinder':
    case 'capsule':
      return growBox(
        hull([...field.from, ...field.from], [...field.to, ...field.to]),
        field.radius + margin,
      );
    case 'torus': {
      const [x, y, z] = field.center;
      const { radius } = field;
      return growBox([x - radius, y - radius, z, x + radius, y + radius, z], field.tube + margin);
    }
    case 'surface':
      return growBox(Array.from(field.tree.boxes.subarray(0, 6)) as [...Box], margin);
    case 'clip': {
      const inner = boundsOfLevel(field.field, level);
      return growBox(inner ? overlap(inner, field.box) : field.box, margin);
    }
    case 'offset':
      return boundsOfLevel(field.field, level + field.distance);
    case 'transform': {
      const inner = boundsOfLevel(field.field, level / valueScale(field.matrix));
      if (!inner) return undefined;
      const outer: [...Box] = [0, 0, 0, 0, 0, 0];
      mapBox(field.matrix, inner, outer);
      return outer;
    }
    case 'union':
    case 'blend': {
      // A blend lies at most a quarter of its radius below the union.
      const reach = field.kind === 'blend' ? level + field.radius / 4 : level;
      return field.fields
        .map((part) => boundsOfLevel(part, reach))
        .reduce((a, b) => a && b && hull(a, b));
    }
    case 'intersection':
      return field.fields
        .map((part) => boundsOfLevel(part, level))
        .reduce((a, b) => (a && b ? overlap(a, b) : (a ?? b)));
    default:
      return undefined;
  }
}
