import { crossOf, dot3, type IntList } from '@tetkit/core/internal';
import type { Workpiece } from '@tetkit/smoothing/internal';
import { EDGE_ENDS, EDGE_STARTS } from './edit.js';
import type { Splitter } from './splitter.js';

/** A foot nearer than this share to the end of an edge would only repeat a short edge. */
const MARGIN = 0.1;
/** A face is a spade's if its height is below this share of its base. */
const SPADE_HEIGHT = 0.2;

const between = (share: number): boolean => share > MARGIN && share < 1 - MARGIN;

/**
 * Gives a spade, a cap or a sliver a short edge, which smoothing can then stretch (B-ODT, section 2.3).
 * Lists the two ends of that edge; false for a tet of another kind, which has a short edge already.
 */
export function insertShortEdge(
  work: Workpiece,
  splitter: Splitter,
  t: number,
  ends: IntList,
): boolean {
  const { points, tets } = work.mesh;
  const corners = tets.slice(4 * t, 4 * t + 4);
  const from = (a: number, b: number): Float64Array =>
    new Float64Array(3).map((_, k) => points[3 * corners[b] + k] - points[3 * corners[a] + k]);
  const dot = (u: Float64Array, v: Float64Array): number => dot3(u, 0, v, 0);
  const at = (a: number, u: Float64Array, s: number, v = u, r = 0): Float64Array =>
    u.map((_, k) => points[3 * corners[a] + k] + s * u[k] + r * v[k]);
  const done = (first: number, second: number): boolean => {
    ends.length = 0;
    for (const v of [first, second]) if (v >= 0) ends.push(v);
    return first >= 0;
  };

  for (let e = 0; e < 6; e++) {
    const b = EDGE_STARTS[e];
    const c = EDGE_ENDS[e];
    const edge = from(b, c);
    const squared = dot(edge, edge);
    for (const a of [EDGE_STARTS[5 - e], EDGE_ENDS[5 - e]]) {
      const side = from(b, a);
      const share = dot(side, edge) / squared;
      if (
        between(share) &&
        dot(side, side) / squared - share * share < SPADE_HEIGHT * SPADE_HEIGHT
      ) {
        return done(splitter.splitEdge(t, corners[b], corners[c], at(b, edge, share)), corners[a]);
      }
    }
  }
  for (let a = 0; a < 4; a++) {
    const u = from(a ^ 1, a ^ 2);
    const v = from(a ^ 1, a ^ 3);
    const [s, r] = nearestCombination(u, v, from(a ^ 1, a));
    if (between(s) && between(r) && between(s + r)) {
      return done(splitter.splitFace(4 * t + a, at(a ^ 1, u, s, v, r)), corners[a]);
    }
  }
  const normal = new Float64Array(3);
  let chosen: [number, number, number] | undefined;
  let widest = 0;
  for (let e = 0; e < 3; e++) {
    const u = from(EDGE_STARTS[e], EDGE_ENDS[e]);
    const v = from(EDGE_ENDS[5 - e], EDGE_STARTS[5 - e]);
    const [s, r] = nearestCombination(u, v, from(EDGE_STARTS[e], EDGE_STARTS[5 - e]));
    const span = crossOf(Float64Array.of(0, 0, 0, ...u, ...v), 0, 1, 2, normal);
    if (between(s) && between(r) && span > widest) [chosen, widest] = [[e, s, r], span];
  }
  if (!chosen) return false;
  const [e, s, r] = chosen;
  const [a, b, c, d] = [EDGE_STARTS[e], EDGE_ENDS[e], EDGE_STARTS[5 - e], EDGE_ENDS[5 - e]];
  const second = at(c, from(c, d), r);
  const first = splitter.splitEdge(t, corners[a], corners[b], at(a, from(a, b), s));
  return done(
    first,
    first < 0
      ? -1
      : splitter.splitEdge(work.findEdge(corners[c], corners[d]), corners[c], corners[d], second),
  );
}

/** The s and r for which `s u + r v` is nearest to `w`. */
function nearestCombination(u: Float64Array, v: Float64Array, w: Float64Array): [number, number] {
  const uu = dot3(u, 0, u, 0);
  const uv = dot3(u, 0, v, 0);
  const vv = dot3(v, 0, v, 0);
  const uw = dot3(u, 0, w, 0);
  const vw = dot3(v, 0, w, 0);
  const determinant = uu * vv - uv * uv;
  return [(uw * vv - vw * uv) / determinant, (vw * uu - uw * uv) / determinant];
}
