import type { HybridMesh } from '@tetkit/core';
import { distanceBetween, groupBy, type Groups } from '@tetkit/core/internal';
import { jacobianCoefficients } from '@tetkit/quality';

const TET_NODES = 10;
const CORNERS = 4;

/** The Bernstein coefficients of a tet's Jacobian. */
export const COEFFICIENTS = 20;

/** The mid-edge nodes of a ten-node mesh as they are moved, and the Jacobians of the tets round them. Corners stay. */
export class MidNodes {
  readonly points: Float64Array;
  /** Where each node is in the straight mesh. */
  readonly straight: Float64Array;
  private readonly mesh: HybridMesh;
  /** The places in `mesh.cells` of each node. */
  private readonly places: Groups;
  private readonly scratch = new Float64Array(COEFFICIENTS);

  /** The tets are the mesh's first `tetCount` cells. */
  constructor(mesh: HybridMesh, tetCount: number) {
    this.mesh = mesh;
    this.points = mesh.points;
    this.straight = mesh.points.slice();
    this.places = groupBy(mesh.cells.subarray(0, TET_NODES * tetCount), mesh.points.length / 3);
  }

  nodesOf(tet: number): Int32Array {
    return this.mesh.cells.subarray(TET_NODES * tet + CORNERS, TET_NODES * (tet + 1));
  }

  tetsAround(node: number): Int32Array {
    const { starts, members } = this.places;
    return members.subarray(starts[node], starts[node + 1]).map((at) => Math.floor(at / TET_NODES));
  }

  /** A lower bound on a tet's Jacobian, as a share of its straight value. */
  boundOf(tet: number): number {
    const values = jacobianCoefficients(this.mesh, TET_NODES * tet, this.scratch);
    let least = Infinity;
    for (let n = 0; n < COEFFICIENTS; n++) least = Math.min(least, values[n]);
    return least;
  }

  /** The coefficients of some tets, one tet after another. */
  coefficientsOf(tets: ArrayLike<number>): Float64Array {
    const all = new Float64Array(COEFFICIENTS * tets.length);
    for (let n = 0; n < tets.length; n++) {
      all.set(jacobianCoefficients(this.mesh, TET_NODES * tets[n], this.scratch), COEFFICIENTS * n);
    }
    return all;
  }

  /** What a step of a node would add to `now`, the coefficients of some tets. They are affine in it, so a share of the step adds that share. */
  changesOf(
    tets: ArrayLike<number>,
    now: Float64Array,
    node: number,
    step: ArrayLike<number>,
  ): Float64Array {
    const before = this.points.slice(3 * node, 3 * node + 3);
    this.move(node, step, 1);
    const changes = this.coefficientsOf(tets);
    this.points.set(before, 3 * node);
    for (let n = 0; n < changes.length; n++) changes[n] -= now[n];
    return changes;
  }

  move(node: number, step: ArrayLike<number>, share: number): void {
    for (let k = 0; k < 3; k++) this.points[3 * node + k] += share * step[k];
  }

  /** The step from where a node is to `points[at]`. */
  stepTo(node: number, points: Float64Array, at: number): number[] {
    return [0, 1, 2].map((k) => points[at + k] - this.points[3 * node + k]);
  }

  /** Puts a node back in the middle of its edge. Returns whether it was elsewhere. */
  straighten(node: number): boolean {
    const wasBent = this.stepTo(node, this.straight, 3 * node).some((x) => x !== 0);
    this.points.set(this.straight.subarray(3 * node, 3 * node + 3), 3 * node);
    return wasBent;
  }

  /** The length of the edge from the first corner to the second in a tet: a measure of its size. */
  sizeOf(tet: number): number {
    const { cells } = this.mesh;
    return distanceBetween(this.points, cells[TET_NODES * tet], cells[TET_NODES * tet + 1]);
  }
}
