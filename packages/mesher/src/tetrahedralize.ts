import { boxDiagonal, TetkitError, type Box, type Surface } from '@tetkit/core';
import { checkpoint, requireBox, requireChoice } from '@tetkit/core/internal';
import { fieldBounds, fromSurface, type FieldLike } from '@tetkit/fields';
import { stuff, stuffAsync, type StuffedMesh, type StuffOptions } from '@tetkit/stuffing';
import { orientSurface } from '@tetkit/surface';
import type { PoolOptions } from '@tetkit/workers';
import { carryOver } from './carry-over.js';
import { resolveLength, type Length } from './length.js';
import { inspectWalls } from './thin-walls.js';

/** The meshing methods. */
export const METHODS = ['stuff'] as const;

/** The name of a meshing method. */
export type Method = (typeof METHODS)[number];

/** What can be meshed: a triangle soup, a field, or a function that is negative inside. */
export type MesherInput = Surface | FieldLike;

/** Options of {@link tetrahedralize}, with those of the method. */
export interface MesherOptions extends Omit<StuffOptions, 'size'> {
  /** The method. Default: the best for the kind of input. */
  method?: Method;
  /** The target edge length; for lattice methods, the width of the finest cube. Half the size gives eight times the tets. Default: `'5%'`. */
  size?: Length;
}

/** The defaults of {@link MesherOptions}. */
export const MESHER_DEFAULTS = { size: '5%' } as const;

/** A mesh, with the method that made it. */
export interface MesherResult extends StuffedMesh {
  /** The method that was used. */
  method: Method;
}

interface Plan {
  field: FieldLike;
  size: number;
  finish: (mesh: StuffedMesh) => MesherResult;
  /** Adds what is known about the input to an error of the method. */
  explain: (thrown: unknown) => unknown;
}

function boundsFor(field: FieldLike, options: MesherOptions): Box {
  const bounds = options.bounds ? requireBox('bounds', options.bounds) : fieldBounds(field);
  if (!bounds) throw new TetkitError('bad-option', 'the field is unbounded; give bounds');
  if (!(boxDiagonal(bounds) < Infinity))
    throw new TetkitError('limit-exceeded', 'the input is too large to measure; scale it down');
  return bounds;
}

function plan(input: MesherInput, options: MesherOptions): Plan {
  const method = requireChoice('method', options.method ?? 'stuff', METHODS);
  const length = options.size ?? MESHER_DEFAULTS.size;
  if (typeof input === 'function' || 'kind' in input) {
    const size = resolveLength(length, boundsFor(input, options));
    return {
      field: input,
      size,
      finish: (mesh) => ({ ...mesh, method }),
      explain: (thrown) => thrown,
    };
  }

  checkpoint(options, 'orienting', 0);
  const oriented = orientSurface(input);
  const field = fromSurface(oriented);
  const bounds = boundsFor(field, options);
  const size = resolveLength(length, bounds);
  const { solid, advice } = inspectWalls(oriented.tree, size, bounds);
  if (!solid)
    throw new TetkitError(
      'no-volume',
      'the surface encloses no volume; give the surface of a solid, not a sheet',
    );
  return {
    field,
    size,
    finish(mesh) {
      if (advice) options.onWarning?.({ code: 'thin-walls', message: advice });
      return { ...mesh, ...carryOver(oriented, mesh, options), method };
    },
    explain(thrown) {
      const empty = thrown instanceof TetkitError && thrown.code === 'no-volume';
      return empty
        ? new TetkitError(
            'no-volume',
            `no tet fits inside the surface: ${advice ?? 'it encloses no volume at this size; use a smaller one'}`,
          )
        : thrown;
    },
  };
}

/**
 * Makes a tet mesh of a surface or a field.
 *
 * @example
 * ```ts
 * const mesh = tetrahedralize(surface, { size: '2%' });
 * ```
 */
export function tetrahedralize(input: MesherInput, options: MesherOptions = {}): MesherResult {
  const { field, size, finish, explain } = plan(input, options);
  try {
    return finish(stuff(field, { ...options, size }));
  } catch (thrown) {
    throw explain(thrown);
  }
}

/** {@link tetrahedralize} on several threads, with the same result. */
export async function tetrahedralizeAsync(
  input: MesherInput,
  options: MesherOptions & PoolOptions = {},
): Promise<MesherResult> {
  const { field, size, finish, explain } = plan(input, options);
  try {
    return finish(await stuffAsync(field, { ...options, size }));
  } catch (thrown) {
    throw explain(thrown);
  }
}
