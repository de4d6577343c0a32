import { foreignCell, PRISM_FACING_IN, type ForeignCell } from '../node-orders.js';

const HEXAHEDRON_EDGES = '01 03 04 12 15 23 26 37 45 47 56 67';
const PRISM_EDGES = '01 02 03 12 14 25 34 35 45';

/** Gmsh's element types, with the node ordering of its reference manual. */
export function gmshCells(): ForeignCell<number>[] {
  return [
    foreignCell(15, 'vertex'),
    foreignCell(1, 'line'),
    foreignCell(2, 'triangle'),
    foreignCell(3, 'quad'),
    foreignCell(4, 'tet'),
    foreignCell(5, 'hexahedron'),
    foreignCell(6, 'prism', undefined, PRISM_FACING_IN),
    foreignCell(7, 'pyramid'),
    foreignCell(8, 'line3'),
    foreignCell(9, 'triangle6'),
    foreignCell(16, 'quad8'),
    foreignCell(10, 'quad9'),
    foreignCell(11, 'tet10', '01 12 02 03 23 13'),
    foreignCell(17, 'hexahedron20', HEXAHEDRON_EDGES),
    foreignCell(12, 'hexahedron27', `${HEXAHEDRON_EDGES} 0123 0145 0347 1256 2367 4567 01234567`),
    foreignCell(18, 'prism15', PRISM_EDGES, PRISM_FACING_IN),
    foreignCell(13, 'prism18', `${PRISM_EDGES} 0134 0235 1245`, PRISM_FACING_IN),
    foreignCell(19, 'pyramid13', '01 03 04 12 14 23 24 34'),
  ];
}
