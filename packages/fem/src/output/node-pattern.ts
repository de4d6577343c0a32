import { CellType, type CellShape } from '@tetkit/core';
import { referenceCell, type Solid } from '@tetkit/elements';
import { nodeFunctions } from '@tetkit/pyramid-fe';
import { nodesOfShape, solidOf } from '../geometry/cell-map.js';
import { subdivide, withAllNodes } from './subdivision.js';

/** A node of a subdivided cell. */
export interface PatternNode {
  /** The corners of the vertex, the edge, the face or the solid within which it lies. Those of a face run round it. */
  entity: readonly number[];
  /** Whether that is an edge or a face, which other cells may have too. */
  isShared: boolean;
  /** The weight of each corner of the cell in it. */
  hats: Float64Array;
  /** Which of a solid's own nodes it is, or -1. */
  own: number;
}

/** A type of cell, subdivided into second-order cells. */
export interface NodePattern {
  /** x, y, z of each node in the reference cell. */
  points: Float64Array;
  nodes: PatternNode[];
  /** The second-order type of each part, and the indices of its nodes. */
  parts: { type: number; nodes: number[] }[];
}

/** A hat under this is 0 but for rounding. */
const VANISHING = 1e-9;

/** The solid whose reference cell serves a shape. A line or a face lies on its first corners. */
function hostOf(shape: CellShape): Solid {
  if (shape.dimension === 3) return solidOf(shape);
  return shape.linearType === CellType.quad ? 'hexahedron' : 'tet';
}

/** The pattern of a line, a face or a solid with `count` parts along each edge. */
export function nodePattern(shape: CellShape, count: number): NodePattern {
  const indices = new Map<string, number>();
  const coordinates: number[] = [];
  const keyOf = (point: number[]): string => point.map((x) => Math.round(2 * count * x)).join();
  function indexOf(point: number[]): number {
    const key = keyOf(point);
    const index = indices.get(key) ?? indices.size;
    if (index === indices.size) coordinates.push(...point);
    indices.set(key, index);
    return index;
  }
  const parts = subdivide(shape, count).map(({ type, corners }) => {
    const quadratic = withAllNodes(type);
    const middleOf = (among: readonly number[]): number[] =>
      [0, 1, 2].map((k) => among.reduce((sum, n) => sum + corners[n][k], 0) / among.length / count);
    return { type: quadratic.type, nodes: quadratic.nodes.map(middleOf).map(indexOf) };
  });

  const host = hostOf(shape);
  const points = Float64Array.from(coordinates);
  const { entities } = referenceCell(host);
  const { values } = nodeFunctions(host, points);
  const width = values.length / indices.size;
  const ownKeys =
    shape.dimension === 3
      ? shape.nodes.map((_, n) => keyOf([...nodesOfShape(shape).subarray(3 * n, 3 * n + 3)]))
      : [];
  const nodes = [...indices.keys()].map((key, n): PatternNode => {
    const hats = values.subarray(width * n, width * (n + 1));
    // Entities rise in dimension, so the first that has all the weight is the one.
    const { corners, dimension } = entities.filter((entity) =>
      hats.every((hat, corner) => hat < VANISHING || entity.corners.includes(corner)),
    )[0];
    return {
      entity: corners,
      isShared: dimension === 1 || dimension === 2,
      hats,
      own: ownKeys.indexOf(key),
    };
  });
  return { points, nodes, parts };
}
