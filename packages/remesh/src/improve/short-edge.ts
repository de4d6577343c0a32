import type { IntList } from '@tetkit/core';
import { crossOf, dot, EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import type { Editor, Splitter } from '@tetkit/editing';

/** A foot nearer than this share to the end of an edge would only repeat a short edge. */
const MARGIN = 0.1;

/** A face is a spade's if its height is below this share of its base: it then has an angle of at least 135°. */
const SPADE_HEIGHT = 0.2;

function isWellInside(share: number): boolean {
  return share > MARGIN && share < 1 - MARGIN;
}

/** The s and r for which `s u + r v` is nearest to `w`. */
function nearestCombination(u: Float64Array, v: Float64Array, w: Float64Array): [number, number] {
  const uu = dot(u, u);
  const uv = dot(u, v);
  const vv = dot(v, v);
  const uw = dot(u, w);
  const vw = dot(v, w);
  const determinant = uu * vv - uv * uv;
  return [(uw * vv - vw * uv) / determinant, (vw * uu - uw * uv) / determinant];
}

/** A tet as it was before any split. Its corners are numbered from 0 to 3. */
class FlatTet {
  readonly slot: number;
  readonly vertices: Int32Array;
  private readonly points: Float64Array;

  constructor({ mesh }: Editor, slot: number) {
    this.slot = slot;
    this.vertices = mesh.tets.slice(4 * slot, 4 * slot + 4);
    this.points = mesh.points;
  }

  /** The vector from one corner to another. */
  edge(from: number, to: number): Float64Array {
    const { points, vertices } = this;
    return new Float64Array(3).map(
      (_, k) => points[3 * vertices[to] + k] - points[3 * vertices[from] + k],
    );
  }

  /** The point at `s u + r v` from a corner. */
  pointAt(corner: number, s: number, u: Float64Array, r = 0, v = u): Float64Array {
    return u.map((_, k) => this.points[3 * this.vertices[corner] + k] + s * u[k] + r * v[k]);
  }
}

/** The new vertex, or -1 if the split was refused; and the other end of the short edge, or -1 if that was. */
type ShortEdge = [number, number];

/** A spade has a corner close to an edge. That edge is split at the foot of the corner. */
function splitSpade(tet: FlatTet, splitter: Splitter): ShortEdge | undefined {
  const { vertices, slot } = tet;
  for (let e = 0; e < 6; e++) {
    const from = EDGE_STARTS[e];
    const to = EDGE_ENDS[e];
    const base = tet.edge(from, to);
    const squaredBase = dot(base, base);
    for (const apex of [EDGE_STARTS[5 - e], EDGE_ENDS[5 - e]]) {
      const side = tet.edge(from, apex);
      const share = dot(side, base) / squaredBase;
      const squaredHeight = dot(side, side) / squaredBase - share * share;
      if (!(isWellInside(share) && squaredHeight < SPADE_HEIGHT * SPADE_HEIGHT)) continue;
      const foot = tet.pointAt(from, share, base);
      return [splitter.splitEdge(slot, vertices[from], vertices[to], foot), vertices[apex]];
    }
  }
  return undefined;
}

/** A cap has a corner over the middle of the opposite face. That face is split at the foot of the corner. */
function splitCap(tet: FlatTet, splitter: Splitter): ShortEdge | undefined {
  for (let apex = 0; apex < 4; apex++) {
    const origin = apex ^ 1;
    const u = tet.edge(origin, apex ^ 2);
    const v = tet.edge(origin, apex ^ 3);
    const [s, r] = nearestCombination(u, v, tet.edge(origin, apex));
    if (!(isWellInside(s) && isWellInside(r) && isWellInside(s + r))) continue;
    const foot = tet.pointAt(origin, s, u, r, v);
    return [splitter.splitFace(4 * tet.slot + apex, foot), tet.vertices[apex]];
  }
  return undefined;
}

/** A sliver has two opposite edges that pass close by each other. Both are split where they are nearest. */
function splitSliver(tet: FlatTet, splitter: Splitter, editor: Editor): ShortEdge | undefined {
  const normal = new Float64Array(3);
  let widest = { span: 0, e: -1, s: 0, r: 0 };
  for (let e = 0; e < 3; e++) {
    const u = tet.edge(EDGE_STARTS[e], EDGE_ENDS[e]);
    const v = tet.edge(EDGE_ENDS[5 - e], EDGE_STARTS[5 - e]);
    const [s, r] = nearestCombination(u, v, tet.edge(EDGE_STARTS[e], EDGE_STARTS[5 - e]));
    const span = crossOf(Float64Array.of(0, 0, 0, ...u, ...v), 0, 1, 2, normal);
    if (isWellInside(s) && isWellInside(r) && span > widest.span) widest = { span, e, s, r };
  }
  const { e, s, r } = widest;
  if (e < 0) return undefined;

  const [a, b, c, d] = [EDGE_STARTS[e], EDGE_ENDS[e], EDGE_STARTS[5 - e], EDGE_ENDS[5 - e]];
  const { vertices } = tet;
  const onFirst = tet.pointAt(a, s, tet.edge(a, b));
  const onSecond = tet.pointAt(c, r, tet.edge(c, d));
  const first = splitter.splitEdge(tet.slot, vertices[a], vertices[b], onFirst);
  if (first < 0) return [-1, -1];
  const t = editor.findEdge(vertices[c], vertices[d]);
  return [first, splitter.splitEdge(t, vertices[c], vertices[d], onSecond)];
}

/**
 * Gives a spade, a cap or a sliver a short edge, which smoothing can then stretch (B-ODT, section 2.3), and lists
 * the ends of that edge. False if the split is refused, or for a tet of another kind, which has a short edge already.
 */
export function insertShortEdge(
  editor: Editor,
  splitter: Splitter,
  t: number,
  ends: IntList,
): boolean {
  const tet = new FlatTet(editor, t);
  const made =
    splitSpade(tet, splitter) ?? splitCap(tet, splitter) ?? splitSliver(tet, splitter, editor);
  if (!made || made[0] < 0) return false;
  ends.length = 0;
  for (const v of made) {
    if (v >= 0) ends.push(v);
  }
  return true;
}
