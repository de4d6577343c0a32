import { TetkitError } from '../tasks/errors.js';

/** The cell types of a {@link HybridMesh}, with VTK's numbers. A suffix counts second-order nodes. */
export const CellType = {
  vertex: 1,
  line: 3,
  triangle: 5,
  polygon: 7,
  quad: 9,
  tet: 10,
  hexahedron: 12,
  prism: 13,
  pyramid: 14,
  line3: 21,
  triangle6: 22,
  quad8: 23,
  tet10: 24,
  hexahedron20: 25,
  prism15: 26,
  pyramid13: 27,
  quad9: 28,
  hexahedron27: 29,
  prism18: 32,
} as const;

/** The name of a cell type. */
export type CellTypeName = keyof typeof CellType;

type Lists = readonly (readonly number[])[];

/** The combinatorics of one cell type. */
export interface CellShape {
  /** Its key in {@link CellType}. */
  readonly name: CellTypeName;
  /** Its number in {@link CellType}. */
  readonly type: number;
  /** The first-order type with the same corners. */
  readonly linearType: number;
  /** 3 for solids, 2 for faces, 1 for lines, 0 for vertices. */
  readonly dimension: number;
  /** The number of corners, which come first among the nodes; 0 for a polygon, where it varies. */
  readonly corners: number;
  /** For each node, the corners in whose middle it lies when the cell is straight. */
  readonly nodes: readonly (readonly number[])[];
  /** The corner pairs of the edges, in the order of their mid-edge nodes. */
  readonly edges: readonly (readonly number[])[];
  /** The corners of each face of a solid, counter-clockwise from outside. */
  readonly faces: readonly (readonly number[])[];
  /** The node order that gives the same cell in the opposite orientation. */
  readonly mirror: readonly number[];
}

/** "01 12" is [[0, 1], [1, 2]]. */
function lists(text: string): number[][] {
  return (text.match(/\d+/g) ?? []).map((word) => Array.from(word, Number));
}

/** For each entry of `wanted`, the index of the entry of `nodes` with the same corners. */
export function matchNodes(nodes: Lists, wanted: Lists): number[] {
  const key = (corners: readonly number[]): string => corners.toSorted().join();
  const keys = nodes.map(key);
  return wanted.map((corners) => keys.indexOf(key(corners)));
}

function buildShapes(): (CellShape | undefined)[] {
  const shapes: (CellShape | undefined)[] = [];
  // Adds a first-order type, then the one with mid-edge nodes, then the one with centre nodes too.
  const family = (
    names: CellTypeName[],
    dimension: number,
    text: { mirror: string; edges?: string; faces?: string; centres?: string },
  ): void => {
    const edges = lists(text.edges ?? '');
    const faces = lists(text.faces ?? '');
    const mirrored = Array.from(text.mirror, Number);
    const added = [mirrored.map((_, corner) => [corner]), edges, lists(text.centres ?? '')];
    names.forEach((name, level) => {
      const nodes = added.slice(0, level + 1).flat();
      const images = nodes.map((corners) => corners.map((corner) => mirrored[corner]));
      shapes[CellType[name]] = {
        name,
        type: CellType[name],
        linearType: CellType[names[0]],
        dimension,
        corners: mirrored.length,
        nodes,
        edges,
        faces,
        mirror: matchNodes(nodes, images),
      };
    });
  };
  family(['vertex'], 0, { mirror: '0' });
  family(['line', 'line3'], 1, { mirror: '10', edges: '01' });
  family(['polygon'], 2, { mirror: '' });
  family(['triangle', 'triangle6'], 2, { mirror: '021', edges: '01 12 20' });
  family(['quad', 'quad8', 'quad9'], 2, { mirror: '0321', edges: '01 12 23 30', centres: '0123' });
  family(['tet', 'tet10'], 3, {
    mirror: '0213',
    edges: '01 12 20 03 13 23',
    faces: '123 032 013 021',
  });
  family(['pyramid', 'pyramid13'], 3, {
    mirror: '03214',
    edges: '01 12 23 30 04 14 24 34',
    faces: '0321 014 124 234 304',
  });
  // VTK's wedge is the odd one out: 0, 1, 2 run counter-clockwise seen from outside.
  family(['prism', 'prism15', 'prism18'], 3, {
    mirror: '021354',
    edges: '01 12 20 34 45 53 03 14 25',
    faces: '012 354 0341 1452 2530',
    centres: '0143 1254 2035',
  });
  family(['hexahedron', 'hexahedron20', 'hexahedron27'], 3, {
    mirror: '03214765',
    edges: '01 12 23 30 45 56 67 74 04 15 26 37',
    faces: '0473 1265 0154 3762 0321 4567',
    centres: '0473 1265 0154 3762 0321 4567 01234567',
  });
  return shapes;
}

/** The shapes, indexed by type number. */
export const CELL_SHAPES: readonly (CellShape | undefined)[] = /* @__PURE__ */ buildShapes();

/**
 * The combinatorics of a cell type. Throws `unsupported` for a number not in {@link CellType}.
 *
 * @example
 * ```ts
 * import { cellShape, CellType } from '@tetkit/core';
 *
 * const { corners, edges, faces } = cellShape(CellType.pyramid);
 * console.log(corners, edges.length, faces.length); // 5 8 5
 * ```
 */
export function cellShape(type: number): CellShape {
  const shape = CELL_SHAPES[type];
  if (!shape) throw new TetkitError('unsupported', `cell type ${type} is not supported`);
  return shape;
}
