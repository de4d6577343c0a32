import type { Stepper } from '@tetkit/editing';
import { amipsStepper } from './steppers/distortion.js';
import { Laplace } from './steppers/laplace.js';
import { Odt } from './steppers/odt.js';
import { PatternSearch } from './steppers/pattern-search.js';
import { worstAngleStepper } from './steppers/small-sines.js';

/** The ways to choose where a vertex goes. */
export const SMOOTHERS = [
  'worst-angle',
  'amips',
  'laplace',
  'odt',
  'b-odt',
  'b-odt-basic',
  'pattern-search',
] as const;

/** The name of a smoother. */
export type Smoother = (typeof SMOOTHERS)[number];

/** Whether a smoother keeps the volume of every material, by moving wall vertices only in their tangent planes. */
export function keepsVolumes(method: Smoother): boolean {
  return method === 'b-odt' || method === 'b-odt-basic';
}

/**
 * A smoother with its default settings, for a `Mover`.
 *
 * @example
 * ```ts
 * import { Editor, Mover, openMesh, TetShape } from '@tetkit/editing';
 * import { stepperOf } from '@tetkit/smoothing';
 *
 * // Four tets round vertex 4, which lies almost on a face.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.3, 0.3, 0.01);
 * const mesh = { points, tets: Int32Array.of(4, 1, 2, 3, 0, 4, 2, 3, 0, 1, 4, 3, 0, 1, 2, 4) };
 * const editor = new Editor({ ...openMesh(mesh), metric: new TetShape() });
 * console.log(new Mover(editor).smooth(4, stepperOf('laplace'), Infinity)); // true
 * ```
 */
export function stepperOf(method: Smoother): Stepper {
  switch (method) {
    case 'worst-angle':
      return worstAngleStepper();
    case 'amips':
      return amipsStepper();
    case 'laplace':
      return new Laplace();
    case 'odt':
      return new Odt('inner');
    case 'b-odt':
      return new Odt('features');
    case 'b-odt-basic':
      return new Odt('basic');
    case 'pattern-search':
      return new PatternSearch();
  }
}
