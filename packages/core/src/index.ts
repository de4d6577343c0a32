/**
 * Mesh data, the half-face structure, exact predicates, validation, errors and progress.
 * @module
 */
export { IntList } from './collections/int-list.js';
export type { EditableMesh } from './editable/editable-mesh.js';
export { boundingBox, boxDiagonal, type Box, type Vec3 } from './geometry/box.js';
export { parseLength, type Length, type WithLengths } from './geometry/length.js';
export { cellShape, CellType, type CellShape, type CellTypeName } from './mesh/cell-types.js';
export { cellVolume } from './mesh/cell-volume.js';
export { toCurves, toHybridMesh, toTetMesh } from './mesh/convert.js';
export { TetkitError, type ErrorCode } from './tasks/errors.js';
export {
  boundaryFaces,
  buildHalfFaces,
  type BoundaryFaces,
  type HalfFaces,
} from './topology/half-faces.js';
export { hybridBlock, type ColumnKind } from './mesh/hybrid-block.js';
export type {
  CellAttributes,
  Curves,
  DataArray,
  HybridMesh,
  LabelNames,
  Mesh,
  NamedSet,
  NumericArray,
  PointAttributes,
  Surface,
  TaggedLines,
  TaggedTriangles,
  TetMesh,
  VoxelImage,
} from './mesh/mesh.js';
export {
  standardMesh,
  type HybridMeshLike,
  type MeshLike,
  type StandardMesh,
  type SurfaceLike,
  type TetMeshLike,
  type WithAnyArrays,
} from './mesh/mesh-like.js';
export {
  findPeriodicSides,
  PERIODIC_AXES,
  type PeriodicAxes,
  type PeriodicSides,
} from './periodic/find-pairs.js';
export { markPeriodic, periodicAxesOf, periodicSidesOf } from './periodic/marks.js';
export { streamPieces, type PiecePlan } from './pieces/pieces.js';
export { inSphere, orient } from './geometry/predicates.js';
export type { Progress, TaskOptions, Warning, WarningOptions } from './tasks/progress.js';
export {
  validate,
  type Fault,
  type FaultCode,
  type ValidateOptions,
  type Validation,
} from './validation/validate.js';
