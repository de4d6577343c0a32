/**
 * Bytes to meshes and back. Nothing here touches a file system.
 * @module
 */
export { isImageFile, READ_FORMATS, readFormatOf, type ReadFormat } from './formats.js';
export {
  filesOf,
  SURFACE_FORMATS,
  WRITE_FORMATS,
  writeFormatOf,
  type WriteFormat,
} from './write-formats.js';
export { readImage } from './images/read-image.js';
export { isSliceFile, readImageAsync, readSlices } from './images/read-slices.js';
export type { ImageFile } from './images/slices.js';
export { joinPieces } from './join-pieces.js';
export type { ImageReadOptions, ReadOptions } from './options.js';
export { PATCH_TYPES, type PatchType, type WriteOptions } from './write-options.js';
export { encodeFiles, type EncodedFile } from './encode-files.js';
export { readMeshAsync, readSurfaceAsync } from './read-async.js';
export { readMesh, readSurface } from './read.js';
export { readSol } from './solvers/read-sol.js';
export { writePieceIndex } from './vtk/pvtu.js';
export { encodeMesh, writeMesh } from './write.js';
