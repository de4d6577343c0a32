import { parse } from 'node:path';
import { isCadFile, joinSolids } from '@tetkit/cad';
import type { Surface } from '@tetkit/core';
import type { MesherOptions } from '@tetkit/mesher';
import type { FileCurves } from './file-curves.js';
import { readInput, readWith } from './read-input.js';
import { solidsReader, type CadFlags } from './read-mesh-file.js';
import type { Run } from './run.js';
import { isPieceIndex } from './write-output.js';

type SurfaceFlags = CadFlags &
  Pick<MesherOptions, 'method' | 'combine' | 'graded' | 'preset' | 'quadrupleZero'> & {
    seed?: unknown;
    output?: string;
  };

/** Whether the flags choose a method other than `envelope`, by name or by asking for what only stuffing does. */
function meshesOneShape(flags: SurfaceFlags): boolean {
  if (flags.method) return flags.method !== 'envelope';
  const isInPieces = isPieceIndex(flags.output ?? '');
  return Boolean(flags.graded || flags.preset || flags.quadrupleZero || flags.seed) || isInPieces;
}

/** The solids of a CAD file, each a surface, unless the file must count as one. */
async function loadSolids(
  path: string,
  isAlone: boolean,
  flags: SurfaceFlags,
  run: Run,
): Promise<Surface[]> {
  const solids = await readWith(solidsReader(flags), path, flags, run);
  // To subtract one file from another is not to subtract the first file's solids from each other.
  const isOperand =
    !isAlone && (flags.combine === 'difference' || flags.combine === 'intersection');
  if (solids.length === 1 || !(isOperand || meshesOneShape(flags))) return solids;
  if (!isOperand) {
    run.warn({
      code: 'data-dropped',
      message: `the ${solids.length} solids of ${path} are meshed as one material; --method envelope keeps them apart`,
    });
  }
  return [joinSolids(solids)];
}

async function loadFile(
  path: string,
  isAlone: boolean,
  flags: SurfaceFlags,
  run: Run,
  curves: FileCurves,
): Promise<Surface[]> {
  if (isCadFile(path)) return loadSolids(path, isAlone, flags, run);
  return curves.takeFrom(await readInput(path, flags, run), path);
}

/** The surface of a file, or those of its solids. */
export async function loadSurface(
  path: string,
  flags: SurfaceFlags,
  run: Run,
  curves: FileCurves,
): Promise<Surface | Surface[]> {
  const surfaces = await loadFile(path, true, flags, run, curves);
  return surfaces.length === 1 ? surfaces[0] : surfaces;
}

/** Gives a name to a surface that is all one patch. Others keep their own names. */
function withName(surface: Surface, name: string): Surface {
  const { patches, triangles } = surface;
  if (patches?.some((patch) => patch !== patches[0])) return surface;
  return { ...surface, patches: new Int32Array(triangles.length / 3), patchNames: { 0: name } };
}

/** Two CAD files may use the same names, so each name starts with its file's. A file's only solid is named after it. */
function withPrefix(solid: Surface, file: string, isOnly: boolean): Surface {
  const names = Object.entries(solid.patchNames ?? {});
  return {
    ...solid,
    materialName: isOnly ? file : `${file}_${solid.materialName}`,
    patchNames: Object.fromEntries(names.map(([patch, name]) => [patch, `${file}_${name}`])),
  };
}

/** Several files are named after themselves, so that their materials can be told apart. */
export async function loadSurfaces(
  paths: string[],
  flags: SurfaceFlags,
  run: Run,
  curves: FileCurves,
): Promise<Surface[]> {
  const surfaces: Surface[] = [];
  for (const path of paths) {
    const { name } = parse(path);
    const own = await loadFile(path, false, flags, run, curves);
    for (const surface of own) {
      surfaces.push(
        isCadFile(path) ? withPrefix(surface, name, own.length === 1) : withName(surface, name),
      );
    }
  }
  return surfaces;
}
