import type { HybridMesh } from '@tetkit/core';
import { groupBy, pickRows } from '@tetkit/core/internal';
import { jacobianBound } from './jacobian.js';
import type { Targets } from './surface-targets.js';

const TET_NODES = 10;

/** A Jacobian counts as positive above this share of its mean, which leaves room for rounding in a solver. */
const MIN_JACOBIAN = 0.01;

/** A node that cannot go all the way to the surface goes the first of these shares of it that it can. */
const SHARES = [1, 0.75, 0.5, 0.25];

/** The nodes of a ten-node mesh that have targets, numbered as those are. Each lies some share of the way to its own. */
class MovingNodes {
  /** How far each has gone, from 0 to 1. */
  readonly shares: Float64Array;
  private readonly mesh: HybridMesh;
  private readonly targets: Targets;
  private readonly midpoints: Float64Array;
  /** For each node of each tet, its number here, or -1. */
  private readonly numbers: Int32Array;
  /** The places in `numbers` of each moving node. */
  private readonly places: { starts: Int32Array; members: Int32Array };

  constructor(mesh: HybridMesh, tetCount: number, targets: Targets) {
    const { nodes } = targets;
    const numberOf = new Int32Array(mesh.points.length / 3).fill(-1);
    for (let n = 0; n < nodes.length; n++) numberOf[nodes[n]] = n;
    this.shares = new Float64Array(nodes.length);
    this.mesh = mesh;
    this.targets = targets;
    this.midpoints = pickRows(mesh.points, 3, nodes);
    this.numbers = mesh.cells.subarray(0, TET_NODES * tetCount).map((node) => numberOf[node]);
    this.places = groupBy(this.numbers, nodes.length);
  }

  move(n: number, share: number): void {
    const { nodes, positions } = this.targets;
    this.shares[n] = share;
    for (let k = 0; k < 3; k++) {
      this.mesh.points[3 * nodes[n] + k] =
        (1 - share) * this.midpoints[3 * n + k] + share * positions[3 * n + k];
    }
  }

  isValid(tet: number): boolean {
    return jacobianBound(this.mesh.points, this.mesh.cells, TET_NODES * tet) > MIN_JACOBIAN;
  }

  /** The numbers of a tet's nodes; -1 for those that do not move. */
  nodesOf(tet: number): Int32Array {
    return this.numbers.subarray(TET_NODES * tet, TET_NODES * (tet + 1));
  }

  tetsAround(n: number): Int32Array {
    const { starts, members } = this.places;
    return members.subarray(starts[n], starts[n + 1]).map((at) => Math.floor(at / TET_NODES));
  }

  /** The tets that have a moving node. */
  touchedTets(): number[] {
    return [...new Set(this.places.members.map((at) => Math.floor(at / TET_NODES)))];
  }
}

/** Puts the nodes of invalid tets back, and then those of the tets that this makes invalid. */
function straightenInvalidTets(nodes: MovingNodes): void {
  const queue = nodes.touchedTets();
  for (const tet of queue) {
    if (nodes.isValid(tet)) continue;
    for (const n of nodes.nodesOf(tet)) {
      if (n < 0 || nodes.shares[n] === 0) continue;
      nodes.move(n, 0);
      queue.push(...nodes.tetsAround(n));
    }
  }
}

/** Moves each node that is still at its midpoint by a share of its way, if its tets stay valid. */
function advanceStraightNodes(nodes: MovingNodes, share: number): void {
  const isValid = (tet: number): boolean => nodes.isValid(tet);
  for (let n = 0; n < nodes.shares.length; n++) {
    if (nodes.shares[n] !== 0) continue;
    nodes.move(n, share);
    if (!nodes.tetsAround(n).every(isValid)) nodes.move(n, 0);
  }
}

/** Moves nodes of a mesh's first `tetCount` cells to their targets, as far as every Jacobian allows. Returns how many fall short. */
export function curve(mesh: HybridMesh, tetCount: number, targets: Targets): number {
  const nodes = new MovingNodes(mesh, tetCount, targets);
  // Nodes that are fine together may not be one by one, so all move first.
  for (let n = 0; n < targets.nodes.length; n++) nodes.move(n, 1);
  straightenInvalidTets(nodes);
  for (const share of SHARES) advanceStraightNodes(nodes, share);
  return nodes.shares.filter((share) => share < 1).length;
}
