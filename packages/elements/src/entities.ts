import { cellShape, CellType } from '@tetkit/core';
import { referenceCorners } from '@tetkit/core/internal';

/** The cells that have elements. */
export const SOLIDS = ['tet', 'pyramid', 'prism', 'hexahedron'] as const;

/** The name of a cell that has elements. */
export type Solid = (typeof SOLIDS)[number];

/** A vertex, an edge, a face or the interior of a reference cell. */
export interface Entity {
  /** 0 to 3. */
  dimension: number;
  /** Its number among those of its dimension, as in the cell's `CellShape`. */
  index: number;
  /** Its corners; those of a face run round it. */
  corners: readonly number[];
}

/** A cell in the unit cube. */
export interface ReferenceCell {
  /** x, y, z of each corner. */
  points: Float64Array;
  /** The vertices, then the edges, the faces and the interior. */
  entities: Entity[];
}

/**
 * The reference cell of a solid. The pyramid is 0 ≤ x, y ≤ 1 - z.
 *
 * @example
 * ```ts
 * import { referenceCell } from '@tetkit/elements';
 *
 * const { points, entities } = referenceCell('pyramid');
 * console.log(points.length / 3, entities.filter(({ dimension }) => dimension === 1).length); // 5 8
 * ```
 */
export function referenceCell(cell: Solid): ReferenceCell {
  const { nodes, edges, faces } = cellShape(CellType[cell]);
  const entities = [nodes, edges, faces, [nodes.flat()]].flatMap((lists, dimension) =>
    lists.map((corners, index) => ({ dimension, index, corners })),
  );
  return { points: referenceCorners(CellType[cell]), entities };
}
