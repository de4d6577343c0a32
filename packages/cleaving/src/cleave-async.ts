import type { WithLengths } from '@tetkit/core';
import type { Indicators } from '@tetkit/fields';
import { BackgroundTask, type PoolOptions } from '@tetkit/workers';
import type { CleavedMesh, CleaveOptions } from './cleave.js';
import { runCall, type CleavingCall } from './cleaving-task.js';

/** Options of {@link cleaveAsync}. */
export interface CleaveAsyncOptions extends CleaveOptions, PoolOptions {
  /** Whether to do all the work in a worker. A program that has nothing else to do saves the worker's start without one. Default: true. */
  inWorker?: boolean;
}

let background: BackgroundTask<CleavingCall, CleavedMesh> | undefined;

/**
 * {@link cleave} in a worker, and on several threads, with the same bytes out. The calling thread stays free, and an abort stops the
 * work at once. But a function cannot be sent to a worker: if `sizing` holds one, the calling thread does the work.
 *
 * @example
 * ```ts
 * import { cleaveAsync } from '@tetkit/cleaving';
 * import { fromLabels } from '@tetkit/fields';
 *
 * // 4³ voxels: label 1 below, and label 2 above.
 * const values = new Uint8Array(64).fill(1).fill(2, 32);
 * const image = { values, shape: [4, 4, 4] as const, affine: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0] };
 * const mesh = await cleaveAsync(fromLabels(image), { size: 2, threads: 2 });
 * console.log([...new Set(mesh.materials)].sort()); // [ 1, 2 ]
 * ```
 */
export function cleaveAsync(
  indicators: Indicators,
  options: WithLengths<CleaveAsyncOptions> = {},
): Promise<CleavedMesh> {
  const { onProgress, onWarning, signal, inWorker = true, ...rest } = options;
  const call = { indicators, options: rest };
  const task = { onProgress, onWarning, signal };
  if (!inWorker) return runCall(call, task);
  background ??= new BackgroundTask(runCall, {
    base: import.meta.url,
    path: './task-worker.js',
    startInBrowser: () =>
      new Worker(new URL('./task-worker.js', import.meta.url), { type: 'module' }),
  });
  return background.run(call, task);
}
