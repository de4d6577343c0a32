import { CellType, type NumericArray } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { badFile } from '../bytes/errors.js';
import { POLY_LINE, POLY_VERTEX, STRIP } from './convert-cells.js';

/** A list of cells as VTK stores it. */
export interface Cells {
  /** Where each cell ends in `connectivity`. */
  ends: NumericArray;
  connectivity: NumericArray;
}

/** The same with the VTK type of each. */
export interface TypedCells extends Cells {
  types: NumericArray;
}

function polygonType(size: number): number {
  if (size === 3) return CellType.triangle;
  return size === 4 ? CellType.quad : CellType.polygon;
}

/** For each section, the VTK type of a cell of each size. */
const TYPES_BY_SECTION = [() => POLY_VERTEX, () => POLY_LINE, polygonType, () => STRIP];

/** One list from the sections of PolyData: vertices, lines, polygons and strips, which is the order of their cell data. */
export function joinPolyData(sections: (Cells | undefined)[]): TypedCells {
  const types = new Growable(Uint8Array);
  const ends = new Growable(Float64Array);
  const connectivity = new Growable(Float64Array);
  sections.forEach((section, n) => {
    if (!section) return;
    if ((section.ends.at(-1) ?? 0) !== section.connectivity.length) {
      throw badFile('the offsets of the cells do not end where their point indices do');
    }
    section.ends.forEach((end, cell) => {
      types.push(TYPES_BY_SECTION[n](end - (section.ends[cell - 1] ?? 0)));
      ends.push(connectivity.length + end);
    });
    connectivity.append(section.connectivity);
  });
  return { types: types.finish(), ends: ends.finish(), connectivity: connectivity.finish() };
}
