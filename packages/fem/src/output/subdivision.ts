import { cellShape, CellType, type CellShape } from '@tetkit/core';

/** Whole coordinates in a reference cell that is scaled up by the number of parts along an edge. */
export type GridPoint = number[];

/** A part of a subdivided cell. */
export interface Part {
  /** Its first-order type. */
  type: number;
  corners: GridPoint[];
}

/** Parts as they lie in the unit cube: each word is a corner's x, y and z. All have the cell's orientation. */
const LINES = ['000 100'];
const TRIANGLES = ['000 100 010', '110 010 100'];
const QUADS = ['000 100 110 010'];
const PRISMS = ['000 010 100 001 011 101', '110 100 010 111 101 011'];
const HEXAHEDRA = ['000 100 110 010 001 101 111 011'];
/** One at the origin, four round a diagonal of the octahedron behind it, and one at the far corner. */
const TETS = [
  '000 100 010 001',
  '100 011 010 001',
  '100 011 001 101',
  '100 011 101 110',
  '100 011 110 010',
  '111 011 110 101',
];
/** One upright and one hanging from the layer above. */
const PYRAMIDS = ['000 100 110 010 001', '001 011 111 101 110'];
/** The gaps between upright pyramids, along x and along y. */
const TETS_BETWEEN_PYRAMIDS = ['100 110 001 101', '110 010 001 011'];

/** How a type of cell is cut up. Every triangle and every quadrilateral is cut alike, so neighbours conform. */
interface Tiling {
  /** What fills a cube of the grid, by type. */
  tiles: [type: number, corners: string[]][];
  /** How far out a point is; the cell ends where this is the number of parts along an edge. */
  reach: (x: number, y: number, z: number) => number;
}

const sum = (x: number, y: number, z: number): number => x + y + z;

function tilingOf({ linearType }: CellShape): Tiling {
  switch (linearType) {
    case CellType.line:
      return { tiles: [[linearType, LINES]], reach: sum };
    case CellType.triangle:
      return { tiles: [[linearType, TRIANGLES]], reach: sum };
    case CellType.quad:
      return { tiles: [[linearType, QUADS]], reach: Math.max };
    case CellType.tet:
      return { tiles: [[linearType, TETS]], reach: sum };
    case CellType.prism:
      return { tiles: [[linearType, PRISMS]], reach: (x, y, z) => Math.max(x + y, z) };
    case CellType.hexahedron:
      return { tiles: [[linearType, HEXAHEDRA]], reach: Math.max };
    default:
      return {
        tiles: [
          [CellType.pyramid, PYRAMIDS],
          [CellType.tet, TETS_BETWEEN_PYRAMIDS],
        ],
        reach: (x, y, z) => Math.max(x, y) + z,
      };
  }
}

/** The parts of a line, a face or a solid with `count` of them along each edge. */
export function subdivide(shape: CellShape, count: number): Part[] {
  const { tiles, reach } = tilingOf(shape);
  const parts: Part[] = [];
  for (let cube = 0; cube < count ** shape.dimension; cube++) {
    const origin = [0, 1, 2].map((axis) => Math.floor(cube / count ** axis) % count);
    for (const [type, texts] of tiles) {
      for (const text of texts) {
        const corners = text.split(' ').map((word) => origin.map((x, k) => x + Number(word[k])));
        if (corners.every(([x, y, z]) => reach(x, y, z) <= count)) parts.push({ type, corners });
      }
    }
  }
  return parts;
}

/** The type with the same corners and the most nodes. */
export function withAllNodes(linearType: number): CellShape {
  return Object.values(CellType)
    .map(cellShape)
    .filter((shape) => shape.linearType === linearType)
    .reduce((most, shape) => (shape.nodes.length > most.nodes.length ? shape : most));
}
