import type { TaskOptions } from '@tetkit/core';
import type { PoolOptions } from '@tetkit/workers';
import type { MesherInputLike, MesherOptions } from './options.js';
import { standardInput } from './prepare.js';
import { tetrahedralizeOnPool, triangulateOnPool } from './tetrahedralize.js';
import { withLayersOnPool, type LayeredMesherOptions } from './with-layers.js';

/** A call of the mesher, as data that can be sent to a worker. */
export interface MeshingCall {
  input: MesherInputLike;
  options: MesherOptions<1 | 2> & PoolOptions;
  product: 'tets' | 'surface' | 'layers';
}

export async function runCall(
  { input: given, options, product }: MeshingCall,
  task: TaskOptions,
): Promise<unknown> {
  const input = standardInput(given);
  const all = { ...options, ...task };
  if (product === 'layers') return withLayersOnPool(input, all as LayeredMesherOptions);
  return product === 'surface' ? triangulateOnPool(input, all) : tetrahedralizeOnPool(input, all);
}
