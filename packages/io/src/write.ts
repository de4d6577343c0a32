import { cellShape, type HybridMesh, type Mesh, type Surface } from '@tetkit/core';
import { checkedHybridMesh, requireChoice } from '@tetkit/core/internal';
import { toSurface } from '@tetkit/surface';
import { writeInp } from './abaqus/write-inp.js';
import { joinChunks, type Chunks } from './bytes/writer.js';
import { writeFormatOf, type WriteFormat } from './write-formats.js';
import { writeMsh } from './gmsh/write-msh.js';
import type { WriteOptions } from './write-options.js';
import { writeGlb } from './scenes/write-glb.js';
import { writeSu2 } from './solvers/su2.js';
import { writeTetgen } from './solvers/tetgen.js';
import { writeMedit } from './solvers/write-medit.js';
import { writeObj, writePly, writeStl } from './surfaces/write-surfaces.js';
import { writeLegacyVtk } from './vtk/write-legacy.js';
import { writeVtu } from './vtk/write-vtu.js';

function onSurface(
  write: (surface: Surface, options: WriteOptions) => Chunks,
): (mesh: HybridMesh, options: WriteOptions) => Chunks {
  return (mesh, options) => {
    if (mesh.cellTypes.some((type) => cellShape(type).dimension === 3)) {
      options.onWarning?.({
        code: 'cells-dropped',
        message:
          'the format holds only triangles, so only the outer faces of the solid cells were written',
      });
    }
    return write(toSurface(mesh, options), options);
  };
}

const WRITERS: Record<WriteFormat, (mesh: HybridMesh, options: WriteOptions) => Chunks> = {
  vtu: writeVtu,
  vtk: writeLegacyVtk,
  msh: writeMsh,
  mesh: (mesh, options) => writeMedit(mesh, options, false),
  meshb: (mesh, options) => writeMedit(mesh, options, true),
  node: (mesh, options) => writeTetgen(mesh, options, 'node'),
  ele: (mesh, options) => writeTetgen(mesh, options, 'ele'),
  face: (mesh, options) => writeTetgen(mesh, options, 'face'),
  inp: writeInp,
  su2: writeSu2,
  stl: onSurface(writeStl),
  obj: onSurface(writeObj),
  ply: onSurface(writePly),
  glb: onSurface(writeGlb),
};

/**
 * The bytes of a file, piece by piece, so that a large one need never be in memory whole. Pieces may
 * be views of the mesh's arrays. `name` is the file's name, or just its extension. What the format
 * cannot hold is named in a warning. For TetGen, call it for each name in {@link filesOf}.
 */
export function encodeMesh(
  mesh: Mesh,
  name: string,
  options: WriteOptions = {},
): Iterable<Uint8Array> {
  requireChoice('encoding', options.encoding ?? 'ascii', ['ascii', 'binary', 'base64']);
  return WRITERS[writeFormatOf(name)](checkedHybridMesh(mesh), options);
}

/** The bytes of a file, in one array. See {@link encodeMesh}. */
export function writeMesh(
  mesh: Mesh,
  name: string,
  options: WriteOptions = {},
): Uint8Array<ArrayBuffer> {
  return joinChunks(encodeMesh(mesh, name, options));
}
