import type { Form, Shape } from '@tetkit/elements';

/** The same shapes with their forms changed. */
export function mapForms(shapes: Shape[], change: (form: Form, shape: Shape) => Form): Shape[] {
  return shapes.map((shape) => ({ ...shape, form: change(shape.form, shape) }));
}

/** Each shape times one form. */
export function timesForm(shapes: Shape[], factor: Form): Shape[] {
  return mapForms(shapes, (form) => form.times(factor));
}

/** The exterior derivative of each shape. */
export function derivativesOf(shapes: Shape[]): Shape[] {
  return mapForms(shapes, (form) => form.d());
}
