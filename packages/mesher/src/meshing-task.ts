import type { TaskOptions } from '@tetkit/core';
import type { PoolOptions } from '@tetkit/workers';
import type { MesherInput, MesherOptions } from './options.js';
import { tetrahedralizeOnPool, triangulateOnPool } from './tetrahedralize.js';

/** A call of the mesher, as data that can be sent to a worker. */
export interface MeshingCall {
  input: MesherInput;
  options: MesherOptions<1 | 2> & PoolOptions;
  isSurfaceOnly: boolean;
}

export function runCall(
  { input, options, isSurfaceOnly }: MeshingCall,
  task: TaskOptions,
): Promise<unknown> {
  const all = { ...options, ...task };
  return isSurfaceOnly ? triangulateOnPool(input, all) : tetrahedralizeOnPool(input, all);
}
