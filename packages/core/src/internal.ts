// Shared among tetkit's own packages. Not public: anything here may change in any release.
export * from './attributes.js';
export { boxCenter, growBox, requireBox } from './box.js';
export { CELL_SHAPES, matchNodes } from './cell-types.js';
export * from './coincident.js';
export { appendCells, cellsWhere, tagTets, tagTriangles, uniformCells } from './convert.js';
export { messageOf, requireChoice, requirePositive } from './errors.js';
export * from './first-order.js';
export * from './growable.js';
export { halfFaceCorners, matchFaces } from './half-faces.js';
export * from './hybrid-block.js';
export { NAMES_BY_DIMENSION } from './mesh.js';
export * from './orient-cells.js';
export * from './portable-math.js';
export { checkpoint } from './progress.js';
export * from './reference-cells.js';
export * from './require-conforming.js';
export * from './structure.js';
export * from './triple-table.js';
