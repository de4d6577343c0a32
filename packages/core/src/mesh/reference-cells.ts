import { CellType } from './cell-types.js';

const CORNERS: Record<number, string | undefined> = {
  [CellType.tet]: '000 100 010 001',
  [CellType.pyramid]: '000 100 110 010 001',
  [CellType.prism]: '000 010 100 001 011 101',
  [CellType.hexahedron]: '000 100 110 010 001 101 111 011',
};

/** x, y, z of the corners of a positive solid of a first-order type within the unit cube. */
export function referenceCorners(type: number): Float64Array {
  return Float64Array.from(CORNERS[type]?.match(/\d/g) ?? [], Number);
}
