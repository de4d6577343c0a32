import type { IntList } from '@tetkit/core';
import type { Shape } from './shape.js';

/** Larger rings must first be made smaller, since the search takes cubic time. */
export const MAX_RING = 14;

/** What each new edge and face counts against a flip, and how its tets are rated. */
export interface Costs {
  shapeOf: Shape;
  edgeCost: (p: number, q: number) => number;
  faceCost: (p: number, q: number, r: number) => number;
}

/**
 * Finds the tets that can replace those round an edge, by Klincsek's dynamic programme over the triangulations
 * of its ring. The cheapest wins, and among equals the one whose worst tet is best.
 */
export class RingPlan {
  /** For the chord from apex i to apex j: the least cost of all that it cuts off, the worst shape there, and the third corner. */
  private readonly costs = new Float64Array(MAX_RING * MAX_RING);
  private readonly shapes = new Float64Array(MAX_RING * MAX_RING);
  private readonly choices = new Int32Array(MAX_RING * MAX_RING);

  /** Writes the tets to `out` and returns their cost, or returns Infinity if there are none. */
  find(
    points: Float64Array,
    [u, v]: readonly [number, number],
    apexes: readonly number[],
    prices: Costs,
    out: IntList,
  ): number {
    const { costs, shapes, choices } = this;
    const last = apexes.length - 1;
    for (let i = last - 1; i >= 0; i--) {
      costs[MAX_RING * i + i + 1] = 0;
      shapes[MAX_RING * i + i + 1] = Infinity;
      for (let j = i + 2; j <= last; j++) {
        const chord = MAX_RING * i + j;
        const p = apexes[i];
        const r = apexes[j];
        costs[chord] = Infinity;
        for (let k = i + 1; k < j; k++) {
          const left = MAX_RING * i + k;
          const right = MAX_RING * k + j;
          const below = costs[left] + costs[right];
          if (below === Infinity || below > costs[chord]) continue;
          const q = apexes[k];
          const upper = prices.shapeOf(points, u, p, q, r);
          if (!(upper > 0)) continue;
          const shape = Math.min(
            upper,
            prices.shapeOf(points, v, p, r, q),
            shapes[left],
            shapes[right],
          );
          if (!(shape > 0)) continue;
          const cost = below + prices.faceCost(p, q, r);
          if (cost > costs[chord] || (cost === costs[chord] && shape <= shapes[chord])) continue;
          costs[chord] = cost;
          shapes[chord] = shape;
          choices[chord] = k;
        }
        // The chord that spans the whole ring is an edge already.
        if (costs[chord] === Infinity || j - i === last) continue;
        costs[chord] += prices.edgeCost(p, r) + prices.faceCost(u, p, r) + prices.faceCost(v, p, r);
      }
    }
    out.length = 0;
    if (costs[last] < Infinity) this.addTets(u, v, apexes, 0, last, out);
    return costs[last];
  }

  private addTets(
    u: number,
    v: number,
    apexes: readonly number[],
    i: number,
    j: number,
    out: IntList,
  ): void {
    if (j === i + 1) return;
    const k = this.choices[MAX_RING * i + j];
    out.push4(u, apexes[i], apexes[k], apexes[j]);
    out.push4(v, apexes[i], apexes[j], apexes[k]);
    this.addTets(u, v, apexes, i, k, out);
    this.addTets(u, v, apexes, k, j, out);
  }
}
