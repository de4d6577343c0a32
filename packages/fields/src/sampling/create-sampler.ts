import { TetkitError } from '@tetkit/core';
import { toField, type FieldFunction, type FieldLike } from '../field.js';
import { formulaEvaluator } from '../formula/interpret.js';
import { distanceFunction } from '../primitives.js';
import {
  booleanSampler,
  clippedSampler,
  complementSampler,
  joinedEvaluator,
  rescaledEvaluator,
  smoothMinimum,
  transformedSampler,
} from './combinators.js';
import { completeSampler } from './find-cuts.js';
import { functionEvaluator } from './function-evaluator.js';
import { gridEvaluator } from './grid-evaluator.js';
import type { Sampler } from './sampler.js';
import { surfaceSampler } from './surface-sampler.js';

/**
 * Makes a field ready for queries in bulk.
 *
 * @example
 * ```ts
 * import { createSampler, sphere } from '@tetkit/fields';
 *
 * const values = new Float64Array(2);
 * createSampler(sphere(1)).values(Float64Array.of(0, 0, 0, 3, 0, 0), 2, values);
 * console.log([...values]); // [ -1, 2 ]
 * ```
 */
export function createSampler(input: FieldLike): Sampler {
  const field = toField(input);
  switch (field.kind) {
    case 'sphere':
    case 'box':
    case 'cylinder':
    case 'capsule':
    case 'torus':
    case 'half-space':
      return completeSampler(functionEvaluator(distanceFunction(field), 1));
    case 'callback':
      return completeSampler(functionEvaluator(field.evaluate, field.lipschitz));
    case 'formula':
      return completeSampler(formulaEvaluator(field.text));
    case 'grid':
      return completeSampler(gridEvaluator(field.values, field.shape));
    case 'surface':
      return surfaceSampler(field.tree);
    case 'union':
      return booleanSampler(field.fields.map(createSampler), 'union');
    case 'intersection':
      return booleanSampler(field.fields.map(createSampler), 'intersection');
    case 'blend':
      return completeSampler(
        joinedEvaluator(field.fields.map(createSampler), smoothMinimum(field.radius)),
      );
    case 'complement':
      return complementSampler(createSampler(field.field));
    case 'offset':
      return completeSampler(rescaledEvaluator(createSampler(field.field), 1, -field.distance));
    case 'transform':
      return transformedSampler(createSampler(field.field), field.matrix);
    case 'clip':
      return clippedSampler(createSampler(field.field), field.box);
    default:
      throw new TetkitError(
        'bad-field',
        'a field must be a function of x, y and z, or come from @tetkit/fields',
      );
  }
}

/**
 * A field as a function of one point. For many points {@link createSampler} is faster.
 *
 * @example
 * ```ts
 * import { sphere, toFunction } from '@tetkit/fields';
 *
 * console.log(toFunction(sphere(1))(0, 3, 4)); // 4
 * ```
 */
export function toFunction(field: FieldLike): FieldFunction {
  const { values } = createSampler(field);
  const point = new Float64Array(3);
  const value = new Float64Array(1);
  return (x, y, z) => {
    point[0] = x;
    point[1] = y;
    point[2] = z;
    values(point, 1, value);
    return value[0];
  };
}
