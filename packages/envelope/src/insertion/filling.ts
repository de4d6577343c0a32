import { IntList } from '@tetkit/core/internal';

/** In {@link Filling.twins}, a face with no candidate behind it. */
export const NO_TWIN = -1;

/** In `cameBy`, a tet that the search has not reached, and one that it started from. */
const UNREACHED = -2;
const SOURCE = -1;

/**
 * Chooses the set of tets whose gains, less the areas of the faces between it and the others, are greatest. That is a
 * minimum cut: gains flow through the faces to the tets that make a loss, and the set is what spare gain can still reach.
 * Tets are numbered from 0, and face `4t + i` is one of tet `t`.
 */
export class Filling {
  /** What choosing each tet gains, or if negative, loses. It may be lowered between calls of {@link choose}. */
  readonly gains: Float64Array;
  /** The twin of each face. */
  readonly twins: Int32Array;
  /** What may still flow out through each face. It starts as the face's area. */
  readonly capacities: Float64Array;
  /** For each tet, the face of its neighbour through which the last search came to it. */
  private readonly cameBy: Int32Array;
  private readonly reached = new IntList();

  constructor(count: number) {
    this.gains = new Float64Array(count);
    this.twins = new Int32Array(4 * count).fill(NO_TWIN);
    this.capacities = new Float64Array(4 * count);
    this.cameBy = new Int32Array(count);
  }

  /** The best set. */
  choose(): Int32Array {
    const { reached, gains } = this;
    let hasFlowed = true;
    while (hasFlowed) {
      this.search();
      hasFlowed = false;
      for (let n = 0; n < reached.length; n++) {
        if (gains[reached.data[n]] >= 0) continue;
        this.flowTo(reached.data[n]);
        hasFlowed = true;
      }
    }
    return reached.data.slice(0, reached.length);
  }

  /** Searches breadth first from all tets with spare gain, through the faces that are not full. */
  private search(): void {
    const { reached, gains, twins, capacities, cameBy } = this;
    reached.length = 0;
    for (let t = 0; t < gains.length; t++) {
      cameBy[t] = gains[t] > 0 ? SOURCE : UNREACHED;
      if (gains[t] > 0) reached.push(t);
    }
    for (let n = 0; n < reached.length; n++) {
      const first = 4 * reached.data[n];
      for (let face = first; face < first + 4; face++) {
        if (!(capacities[face] > 0) || cameBy[twins[face] >> 2] !== UNREACHED) continue;
        cameBy[twins[face] >> 2] = face;
        reached.push(twins[face] >> 2);
      }
    }
  }

  /** Makes up as much of a tet's loss as the path that the search found to it still allows. */
  private flowTo(end: number): void {
    const { gains, twins, capacities, cameBy } = this;
    let flow = -gains[end];
    let start = end;
    while (cameBy[start] !== SOURCE && flow > 0) {
      flow = Math.min(flow, capacities[cameBy[start]]);
      start = cameBy[start] >> 2;
    }
    flow = Math.min(flow, gains[start]);
    if (!(flow > 0)) return;
    gains[start] -= flow;
    gains[end] += flow;
    for (let t = end; t !== start; t = cameBy[t] >> 2) {
      capacities[cameBy[t]] -= flow;
      capacities[twins[cameBy[t]]] += flow;
    }
  }
}
