import { foreignCell, type ForeignCell } from '../node-orders.js';

/** A type of XDMF topology: its name, and its code within a mixed one. */
export interface XdmfKey {
  name: string;
  code: number;
}

/** In a mixed topology, the codes up to this one are followed by their number of nodes. */
export const LAST_COUNTED_CODE = 3;

/** XDMF has VTK's node order. */
export function xdmfCells(): ForeignCell<XdmfKey>[] {
  return [
    foreignCell({ name: 'Polyvertex', code: 1 }, 'vertex'),
    foreignCell({ name: 'Polyline', code: 2 }, 'line'),
    foreignCell({ name: 'Polygon', code: 3 }, 'polygon'),
    foreignCell({ name: 'Triangle', code: 4 }, 'triangle'),
    foreignCell({ name: 'Quadrilateral', code: 5 }, 'quad'),
    foreignCell({ name: 'Tetrahedron', code: 6 }, 'tet'),
    foreignCell({ name: 'Pyramid', code: 7 }, 'pyramid'),
    foreignCell({ name: 'Wedge', code: 8 }, 'prism'),
    foreignCell({ name: 'Hexahedron', code: 9 }, 'hexahedron'),
    foreignCell({ name: 'Edge_3', code: 34 }, 'line3'),
    foreignCell({ name: 'Quadrilateral_9', code: 35 }, 'quad9'),
    foreignCell({ name: 'Triangle_6', code: 36 }, 'triangle6'),
    foreignCell({ name: 'Quadrilateral_8', code: 37 }, 'quad8'),
    foreignCell({ name: 'Tetrahedron_10', code: 38 }, 'tet10'),
    foreignCell({ name: 'Pyramid_13', code: 39 }, 'pyramid13'),
    foreignCell({ name: 'Wedge_15', code: 40 }, 'prism15'),
    foreignCell({ name: 'Wedge_18', code: 41 }, 'prism18'),
    foreignCell({ name: 'Hexahedron_20', code: 48 }, 'hexahedron20'),
    foreignCell({ name: 'Hexahedron_27', code: 50 }, 'hexahedron27'),
  ];
}

/** What a label is called in the name of an `Information`, by its dimension, as in `patch:inlet`. */
export const LABEL_KINDS = ['vertex', 'line', 'patch', 'material'];
