import { TetkitError, type HybridMesh, type Surface } from '@tetkit/core';
import { findMalformation } from '@tetkit/core/internal';
import { toSurface } from '@tetkit/surface';
import { readInp } from './abaqus/read-inp.js';
import { badFile } from './bytes/errors.js';
import { readExodus } from './exodus/read-exodus.js';
import { readFormatOf, type ReadFormat } from './formats.js';
import { readMsh } from './gmsh/read-msh.js';
import { adoptNamedArray, adoptUsualArray } from './material-array.js';
import { readBdf } from './nastran/read-bdf.js';
import { readFoam } from './openfoam/read-foam.js';
import type { ReadOptions } from './options.js';
import { readPoints } from './read-points.js';
import { reorient } from './reorient.js';
import { read3mf } from './scenes/read-3mf.js';
import { readGltf } from './scenes/read-gltf.js';
import { readMedit, readMeditBinary } from './solvers/read-medit.js';
import { readSu2 } from './solvers/su2.js';
import { readTetgen } from './solvers/tetgen.js';
import { readObj } from './surfaces/read-obj.js';
import { readOff } from './surfaces/read-off.js';
import { readPly } from './surfaces/read-ply.js';
import { readStl } from './surfaces/read-stl.js';
import { readPvtu } from './vtk/pvtu.js';
import { readLegacyVtk } from './vtk/read-legacy.js';
import { readVtu } from './vtk/read-vtu.js';
import { readXdmf } from './xdmf/read-xdmf.js';

type Reader = (bytes: Uint8Array, options: ReadOptions, name: string) => HybridMesh;

const READERS: Record<ReadFormat, Reader> = {
  stl: readStl,
  obj: readObj,
  ply: readPly,
  off: readOff,
  glb: readGltf,
  gltf: readGltf,
  '3mf': read3mf,
  xyz: readPoints,
  csv: readPoints,
  vtu: readVtu,
  pvtu: readPvtu,
  vtp: readVtu,
  vtk: readLegacyVtk,
  msh: readMsh,
  mesh: readMedit,
  meshb: readMeditBinary,
  node: (bytes, options, name) => readTetgen(bytes, options, 'node', name),
  ele: (bytes, options, name) => readTetgen(bytes, options, 'ele', name),
  face: (bytes, options, name) => readTetgen(bytes, options, 'face', name),
  inp: readInp,
  su2: readSu2,
  foam: readFoam,
  xdmf: readXdmf,
  bdf: readBdf,
  nas: readBdf,
  exo: readExodus,
};

/** The formats that have no place for labels but a cell array. */
const VTK_FORMATS: ReadFormat[] = ['vtu', 'pvtu', 'vtp', 'vtk'];

function chooseLabels(mesh: HybridMesh, format: ReadFormat, options: ReadOptions): void {
  const { materialArray } = options;
  const isVtk = VTK_FORMATS.includes(format);
  if (materialArray === undefined) {
    if (isVtk) adoptUsualArray(mesh);
    return;
  }
  // The readers of VTK have made this array the labels already.
  if (isVtk && mesh.labels && materialArray.toLowerCase() === 'material') return;
  adoptNamedArray(mesh, materialArray, options);
}

/** A Node Buffer's `slice` and `indexOf` behave differently from an array's. */
export function plainView(data: Uint8Array | ArrayBuffer): Uint8Array {
  return ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
}

/**
 * Reads all that a file holds. `name` is the file's name, or just its extension. Throws `bad-file`,
 * `unsupported` or `limit-exceeded`; a mesh that is returned has finite points and indices in range.
 *
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { readMesh } from '@tetkit/io';
 *
 * const mesh = readMesh(readFileSync('block.vtu'), 'block.vtu');
 * console.log(mesh.cellTypes.length, mesh.pointData?.[0].name); // 204 pressure
 * ```
 */
export function readMesh(
  data: Uint8Array | ArrayBuffer,
  name: string,
  options: ReadOptions = {},
): HybridMesh {
  return readMeshBy(READERS[readFormatOf(name)], data, name, options);
}

/** Runs a format's reader, and does what is the same for all formats. */
export function readMeshBy(
  reader: Reader,
  data: Uint8Array | ArrayBuffer,
  name: string,
  options: ReadOptions,
): HybridMesh {
  const format = readFormatOf(name);
  const bytes = plainView(data);
  const readCompanion = (companion: string): Uint8Array | undefined => {
    const found = options.readCompanion?.(companion);
    return found && plainView(found);
  };
  // A .foam file only marks a folder.
  if (bytes.length === 0 && format !== 'foam') throw badFile('the file is empty');
  let mesh: HybridMesh;
  try {
    mesh = reader(bytes, { ...options, readCompanion }, name);
  } catch (thrown) {
    if (thrown instanceof TetkitError && thrown.code === 'bad-mesh') throw badFile(thrown.message);
    throw thrown;
  }
  const malformation = findMalformation(mesh);
  if (malformation) throw badFile(malformation);
  chooseLabels(mesh, format, options);
  if (options.reorient ?? true) reorient(mesh, options);
  return mesh;
}

/**
 * Reads a file as triangles: its faces, or the outer faces of its solid cells.
 *
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { readSurface } from '@tetkit/io';
 *
 * const { patchNames = {} } = readSurface(readFileSync('bracket.obj'), 'bracket.obj');
 * console.log(Object.values(patchNames)); // [ 'base', 'web', 'bearing', 'bosses' ]
 * ```
 */
export function readSurface(
  data: Uint8Array | ArrayBuffer,
  name: string,
  options: ReadOptions = {},
): Surface {
  return toSurface(readMesh(data, name, options), options);
}
