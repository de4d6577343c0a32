import {
  boundaryFaces,
  TetkitError,
  type HybridMesh,
  type Surface,
  type TetMesh,
} from '@tetkit/core';
import { compactPoints, requireChoice } from '@tetkit/core/internal';
import { requireAngle } from '@tetkit/remesh/internal';
import { stuffSurface, stuffSurfaceAsync } from '@tetkit/stuffing';
import type { PoolOptions } from '@tetkit/workers';
import { improved } from './improved.js';
import { meccano, redGreen } from './methods/deformable.js';
import { envelope } from './methods/envelope.js';
import { cleaving, particles } from './methods/images.js';
import { latticeRefinement } from './methods/lattice-refine.js';
import type { Made, MeshingMethod } from './methods/method.js';
import { finishSurface, follow, followAsync, makePlan, stuffing } from './methods/stuff.js';
import {
  MESHER_DEFAULTS,
  METHODS,
  type MesherInput,
  type MesherOptions,
  type Method,
  type Provenance,
  type SurfaceMesherOptions,
} from './options.js';
import { isImage, surfacesOf } from './prepare.js';
import { toSecondOrder } from './second-order/to-second-order.js';

/** The type of a mesh of four-node or of ten-node tets. */
export type MeshOfOrder<Order extends 1 | 2> = Order extends 2 ? HybridMesh : TetMesh;

/** The mesh of the given order, with how it was made. The guarantee is about the tets' corners. */
export type MesherResult<Order extends 1 | 2 = 1> = MeshOfOrder<Order> & Provenance;

const RUNNERS: Record<Method, MeshingMethod> = {
  envelope,
  stuff: stuffing,
  cleave: cleaving,
  particles,
  'red-green': redGreen,
  meccano,
  'lattice-refine': latticeRefinement,
};

/** Throws `bad-option` for an option that the method would ignore. */
export function chooseMethod(input: MesherInput, options: MesherOptions<1 | 2>): Method {
  const given = METHODS.flatMap((name) => RUNNERS[name].takes).filter((key) => options[key]);
  const usual: Method[] = surfacesOf(input)
    ? ['envelope', 'stuff']
    : isImage(input)
      ? ['cleave']
      : ['stuff'];
  const method = requireChoice(
    'method',
    options.method ??
      usual.find((name) => given.every((key) => RUNNERS[name].takes.includes(key))) ??
      usual[0],
    METHODS,
  );
  requireChoice('order', options.order ?? MESHER_DEFAULTS.order, [1, 2]);
  requireAngle(options.minDihedral);
  for (const other of METHODS) {
    const foreign = RUNNERS[other].takes.find(
      (key) => options[key] && !RUNNERS[method].takes.includes(key),
    );
    if (foreign) {
      throw new TetkitError(
        'bad-option',
        `the method ${method} has no option ${foreign}; the method ${other} does`,
      );
    }
  }
  return method;
}

function finish<Order extends 1 | 2>(
  method: Method,
  made: Made,
  options: MesherOptions<Order>,
): MesherResult<Order> {
  const { mesh, field, size, guarantee } =
    options.minDihedral === undefined ? made : improved(made, options.minDihedral, options);
  const result = (
    options.order === 2 ? toSecondOrder(mesh, { ...options, field }) : mesh
  ) as MeshOfOrder<Order>;
  return { ...result, method, size, guarantee };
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
  const method = chooseMethod(input, options);
  return finish(method, RUNNERS[method].run(input, options), options);
}

/** {@link tetrahedralize} on several threads, with the same result. */
export async function tetrahedralizeAsync<Order extends 1 | 2 = 1>(
  input: MesherInput,
  options: MesherOptions<Order> & PoolOptions = {},
): Promise<MesherResult<Order>> {
  const method = chooseMethod(input, options);
  const { run, runAsync = run } = RUNNERS[method];
  return finish(method, await runAsync(input, options), options);
}

function skinOf(mesh: MesherResult): Surface & Provenance {
  const {
    method,
    size,
    guarantee,
    boundary = { triangles: boundaryFaces(mesh).faces.cells },
  } = mesh;
  const { indices, ...points } = compactPoints(mesh, boundary.triangles);
  return { ...boundary, ...points, triangles: indices, method, size, guarantee };
}

/** Just the boundary of what {@link tetrahedralize} would make: a closed surface of well-shaped triangles. */
export function triangulate(
  input: MesherInput,
  options: SurfaceMesherOptions = {},
): Surface & Provenance {
  if (chooseMethod(input, options) !== 'stuff') return skinOf(tetrahedralize(input, options));
  const plan = makePlan(input, options);
  return finishSurface(plan, follow(plan, options, stuffSurface), options);
}

/** {@link triangulate} on several threads, with the same result. */
export async function triangulateAsync(
  input: MesherInput,
  options: SurfaceMesherOptions & PoolOptions = {},
): Promise<Surface & Provenance> {
  if (chooseMethod(input, options) !== 'stuff') {
    return skinOf(await tetrahedralizeAsync(input, options));
  }
  const plan = makePlan(input, options);
  return finishSurface(plan, await followAsync(plan, options, stuffSurfaceAsync), options);
}
