import type { HybridMesh } from '@tetkit/core';
import { expansionBudget } from '../bytes/inflate.js';
import type { ReadOptions } from '../options.js';
import { assemble, readExodus } from './read-exodus.js';
import { isNetcdf4 } from './read-netcdf.js';

/** Loads HDF5, if the file is netCDF-4, and returns what reads the mesh. */
export async function loadExodus(
  bytes: Uint8Array,
  options: ReadOptions,
): Promise<() => HybridMesh> {
  if (!isNetcdf4(bytes)) return () => readExodus(bytes, options);
  const spend = expansionBudget(bytes, options);
  const { readNetcdf4 } = await import('./read-netcdf4.js');
  const file = await readNetcdf4(bytes, spend);
  return () => assemble(file, options, spend);
}
