import { foreignCell, PRISM_FACING_IN, type ForeignCell } from '../node-orders.js';

/** The card of each cell. One with mid-edge nodes lists them after its corners. */
export function nastranCells(): ForeignCell<string>[] {
  return [
    foreignCell('CTETRA', 'tet'),
    foreignCell('CTETRA', 'tet10'),
    foreignCell('CPYRAM', 'pyramid'),
    foreignCell('CPYRAM', 'pyramid13'),
    foreignCell('CPENTA', 'prism', undefined, PRISM_FACING_IN),
    foreignCell('CPENTA', 'prism15', '01 12 20 03 14 25 34 45 53', PRISM_FACING_IN),
    foreignCell('CHEXA', 'hexahedron'),
    foreignCell('CHEXA', 'hexahedron20', '01 12 23 30 04 15 26 37 45 56 67 74'),
    foreignCell('CTRIA3', 'triangle'),
    foreignCell('CTRIA6', 'triangle6'),
    foreignCell('CQUAD4', 'quad'),
    foreignCell('CQUAD8', 'quad8'),
    foreignCell('CROD', 'line'),
  ];
}

/** The width of a small field, and of the first and last of any line. */
export const SMALL_FIELD = 8;
/** The width of a large field. */
export const LARGE_FIELD = 16;
/** The small fields of a line between its first, which names the card, and its last, which continues it. */
export const FIELDS_PER_LINE = 8;
/** Starts the comment that names a set: `$ tetkit set NUMBER NAME`. */
export const SET_MARK = 'tetkit set';
