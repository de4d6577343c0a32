import type { HybridMesh, Surface, TetMesh } from '@tetkit/core';
import { clip } from '@tetkit/fields';
import {
  stuff,
  stuffAsync,
  stuffSurface,
  stuffSurfaceAsync,
  type StuffedMesh,
  type StuffedSurface,
} from '@tetkit/stuffing';
import type { PoolOptions } from '@tetkit/workers';
import { carryOver, tagLike } from './carry-over.js';
import type { MesherInput, MesherOptions, Method, SurfaceMesherOptions } from './options.js';
import { follow, followAsync, makePlan, type Plan } from './plan.js';
import { toSecondOrder } from './second-order/to-second-order.js';

/** How a result was made. */
export interface Provenance extends Pick<StuffedMesh, 'guarantee' | 'size'> {
  /** The method that was used. */
  method: Method;
}

/** The type of a mesh of four-node or of ten-node tets. */
export type MeshOfOrder<Order extends 1 | 2> = Order extends 2 ? HybridMesh : TetMesh;

/** The mesh of the given order, with how it was made. The guarantee is about the tets' corners. */
export type MesherResult<Order extends 1 | 2 = 1> = MeshOfOrder<Order> & Provenance;

function finishMesh<Order extends 1 | 2>(
  plan: Plan,
  { guarantee, size, ...stuffed }: StuffedMesh,
  options: MesherOptions<Order>,
): MesherResult<Order> {
  const mesh: TetMesh = {
    ...stuffed,
    ...(plan.oriented && carryOver(plan.oriented, stuffed, options)),
  };
  const field = options.bounds ? clip(plan.field, options.bounds) : plan.field;
  const result = (
    options.order === 2 ? toSecondOrder(mesh, { ...options, field }) : mesh
  ) as MeshOfOrder<Order>;
  return { ...result, method: plan.method, guarantee, size };
}

/**
 * Makes a tet mesh of a surface or a field.
 *
 * @example
 * ```ts
 * const mesh = tetrahedralize(surface, { size: '2%' });
 * ```
 */
export function tetrahedralize<Order extends 1 | 2 = 1>(
  input: MesherInput,
  options: MesherOptions<Order> = {},
): MesherResult<Order> {
  const plan = makePlan(input, options);
  return finishMesh(plan, follow(plan, options, stuff), options);
}

/** {@link tetrahedralize} on several threads, with the same result. */
export async function tetrahedralizeAsync<Order extends 1 | 2 = 1>(
  input: MesherInput,
  options: MesherOptions<Order> & PoolOptions = {},
): Promise<MesherResult<Order>> {
  const plan = makePlan(input, options);
  return finishMesh(plan, await followAsync(plan, options, stuffAsync), options);
}

function finishSurface(
  { oriented, method }: Plan,
  surface: StuffedSurface,
  options: MesherOptions,
): Surface & Provenance {
  return {
    ...surface,
    ...(oriented && tagLike(oriented, surface.points, surface.triangles, options)),
    method,
  };
}

/** Just the boundary of what {@link tetrahedralize} would make: a closed surface of well-shaped triangles. */
export function triangulate(
  input: MesherInput,
  options: SurfaceMesherOptions = {},
): Surface & Provenance {
  const plan = makePlan(input, options);
  return finishSurface(plan, follow(plan, options, stuffSurface), options);
}

/** {@link triangulate} on several threads, with the same result. */
export async function triangulateAsync(
  input: MesherInput,
  options: SurfaceMesherOptions & PoolOptions = {},
): Promise<Surface & Provenance> {
  const plan = makePlan(input, options);
  return finishSurface(plan, await followAsync(plan, options, stuffSurfaceAsync), options);
}
