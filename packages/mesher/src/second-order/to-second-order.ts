import type { HybridMesh, TaskOptions, TetMesh } from '@tetkit/core';
import { checkpoint, groupBy, pickRows, requireWellFormed, sequence } from '@tetkit/core/internal';
import { createSampler, type FieldLike } from '@tetkit/fields';
import { jacobianBound } from './jacobian.js';
import { addMidEdgeNodes } from './mid-edge-nodes.js';
import { findTargets, type Targets } from './surface-targets.js';

/** Options of {@link toSecondOrder}. */
export interface SecondOrderOptions extends TaskOptions {
  /** The shape that the mesh fills. Default: none, so every edge stays straight. */
  field?: FieldLike;
}

/** A Jacobian counts as positive above this share of its mean, which leaves room for rounding in a solver. */
const MIN_JACOBIAN = 0.01;
/** A node that cannot go all the way to the surface goes the first of these shares of it that it can. */
const SHARES = [1, 0.75, 0.5, 0.25];

/** Moves the nodes to their targets as far as every Jacobian allows, and returns how many fall short. */
function curve({ points, cells }: HybridMesh, tets: number, { nodes, positions }: Targets): number {
  const middles = pickRows(points, 3, nodes);
  const targetOf = new Int32Array(points.length / 3).fill(-1);
  nodes.forEach((node, n) => (targetOf[node] = n));
  const targets = cells.subarray(0, 10 * tets).map((node) => targetOf[node]);
  const { starts, members } = groupBy(targets, nodes.length);
  const shares = new Float64Array(nodes.length);
  const place = (n: number, share: number): void => {
    shares[n] = share;
    for (let k = 0; k < 3; k++) {
      points[3 * nodes[n] + k] = (1 - share) * middles[3 * n + k] + share * positions[3 * n + k];
    }
  };
  const isValid = (tet: number): boolean => jacobianBound(points, cells, 10 * tet) > MIN_JACOBIAN;
  const ringOf = (n: number): Int32Array =>
    members.slice(starts[n], starts[n + 1]).map((at) => at / 10);

  // Nodes that are fine together may not be one by one, so all move first, and bad tets are straightened.
  for (let n = 0; n < nodes.length; n++) place(n, 1);
  const queue = [...new Set(members.map((at) => at / 10))];
  for (const tet of queue) {
    if (isValid(tet)) continue;
    for (const n of targets.subarray(10 * tet, 10 * tet + 10)) {
      if (n < 0 || shares[n] === 0) continue;
      place(n, 0);
      queue.push(...ringOf(n));
    }
  }
  for (const share of SHARES) {
    for (const n of sequence(nodes.length).filter((other) => shares[other] === 0)) {
      place(n, share);
      if (!ringOf(n).every(isValid)) place(n, 0);
    }
  }
  return shares.filter((share) => share < 1).length;
}

/**
 * Ten-node tets from any tet mesh. Given the field, the mid-edge nodes on the boundary and between
 * materials are moved onto its surface, wherever the Jacobians of their tets stay provably positive.
 */
export function toSecondOrder(mesh: TetMesh, options: SecondOrderOptions = {}): HybridMesh {
  checkpoint(options, 'adding nodes', 0);
  const straight = addMidEdgeNodes(requireWellFormed(mesh));
  if (!options.field) return straight.mesh;
  checkpoint(options, 'curving', 0);
  const short = curve(
    straight.mesh,
    mesh.tets.length / 4,
    findTargets(mesh, straight, createSampler(options.field)),
  );
  if (short > 0) {
    options.onWarning?.({
      code: 'not-curved',
      message: `${short} mid-edge nodes stop short of the surface, to keep their tets' Jacobians positive; a smaller size helps`,
    });
  }
  checkpoint(options, 'curving', 1);
  return straight.mesh;
}
