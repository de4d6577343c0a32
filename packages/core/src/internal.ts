// Shared among tetkit's own packages. Not public: anything here may change in any release.
export * from './collections/edge-table.js';
export * from './collections/growable.js';
export * from './collections/int-list.js';
export * from './collections/min-heap.js';
export * from './collections/storage.js';
export * from './collections/triple-table.js';
export * from './collections/union-find.js';
export * from './editable/conversions.js';
export * from './editable/editable-mesh.js';
export * from './editable/pinches.js';
export { boxCenter, growBox, requireBox } from './geometry/box.js';
export * from './geometry/circumcentre.js';
export * from './geometry/coincident.js';
export { boxOfSurfaces, resolveLength, resolveLengths } from './geometry/length.js';
export * from './geometry/rounded-orient.js';
export * from './geometry/triangle.js';
export * from './geometry/sine.js';
export * from './geometry/vectors.js';
export * from './geometry/voxels.js';
export * from './geometry/volume-length.js';
export * from './mesh/attributes.js';
export { CELL_SHAPES, matchNodes } from './mesh/cell-types.js';
export {
  appendCells,
  cellsWhere,
  tagLines,
  tagTets,
  tagTriangles,
  uniformCells,
} from './mesh/convert.js';
export * from './mesh/first-order.js';
export { standardHybridMesh } from './mesh/mesh-like.js';
export { NAMES_BY_DIMENSION } from './mesh/mesh.js';
export * from './mesh/orient-cells.js';
export * from './mesh/reference-cells.js';
export * from './mesh/standard-arguments.js';
export * from './collections/portable-triples.js';
export * from './numbers/bits.js';
export * from './numbers/kernels.js';
export * from './numbers/portable.js';
export * from './numbers/portable-math.js';
export * from './numbers/random.js';
export * from './pieces/partition.js';
export {
  extractOwn,
  GLOBAL_ID,
  globalIdField,
  requireIds,
  TETS_PER_PIECE,
} from './pieces/pieces.js';
export * from './tasks/arguments.js';
export { messageOf, requireChoice, requirePositive } from './tasks/errors.js';
export * from './tasks/limits.js';
export { checkpoint } from './tasks/progress.js';
export * from './text/markup.js';
export * from './text/place.js';
export { halfFaceCorners, matchFaces, pairFaces } from './topology/half-faces.js';
export * from './topology/interfaces.js';
export * from './tasks/require-options.js';
export * from './topology/tet-edges.js';
export * from './topology/triangle-edges.js';
export * from './validation/require-conforming.js';
export * from './validation/structure.js';
