import { cellShape, type CellShape, type HybridMesh, type WarningOptions } from '@tetkit/core';
import { cellsWhere } from '@tetkit/core/internal';
import { cellRule } from '@tetkit/elements';
import { perKey } from '../cache.js';
import { EntityTable } from '../entity-table.js';
import { formatPoint } from '../given.js';
import { CellMap, CENTROIDS, isCurved, middleOf, nodesOfShape, solidOf } from './cell-map.js';

/** A curved cell's Jacobian is tried at its nodes and at the points of this rule: 64 of them, some near each face. */
const TRIAL_RULE = 3;

/** Two cells disagree on an edge or a face if they put its middle further apart than this share of its size. */
const GAP = 1e-3;

const trialPoints = /* @__PURE__ */ perKey((shape: CellShape) =>
  Float64Array.of(...nodesOfShape(shape), ...cellRule(solidOf(shape), TRIAL_RULE).points),
);

function curvedSolids(mesh: HybridMesh): Int32Array {
  const isSecondOrder = (dimension: number, type: number): boolean =>
    dimension === 3 && cellShape(type).linearType !== type;
  return cellsWhere(mesh, isSecondOrder).filter((cell) => isCurved(mesh, cell));
}

/** Moves the nodes of a cell to the middles of their corners, in place. */
function straighten(mesh: HybridMesh, cell: number): void {
  const { nodes, corners } = cellShape(mesh.cellTypes[cell]);
  const start = mesh.cellOffsets[cell];
  for (let node = corners; node < nodes.length; node++) {
    const point = mesh.cells[start + node];
    for (let k = 0; k < 3; k++) mesh.points[3 * point + k] = middleOf(mesh, start, nodes[node], k);
  }
}

/** The mesh with those cells straight that their curvature folds over, with a warning. */
export function unfoldCurvedCells(input: HybridMesh, options: WarningOptions): HybridMesh {
  if (curvedSolids(input).length === 0) return input;
  const mesh = { ...input, points: input.points.slice() };
  const map = new CellMap(mesh);
  const straightened = new Set<number>();
  function isFolded(cell: number): boolean {
    map.moveTo(cell);
    return map.at(trialPoints(map.shape)).determinants.some((determinant) => determinant <= 0);
  }
  // A neighbour shares the nodes that move, and may fold in its turn.
  for (;;) {
    const folded = curvedSolids(mesh).filter((cell) => !straightened.has(cell) && isFolded(cell));
    if (folded.length === 0) break;
    for (const cell of folded) {
      straighten(mesh, cell);
      straightened.add(cell);
    }
  }
  if (straightened.size === 0) return input;

  const [first] = straightened;
  map.moveTo(first);
  const place = formatPoint(map.at(CENTROIDS[solidOf(map.shape)]).points, 0);
  options.onWarning?.({
    code: 'straightened',
    message: `${straightened.size} curved cells fold over, and were made straight; the first is cell ${first} at (${place}); a finer mesh can follow the shape there`,
  });
  return mesh;
}

/** The edges and the quadrilaterals of a solid, and the reference coordinates of their middles. */
const jointsOf = /* @__PURE__ */ perKey((shape: CellShape) => {
  const corners = nodesOfShape(shape);
  const joints = [...shape.edges, ...shape.faces.filter((face) => face.length === 4)];
  const middles = joints.flatMap((joint) =>
    [0, 1, 2].map((k) => joint.reduce((sum, n) => sum + corners[3 * n + k], 0) / joint.length),
  );
  return { joints, middles: Float64Array.from(middles) };
});

/** Warns if cells curve a shared edge or face differently, as where a curved cell meets one of first order. */
export function warnOfGaps(mesh: HybridMesh, options: WarningOptions): void {
  if (!options.onWarning || curvedSolids(mesh).length === 0) return;
  const map = new CellMap(mesh);
  const table = new EntityTable(mesh);
  const vertices = table.size;
  /** x, y, z of the middle of each joint, in the first cell that has it. */
  const known: number[] = [];
  const gaps = new Map<number, string>();
  for (const cell of cellsWhere(mesh, (dimension) => dimension === 3)) {
    map.moveTo(cell);
    const { joints, middles } = jointsOf(map.shape);
    const { points } = map.at(middles);
    for (const [n, joint] of joints.entries()) {
      const id = table.idOf(cell, joint) - vertices;
      if (3 * id === known.length) known.push(...points.subarray(3 * n, 3 * n + 3));
      const corner = mesh.cells[mesh.cellOffsets[cell] + joint[0]];
      let gap = 0;
      let radius = 0;
      for (let k = 0; k < 3; k++) {
        gap += (points[3 * n + k] - known[3 * id + k]) ** 2;
        radius += (points[3 * n + k] - mesh.points[3 * corner + k]) ** 2;
      }
      if (gap > GAP ** 2 * radius) gaps.set(id, `cell ${cell} at (${formatPoint(points, 3 * n)})`);
    }
  }
  if (gaps.size === 0) return;
  const [first] = gaps.values();
  options.onWarning({
    code: 'curved-gaps',
    message: `${gaps.size} edges or faces are curved differently by the cells that share them, which leaves gaps or overlaps; the first is in ${first}; let those cells share their nodes, or take all cells as straight`,
  });
}
