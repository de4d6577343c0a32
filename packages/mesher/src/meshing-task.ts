import type { TaskOptions } from '@tetkit/core';
import type { PoolOptions } from '@tetkit/workers';
import type { MesherInputLike, MesherOptions } from './options.js';
import { standardInput } from './prepare.js';
import { tetrahedralizeOnPool, triangulateOnPool } from './tetrahedralize.js';

/** A call of the mesher, as data that can be sent to a worker. */
export interface MeshingCall {
  input: MesherInputLike;
  options: MesherOptions<1 | 2> & PoolOptions;
  isSurfaceOnly: boolean;
}

export async function runCall(
  { input: given, options, isSurfaceOnly }: MeshingCall,
  task: TaskOptions,
): Promise<unknown> {
  const input = standardInput(given);
  const all = { ...options, ...task };
  return isSurfaceOnly ? triangulateOnPool(input, all) : tetrahedralizeOnPool(input, all);
}
