import type { HybridMesh } from '@tetkit/core';
import { badFile, quote, withPlace } from '../bytes/errors.js';
import { expansionBudget } from '../bytes/inflate.js';
import { childrenNamed } from '../bytes/xml.js';
import type { ReadOptions } from '../options.js';
import { XdmfFile } from './data-items.js';
import { assemble, gridsOf } from './read-xdmf.js';

/** The paths of the arrays that the mesh needs, by the HDF5 file that has them. */
function pathsByFile(file: XdmfFile): Map<string, Set<string>> {
  const paths = new Map<string, Set<string>>();
  for (const owner of gridsOf(file).grids.flatMap(({ children }) => children)) {
    for (const item of childrenNamed(owner, 'dataitem')) {
      const [name, path] = file.referenceOf(item) ?? [];
      if (name && path) paths.set(name, (paths.get(name) ?? new Set<string>()).add(path));
    }
  }
  return paths;
}

/** Loads HDF5, if the file refers to any, and returns what reads the mesh. */
export async function loadXdmf(bytes: Uint8Array, options: ReadOptions): Promise<() => HybridMesh> {
  const file = new XdmfFile(bytes);
  for (const [name, paths] of pathsByFile(file)) {
    const heavy = options.readCompanion?.(name);
    if (!heavy) {
      throw badFile(`its arrays are in ${quote(name)}, which is missing, or is outside the folder`);
    }
    const { readHdf5 } = await import('../bytes/hdf5.js');
    try {
      file.stored.set(name, await readHdf5(heavy, paths, expansionBudget(heavy, options)));
    } catch (thrown) {
      throw withPlace(quote(name), thrown);
    }
  }
  return () => assemble(file, options);
}
