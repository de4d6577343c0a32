import { parse } from 'node:path';
import type { Surface } from '@tetkit/core';
import { toSurface } from '@tetkit/surface';
import type { ReadFlags } from './flags.js';
import { readInput } from './read-input.js';
import type { Run } from './run.js';

export async function loadSurface(path: string, flags: ReadFlags, run: Run): Promise<Surface> {
  return toSurface(await readInput(path, flags, run), run.task);
}

/** Gives a name to a surface that is all one patch. Others keep their own names. */
function withName(surface: Surface, name: string): Surface {
  const { patches, triangles } = surface;
  if (patches?.some((patch) => patch !== patches[0])) return surface;
  return { ...surface, patches: new Int32Array(triangles.length / 3), patchNames: { 0: name } };
}

/** Several files that name nothing are named after themselves, so that their materials can be told apart. */
export async function loadSurfaces(
  paths: string[],
  flags: ReadFlags,
  run: Run,
): Promise<Surface[]> {
  const surfaces: Surface[] = [];
  for (const path of paths) {
    surfaces.push(withName(await loadSurface(path, flags, run), parse(path).name));
  }
  return surfaces;
}
