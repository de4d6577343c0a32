import type { Surface } from '@tetkit/core';
import { BackgroundTask, type PoolOptions } from '@tetkit/workers';
import type { Audited } from './audit/figures.js';
import { runCall, type MeshingCall } from './meshing-task.js';
import type {
  MesherInputLike,
  MesherOptions,
  Provenance,
  SurfaceMesherOptions,
} from './options.js';
import type { MesherResult } from './tetrahedralize.js';
import type { LayeredMesherOptions, LayeredResult } from './with-layers.js';

/** Options of {@link tetrahedralizeAsync} and {@link triangulateAsync}. */
export interface AsyncOptions extends PoolOptions {
  /** Whether to do all the work in a worker. A program that has nothing else to do saves about 0.2 s without one. Default: true. */
  inWorker?: boolean;
}

let background: BackgroundTask<MeshingCall, unknown> | undefined;

function run(
  input: MesherInputLike,
  all: MeshingCall['options'] & AsyncOptions,
  product: MeshingCall['product'],
): Promise<unknown> {
  const { onProgress, onWarning, signal, inWorker = true, ...options } = all;
  const call = { input, options, product };
  const task = { onProgress, onWarning, signal };
  if (!inWorker) return runCall(call, task);
  background ??= new BackgroundTask(runCall, {
    base: import.meta.url,
    path: './worker.js',
    startInBrowser: () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }),
  });
  return background.run(call, task);
}

/**
 * {@link tetrahedralize} in a worker, and on several threads if the method can use them, with the same result. The calling
 * thread stays free, and an abort stops the work at once. But a function cannot be sent to a worker: if the input or an option
 * holds one, the calling thread does the work.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { tetrahedralizeAsync } from '@tetkit/mesher';
 *
 * const mesh = await tetrahedralizeAsync(sphere(1), { size: 0.2, signal: AbortSignal.timeout(60_000) });
 * console.log(mesh.method); // stuff
 * ```
 */
export function tetrahedralizeAsync<Order extends 1 | 2 = 1>(
  input: MesherInputLike,
  options: MesherOptions<Order> & AsyncOptions = {},
): Promise<MesherResult<Order>> {
  return run(input, options, 'tets') as Promise<MesherResult<Order>>;
}

/**
 * {@link triangulate} in a worker, as {@link tetrahedralizeAsync} is.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { inspectMesh, triangulateAsync } from '@tetkit/mesher';
 *
 * const surface = await triangulateAsync(sphere(1), { size: 0.2 });
 * console.log(inspectMesh(surface).holes.length); // 0
 * ```
 */
export function triangulateAsync(
  input: MesherInputLike,
  options: SurfaceMesherOptions & AsyncOptions = {},
): Promise<Surface & Provenance & Audited> {
  return run(input, options, 'surface') as Promise<Surface & Provenance & Audited>;
}

/**
 * {@link tetrahedralizeWithLayers} in a worker, as {@link tetrahedralizeAsync} is.
 *
 * @example
 * ```ts
 * import { CellType } from '@tetkit/core';
 * import { sphere } from '@tetkit/fields';
 * import { tetrahedralizeWithLayersAsync } from '@tetkit/mesher';
 *
 * const options = { size: 0.5, layers: 3, firstLayer: 0.01 };
 * const mesh = await tetrahedralizeWithLayersAsync(sphere(1), options);
 * console.log(mesh.cellTypes.includes(CellType.prism)); // true
 * ```
 */
export function tetrahedralizeWithLayersAsync(
  input: MesherInputLike,
  options: LayeredMesherOptions & AsyncOptions,
): Promise<LayeredResult> {
  return run(input, options, 'layers') as Promise<LayeredResult>;
}
