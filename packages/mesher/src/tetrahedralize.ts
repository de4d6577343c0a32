import {
  boundaryFaces,
  findPeriodicSides,
  markPeriodic,
  TetkitError,
  type HybridMesh,
  type Surface,
  type TetMesh,
} from '@tetkit/core';
import { compactPoints, requireChoice, requireMinDihedral } from '@tetkit/core/internal';
import { stuffSurface, stuffSurfaceAsync } from '@tetkit/stuffing';
import type { PoolOptions } from '@tetkit/workers';
import { auditMesh } from './audit/audit.js';
import type { Audited } from './audit/figures.js';
import { improved } from './improved.js';
import { meccano, redGreen } from './methods/deformable.js';
import { envelope } from './methods/envelope.js';
import { cleaving, particles } from './methods/images.js';
import { latticeRefinement } from './methods/lattice-refine.js';
import type { Made, MeshingMethod } from './methods/method.js';
import { finishSurface, runPlan, runPlanAsync, makePlan, stuffing } from './methods/stuff.js';
import { withPatches } from './naming/name-made.js';
import {
  MESHER_DEFAULTS,
  METHODS,
  type MesherInput,
  type MesherInputLike,
  type MesherOptions,
  type Method,
  type Provenance,
  type SurfaceMesherOptions,
} from './options.js';
import { withPeriodicSides } from './periodic/periodic-cell.js';
import { isImage, standardInput, surfacesOf } from './prepare.js';
import { toSecondOrder } from './second-order/to-second-order.js';

/** The type of a mesh of four-node or of ten-node tets. */
export type MeshOfOrder<Order extends 1 | 2> = Order extends 2 ? HybridMesh : TetMesh;

/** The mesh of the given order, with how it was made and how it compares with the input. The guarantee is about the tets' corners. */
export type MesherResult<Order extends 1 | 2 = 1> = MeshOfOrder<Order> & Provenance & Audited;

const RUNNERS: Record<Method, MeshingMethod> = {
  envelope: withPeriodicSides(envelope),
  stuff: stuffing,
  cleave: withPeriodicSides(cleaving),
  particles: withPeriodicSides(particles),
  'red-green': redGreen,
  meccano,
  'lattice-refine': latticeRefinement,
};

/**
 * The methods that an option is for.
 *
 * @example
 * ```ts
 * import { methodsTaking } from '@tetkit/mesher';
 *
 * console.log(methodsTaking('graded')); // [ 'stuff', 'cleave' ]
 * ```
 */
export function methodsTaking(option: keyof MesherOptions): Method[] {
  const owners = METHODS.filter((method) => {
    const { takes, canSkip = [] } = RUNNERS[method];
    return takes.includes(option) || canSkip.includes(option);
  });
  return owners.length > 0 ? owners : [...METHODS];
}

/** The options that are set, and that only some methods take. */
function specialOptions(options: MesherOptions<1 | 2>): (keyof MesherOptions)[] {
  return METHODS.flatMap((method) => RUNNERS[method].takes).filter((key) => options[key]);
}

/** `envelope` for surfaces, unless only `stuff` takes their options; `cleave` for images; `stuff` for fields. */
function defaultMethod(input: MesherInput, options: MesherOptions<1 | 2>): Method {
  if (options.periodic && !isImage(input)) return 'envelope';
  if (!surfacesOf(input)) return isImage(input) ? 'cleave' : 'stuff';
  const given = specialOptions(options);
  const takesAll = (method: Method): boolean =>
    given.every((key) => RUNNERS[method].takes.includes(key));
  return !takesAll('envelope') && takesAll('stuff') ? 'stuff' : 'envelope';
}

/** Throws `bad-option` for an option that the method would ignore. */
function refuseForeignOptions(method: Method, options: MesherOptions<1 | 2>): void {
  const foreign = specialOptions(options).find((key) => !RUNNERS[method].takes.includes(key));
  if (!foreign) return;
  const [owner] = methodsTaking(foreign);
  throw new TetkitError(
    'bad-option',
    `the method ${method} has no option ${foreign}; the method ${owner} does`,
  );
}

/** The method to run. Checks the options that all methods share, and that none is for another method. */
export function chooseMethod(input: MesherInput, options: MesherOptions<1 | 2>): Method {
  const method = requireChoice('method', options.method ?? defaultMethod(input, options), METHODS);
  requireChoice('order', options.order ?? MESHER_DEFAULTS.order, [1, 2]);
  requireMinDihedral(options.minDihedral);
  refuseForeignOptions(method, options);
  return method;
}

/** Improves a method's mesh and raises its order, if the options ask for that, and audits it. */
function finish<Order extends 1 | 2>(
  method: Method,
  made: Made,
  options: MesherOptions<Order>,
  { isSurfaceOnly = false } = {},
): MesherResult<Order> {
  const best =
    options.minDihedral === undefined ? made : improved(made, options.minDihedral, options);
  // The envelope method has named its input, and kept the borders.
  const { mesh, field, reach, size, guarantee, reference, shortcut } =
    method === 'envelope' ? best : withPatches(best, options);
  const curved =
    options.order === 2 ? toSecondOrder(mesh, { ...options, field, reach }) : undefined;
  const subject = { method, size, reference, shortcut, curved, isSurfaceOnly };
  const audit = auditMesh(mesh, subject, options);
  const result = (curved ?? mesh) as MeshOfOrder<Order>;
  const about: Provenance & Audited = { method, size, guarantee, audit };
  if (options.periodic) about.periodic = findPeriodicSides(result, options.periodic);
  return { ...result, ...about };
}

/**
 * Makes a tet mesh of a surface or a field, and compares it with that input. The figures are in the
 * result's `audit`, and what the mesh lacks is told to `onWarning`.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { tetrahedralize } from '@tetkit/mesher';
 * import { toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const mesh = tetrahedralize(cube, { size: '25%', onWarning: console.warn });
 * console.log(mesh.method, mesh.audit.materials[0].volume.toFixed(2)); // envelope 1.00
 * ```
 */
export function tetrahedralize<Order extends 1 | 2 = 1>(
  given: MesherInputLike,
  options: MesherOptions<Order> = {},
): MesherResult<Order> {
  const input = standardInput(given);
  const method = chooseMethod(input, options);
  return finish(method, RUNNERS[method].run(input, options), options);
}

/** {@link tetrahedralize} on this thread and those of the method's pool, with the same result. */
export async function tetrahedralizeOnPool<Order extends 1 | 2 = 1>(
  input: MesherInput,
  options: MesherOptions<Order> & PoolOptions = {},
): Promise<MesherResult<Order>> {
  const method = chooseMethod(input, options);
  const { run, runAsync = run } = RUNNERS[method];
  return finish(method, await runAsync(input, options), options);
}

function boundaryOf(
  method: Method,
  made: Made,
  options: SurfaceMesherOptions,
): Surface & Provenance & Audited {
  const mesh: MesherResult = finish(method, made, options, { isSurfaceOnly: true });
  const { size, guarantee, audit } = mesh;
  const boundary = mesh.boundary ?? { triangles: boundaryFaces(mesh).faces.cells };
  const { indices, ...points } = compactPoints(markPeriodic(mesh, []), boundary.triangles);
  return { ...boundary, ...points, triangles: indices, method, size, guarantee, audit };
}

/**
 * Just the boundary of what {@link tetrahedralize} would make: a closed surface of well-shaped triangles.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { inspectMesh, triangulate } from '@tetkit/mesher';
 *
 * const surface = triangulate(sphere(1), { size: 0.2 });
 * console.log(inspectMesh(surface).holes.length); // 0
 * ```
 */
export function triangulate(
  given: MesherInputLike,
  options: SurfaceMesherOptions = {},
): Surface & Provenance & Audited {
  const input = standardInput(given);
  const method = chooseMethod(input, options);
  if (method !== 'stuff') return boundaryOf(method, RUNNERS[method].run(input, options), options);
  const plan = makePlan(input, options);
  return finishSurface(plan, runPlan(plan, options, stuffSurface), options);
}

/** {@link triangulate} on this thread and those of the method's pool, with the same result. */
export async function triangulateOnPool(
  input: MesherInput,
  options: SurfaceMesherOptions & PoolOptions = {},
): Promise<Surface & Provenance & Audited> {
  const method = chooseMethod(input, options);
  if (method !== 'stuff') {
    const { run, runAsync = run } = RUNNERS[method];
    return boundaryOf(method, await runAsync(input, options), options);
  }
  const plan = makePlan(input, options);
  return finishSurface(plan, await runPlanAsync(plan, options, stuffSurfaceAsync), options);
}
