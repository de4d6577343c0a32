import {
  TetkitError,
  toHybridMesh,
  type HybridMesh,
  type MeshLike,
  type Surface,
} from '@tetkit/core';
import { cellsWhere, checkedHybridMesh, requireChoice, tagLines } from '@tetkit/core/internal';
import { writeInp } from './abaqus/write-inp.js';
import { joinChunks, type Chunks } from './bytes/writer.js';
import { writeExodus } from './exodus/write-exodus.js';
import { writeMsh } from './gmsh/write-msh.js';
import { writeBdf } from './nastran/write-bdf.js';
import { writeFoam } from './openfoam/write-foam.js';
import { takePairs, withFreshPairs } from './periodic/for-writing.js';
import { withSidePatches } from './periodic/side-patches.js';
import { writeGlb } from './scenes/write-glb.js';
import { toSolverMesh } from './solver-mesh.js';
import { writeSu2 } from './solvers/su2.js';
import { writeTetgen, type TetgenPart } from './solvers/tetgen.js';
import { writeMedit } from './solvers/write-medit.js';
import { hasSolids, surfaceOf } from './surfaces/surface-of.js';
import { writeObj, writePly, writeStl } from './surfaces/write-surfaces.js';
import { writeLegacyVtk } from './vtk/write-legacy.js';
import { writeVtp } from './vtk/write-vtp.js';
import { writeVtu } from './vtk/write-vtu.js';
import {
  foamPartOf,
  TETGEN_PARTS,
  writeFormatOf,
  type FoamPart,
  type WriteFormat,
} from './write-formats.js';
import type { WriteOptions } from './write-options.js';
import { describeXdmf, writeXdmf } from './xdmf/write-xdmf.js';

type Write<T = HybridMesh> = (mesh: T, options: WriteOptions) => Iterable<Uint8Array>;

function onSurface(write: Write<Surface>): Write {
  return (mesh, options) => write(surfaceOf(takePairs(mesh).mesh, options), options);
}

/** Without solids a surface keeps all its points, so its lines can follow it. */
function writeObjWithLines(mesh: HybridMesh, options: WriteOptions): Chunks {
  if (hasSolids(mesh)) return writeObj(surfaceOf(takePairs(mesh).mesh, options), options);
  const lines = cellsWhere(mesh, (dimension) => dimension === 1);
  return writeObj(surfaceOf(mesh, options, { keepsLines: true }), options, tagLines(mesh, lines));
}

/** The mesh as a solver needs it, unless it is wanted as it is. */
export function forSolver(
  mesh: HybridMesh,
  options: WriteOptions,
  oneNumbering = false,
): HybridMesh {
  return options.asIs ? mesh : toSolverMesh(mesh, { onWarning: options.onWarning, oneNumbering });
}

/** A mesh whose periodic sides, if it has any, are in patches. */
function withSides(mesh: HybridMesh, whole: boolean, { onWarning }: WriteOptions): HybridMesh {
  return withSidePatches(mesh, takePairs(mesh).sides, { whole, onWarning });
}

/** OpenFOAM cannot do without the outer faces. It knows groups by name, so a new number is no news. */
export function foamFiles(mesh: HybridMesh, options: WriteOptions): Record<FoamPart, Chunks> {
  return writeFoam(toSolverMesh(withSides(mesh, true, options), {}), options);
}

/** Only the .node file warns for all three. */
function tetgenFile(part: TetgenPart): Write {
  return (mesh, options) =>
    writeTetgen(
      forSolver(mesh, part === TETGEN_PARTS[0] ? options : { asIs: options.asIs }),
      options,
      part,
    );
}

function writeInlineXdmf(mesh: HybridMesh, options: WriteOptions): Chunks {
  if ((options.encoding ?? 'ascii') !== 'ascii') {
    throw new TetkitError(
      'bad-option',
      'binary XDMF needs HDF5, which only encodeFiles can load; use that, or the encoding ascii',
    );
  }
  return writeXdmf(describeXdmf(forSolver(mesh, options), options));
}

const WRITERS: Record<WriteFormat, Write> = {
  vtu: writeVtu,
  vtk: writeLegacyVtk,
  msh: (mesh, options) => writeMsh(forSolver(withSides(mesh, false, options), options), options),
  mesh: (mesh, options) => writeMedit(forSolver(mesh, options), options, false),
  // This and SU2 warn of the names that they cannot hold, which must be the user's alone.
  meshb: (mesh, options) => {
    const { materialNames, patchNames } = mesh;
    return writeMedit({ ...forSolver(mesh, options), materialNames, patchNames }, options, true);
  },
  su2: (mesh, options) =>
    writeSu2(
      { ...forSolver(mesh, { asIs: options.asIs }), materialNames: mesh.materialNames },
      options,
    ),
  node: tetgenFile('node'),
  ele: tetgenFile('ele'),
  face: tetgenFile('face'),
  inp: (mesh, options) => writeInp(forSolver(mesh, options), options),
  // The .foam file is empty, and only marks the case for ParaView. It warns for the files of the mesh.
  foam: (mesh, options) => {
    foamFiles(mesh, options);
    return [];
  },
  xdmf: writeInlineXdmf,
  bdf: (mesh, options) => writeBdf(forSolver(mesh, options, true), options),
  exo: (mesh, options) => writeExodus(forSolver(mesh, options), options),
  stl: onSurface(writeStl),
  obj: writeObjWithLines,
  ply: onSurface(writePly),
  glb: onSurface(writeGlb),
  vtp: (mesh, options) =>
    writeVtp(
      hasSolids(mesh) ? toHybridMesh(surfaceOf(takePairs(mesh).mesh, options)) : mesh,
      options,
    ),
};

/** A mesh whose arrays, and the options with which it is to be written, have been checked. */
export function checkedForWriting(mesh: MeshLike, options: WriteOptions): HybridMesh {
  requireChoice('encoding', options.encoding ?? 'ascii', ['ascii', 'binary', 'base64']);
  return withFreshPairs(checkedHybridMesh(mesh), options);
}

/**
 * The bytes of a file, piece by piece, so that a large one need never be in memory whole. Pieces may
 * be views of the mesh's arrays. `name` is the file's name, or just its extension. What the format
 * cannot hold is named in a warning. For TetGen and OpenFOAM, call it for each name in {@link filesOf},
 * or use {@link encodeFiles}, which gives them all at once and can write HDF5.
 *
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { writeFile } from 'node:fs/promises';
 * import { encodeMesh } from '@tetkit/io';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * await writeFile('one.msh', encodeMesh(mesh, 'one.msh', { encoding: 'ascii' }));
 * console.log(readFileSync('one.msh', 'utf8').split('\n')[0]); // $MeshFormat
 * ```
 */
export function encodeMesh(
  mesh: MeshLike,
  name: string,
  options: WriteOptions = {},
): Iterable<Uint8Array> {
  const checked = checkedForWriting(mesh, options);
  const part = foamPartOf(name);
  if (part) return foamFiles(checked, { ...options, onWarning: undefined })[part];
  return WRITERS[writeFormatOf(name)](checked, options);
}

/**
 * The bytes of a file, in one array. See {@link encodeMesh}.
 *
 * @example
 * ```ts
 * import { readFileSync, writeFileSync } from 'node:fs';
 * import { writeMesh } from '@tetkit/io';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * writeFileSync('one.inp', writeMesh(mesh, 'one.inp'));
 * console.log(readFileSync('one.inp', 'utf8').includes('C3D4')); // true
 * ```
 */
export function writeMesh(
  mesh: MeshLike,
  name: string,
  options: WriteOptions = {},
): Uint8Array<ArrayBuffer> {
  return joinChunks(encodeMesh(mesh, name, options));
}
