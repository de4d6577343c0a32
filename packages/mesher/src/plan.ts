import { boxDiagonal, TetkitError, type Box } from '@tetkit/core';
import { checkpoint, requireBox, requireChoice } from '@tetkit/core/internal';
import { fieldBounds, fromSurface, type FieldLike } from '@tetkit/fields';
import type { StuffOptions } from '@tetkit/stuffing';
import { orientSurface, type OrientedSurface } from '@tetkit/surface';
import { resolveLength } from './length.js';
import {
  MESHER_DEFAULTS,
  METHODS,
  type MesherInput,
  type MesherOptions,
  type Method,
} from './options.js';
import { inspectWalls } from './thin-walls.js';

/** An input made ready for a method. */
export interface Plan {
  method: Method;
  field: FieldLike;
  size: number;
  /** The repaired surface, if the input was one. */
  oriented?: OrientedSurface;
  /** Words on its walls that are thinner than the size. */
  advice?: string;
}

function boundsFor(field: FieldLike, options: MesherOptions<1 | 2>): Box | undefined {
  const bounds = options.bounds ? requireBox('bounds', options.bounds) : fieldBounds(field);
  if (!bounds && !options.seeds)
    throw new TetkitError('bad-option', 'the field is unbounded; give bounds or seeds');
  if (bounds && !(boxDiagonal(bounds) < Infinity))
    throw new TetkitError('limit-exceeded', 'the input is too large to measure; scale it down');
  return bounds;
}

export function makePlan(input: MesherInput, options: MesherOptions<1 | 2>): Plan {
  const method = requireChoice('method', options.method ?? 'stuff', METHODS);
  requireChoice('order', options.order ?? MESHER_DEFAULTS.order, [1, 2]);
  const length = options.size ?? MESHER_DEFAULTS.size;
  if (typeof input === 'function' || 'kind' in input)
    return { method, field: input, size: resolveLength(length, boundsFor(input, options)) };

  checkpoint(options, 'orienting', 0);
  const oriented = orientSurface(input);
  const field = fromSurface(oriented);
  const bounds = boundsFor(field, options) as Box;
  const size = resolveLength(length, bounds);
  const { solid, advice } = inspectWalls(oriented.tree, size, bounds);
  if (!solid)
    throw new TetkitError(
      'no-volume',
      'the surface encloses no volume; give the surface of a solid, not a sheet',
    );
  return { method, field, size, oriented, advice };
}

/** An empty mesh of a surface is better explained by its walls than by the method. */
function explain(
  { oriented, advice }: Plan,
  { seeds }: MesherOptions<1 | 2>,
  thrown: unknown,
): never {
  if (!(oriented && !seeds && thrown instanceof TetkitError && thrown.code === 'no-volume'))
    throw thrown;
  throw new TetkitError(
    'no-volume',
    `no tet fits inside the surface: ${advice ?? 'it encloses no volume at this size; use a smaller one'}`,
  );
}

function advise<T>({ advice }: Plan, options: MesherOptions<1 | 2>, result: T): T {
  if (advice) options.onWarning?.({ code: 'thin-walls', message: advice });
  return result;
}

export function follow<T>(
  plan: Plan,
  options: MesherOptions<1 | 2>,
  method: (field: FieldLike, options: StuffOptions) => T,
): T {
  try {
    return advise(plan, options, method(plan.field, { ...options, size: plan.size }));
  } catch (thrown) {
    return explain(plan, options, thrown);
  }
}

export function followAsync<T>(
  plan: Plan,
  options: MesherOptions<1 | 2>,
  method: (field: FieldLike, options: StuffOptions) => Promise<T>,
): Promise<T> {
  return method(plan.field, { ...options, size: plan.size }).then(
    (result) => advise(plan, options, result),
    (thrown: unknown) => explain(plan, options, thrown),
  );
}
