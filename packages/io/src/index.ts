/**
 * Bytes to meshes and back. Nothing here touches a file system.
 * @module
 */
export {
  filesOf,
  READ_FORMATS,
  readFormatOf,
  SURFACE_FORMATS,
  WRITE_FORMATS,
  writeFormatOf,
  type ReadFormat,
  type WriteFormat,
} from './formats.js';
export { isImageFile, readImage } from './images/read-image.js';
export { joinPieces } from './join-pieces.js';
export type { ReadOptions, WriteOptions } from './options.js';
export { readMesh, readSurface } from './read.js';
export { writePieceIndex } from './vtk/pvtu.js';
export { encodeMesh, writeMesh } from './write.js';
