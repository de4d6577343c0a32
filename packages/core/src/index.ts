/**
 * Mesh data, the half-face structure, exact predicates, validation, errors and progress.
 * @module
 */
export { boundingBox, boxDiagonal, type Box, type Vec3 } from './box.js';
export { cellShape, CellType, type CellShape, type CellTypeName } from './cell-types.js';
export { cellVolume } from './cell-volume.js';
export { toHybridMesh, toTetMesh } from './convert.js';
export { TetkitError, type ErrorCode } from './errors.js';
export { boundaryFaces, buildHalfFaces, type BoundaryFaces, type HalfFaces } from './half-faces.js';
export { hybridBlock, type ColumnKind } from './hybrid-block.js';
export type {
  CellAttributes,
  DataArray,
  HybridMesh,
  LabelNames,
  Mesh,
  NamedSet,
  NumericArray,
  PointAttributes,
  Surface,
  TaggedTriangles,
  TetMesh,
  VoxelImage,
} from './mesh.js';
export { streamPieces, type PiecePlan } from './pieces.js';
export { inSphere, orient } from './predicates.js';
export type { Progress, TaskOptions, Warning, WarningOptions } from './progress.js';
export {
  validate,
  type Fault,
  type FaultCode,
  type ValidateOptions,
  type Validation,
} from './validate.js';
