import { CellType } from '@tetkit/core';
import { finiteVolumeMeasures } from '@tetkit/quality';
import { CellList } from './cell-list.js';
import type { Grower } from './grower.js';

/** OpenFOAM's `checkMesh` fails a mesh beyond any of these. */
export const LIMITS = { nonOrthogonality: 90, skewness: 4, cellAspectRatio: 1000 } as const;

/** It calls a face severely non-orthogonal beyond this many degrees. */
const SEVERE_ANGLE = 70;

/** Skewness is worked on from this share of its limit, to leave a margin. */
const MARGIN = 0.95;

/** A cell that fails counts as much as this many that are as non-orthogonal as can be. */
const FAILURE_COST = 10;

/** How bad some cells are for a finite-volume solver. */
export interface Faults {
  /** For each triangle that was asked about, the cost of the cells over it; 0 if all are good. */
  costs: Float64Array;
  /** 1 for each such triangle that has a cell too skew or too far from orthogonal for the {@link LIMITS}. */
  fails: Uint8Array;
  /** 1 for each that has a cell of too high an aspect ratio. That follows from the height asked for, so it has no cost. */
  isStretched: Uint8Array;
  /** The cost of the tets. */
  tetCost: number;
}

/** The cells over some triangles, with a triangle's place in the list as their parent, and some tets, with the parent -1. */
function gather({ stacks, interior }: Grower, triangles: number[], tets: number[]): CellList {
  const { front, counts, profile } = stacks;
  const { mesh } = interior.editor;
  const list = new CellList(new Float64Array(0));
  const numbers = new Map<number, number>();
  function pointOf(key: number, points: Float64Array, v: number): number {
    const point = numbers.get(key) ?? list.addPoint(points, v);
    numbers.set(key, point);
    return point;
  }
  function ofNode(column: number, level: number): number {
    const node = stacks.node(column, Math.min(level, counts[column]));
    return pointOf(node, stacks.nodes, node);
  }
  function ofVertex(v: number): number {
    const column = v < front.columnOf.length ? front.columnOf[v] : -1;
    return column < 0 ? pointOf(-1 - v, mesh.points, v) : ofNode(column, profile.layers);
  }
  triangles.forEach((f, n) => list.addStack(front.columnsOf(f), profile.layers, ofNode, n));
  for (const t of tets) list.add(CellType.tet, mesh.tets.slice(4 * t, 4 * t + 4).map(ofVertex), -1);
  return list;
}

/** Measures the cells over some triangles, and some tets. A face to a cell that is not among them counts as a boundary. */
export function findFaults(grower: Grower, triangles: number[], tets: number[]): Faults {
  const list = gather(grower, triangles, tets);
  const { nonOrthogonality, skewness, cellAspectRatio } = finiteVolumeMeasures(list.view());
  const costs = new Float64Array(triangles.length);
  const faults = {
    costs,
    fails: new Uint8Array(triangles.length),
    isStretched: new Uint8Array(triangles.length),
    tetCost: 0,
  };
  nonOrthogonality.forEach((angle, cell) => {
    const severity = Math.max(0, angle - SEVERE_ANGLE) / (LIMITS.nonOrthogonality - SEVERE_ANGLE);
    const shareOfLimit = skewness[cell] / LIMITS.skewness;
    const fails = shareOfLimit >= 1 || severity >= 1;
    const excess = Math.max(0, shareOfLimit - MARGIN);
    const cost = severity * severity + FAILURE_COST * (excess + Number(fails));
    const parent = list.parents.data[cell];
    if (parent < 0) {
      faults.tetCost += cost;
      return;
    }
    costs[parent] += cost;
    if (fails) faults.fails[parent] = 1;
    if (cellAspectRatio[cell] > LIMITS.cellAspectRatio) faults.isStretched[parent] = 1;
  });
  return faults;
}
