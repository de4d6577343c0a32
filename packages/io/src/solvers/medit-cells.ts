import { foreignCell, PRISM_FACING_IN, type ForeignCell } from '../node-orders.js';

/** A section of a Medit file: its keyword in text and its code in binary. */
export interface MeditKey {
  keyword: string;
  code: number;
}

export const DIMENSION: MeditKey = { keyword: 'Dimension', code: 3 };
export const VERTICES: MeditKey = { keyword: 'Vertices', code: 4 };
export const END: MeditKey = { keyword: 'End', code: 54 };
/** Lists of vertices, which are point sets of the same name. */
export const VERTEX_LISTS: MeditKey[] = [
  { keyword: 'Corners', code: 13 },
  { keyword: 'RequiredVertices', code: 15 },
];
/** The point field that holds the vertices' references. */
export const REFERENCE = 'ref';

export function meditCells(): ForeignCell<MeditKey>[] {
  return [
    foreignCell({ keyword: 'Edges', code: 5 }, 'line'),
    foreignCell({ keyword: 'Triangles', code: 6 }, 'triangle'),
    foreignCell({ keyword: 'Quadrilaterals', code: 7 }, 'quad'),
    foreignCell({ keyword: 'Tetrahedra', code: 8 }, 'tet'),
    foreignCell({ keyword: 'Prisms', code: 9 }, 'prism', undefined, PRISM_FACING_IN),
    foreignCell({ keyword: 'Hexahedra', code: 10 }, 'hexahedron'),
    foreignCell({ keyword: 'Pyramids', code: 49 }, 'pyramid'),
    foreignCell({ keyword: 'EdgesP2', code: 25 }, 'line3'),
    foreignCell({ keyword: 'TrianglesP2', code: 24 }, 'triangle6'),
    foreignCell({ keyword: 'QuadrilateralsQ2', code: 27 }, 'quad9'),
    foreignCell({ keyword: 'TetrahedraP2', code: 30 }, 'tet10'),
  ];
}
