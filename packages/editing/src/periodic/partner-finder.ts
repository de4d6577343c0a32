import { Splitter } from '../operations/splitter.js';
import type { Partners } from './partners.js';
import { ON_EDGE, SideSearch } from './side-search.js';
import {
  between,
  Border,
  distance,
  distanceToSegment,
  shareNearest,
  type SideView,
  type Simplex,
} from './side-view.js';

/** How many of the nearest vertices are looked at for a partner, or for the border that it lies on. */
const FEW = 4;
const MANY = 16;

/** A border that turns by more than 30° at a vertex has a corner there. */
const LEAST_SMOOTH_COSINE = 0.866;

/** Vertices are the same but for noise if they are within this share of the shortest edge at them. */
const SAME = 0.05;

/** A vertex inside a side may be paired with one that is this share of its mean edge away. */
const FREE_REACH = 0.6;

/** A vertex on a border may be paired with one that is this share of that one's edge away. */
const BORDER_REACH = 0.35;

/** Sliding along a border may change it by this share of the tolerance. */
const SLIDE_SHARE = 1 / 8;

/** An edge is not split nearer to an end than this share of it. */
const LEAST_SPLIT = 0.1;

/** A new vertex goes on an edge, and not in a triangle, if it is nearer to that than this share of the height. */
const NEAR_EDGE = 0.1;

/** A vertex that moves keeps this share of its step away from a tip of the solid. */
const TIP_CLEARANCE = 1 / 4;

/** Each way to find a partner takes a vertex and an axis, and returns a vertex of the opposite side, or -1. */
export type Way = (v: number, axis: number) => number;

/** Finds or makes the vertex on the opposite side with which a vertex is to be paired. */
export class PartnerFinder {
  private readonly view: SideView;
  private readonly partners: Partners;
  private readonly tolerance: number;
  private readonly search: SideSearch;
  private readonly splitter: Splitter;
  /** Where the solid touches a side without having a face there. */
  private readonly tips: Float64Array[] = [];

  constructor(view: SideView, partners: Partners, tolerance: number) {
    this.view = view;
    this.partners = partners;
    this.tolerance = tolerance;
    this.search = new SideSearch(view);
    this.splitter = new Splitter(view.editor);
    const { vertexCount, vertexTets } = view.editor.mesh;
    for (let v = 0; v < vertexCount; v++) {
      if (vertexTets[v] >= 0 && view.sides.at(v) && !view.sidesAt(v)) this.tips.push(view.place(v));
    }
  }

  /** Whether borders meet, end or turn sharply at a vertex. */
  isCorner(v: number): boolean {
    const ends = [...this.view.borders(v, ~0).keys()];
    if (ends.length !== 2) return ends.length > 0;
    const [p, at, q] = [ends[0], v, ends[1]].map((w) => this.view.place(w));
    const dot = at.reduce((sum, x, k) => sum + (x - p[k]) * (q[k] - x), 0);
    return dot < LEAST_SMOOTH_COSINE * distance(p, at) * distance(at, q);
  }

  /** A vertex that is already in almost the same place. */
  readonly same: Way = (v, axis) => {
    const reach = Math.min(this.tolerance, SAME * Math.min(...this.edgeLengths(v)));
    return this.nearestSingle(v, axis, reach, 1, () => true);
  };

  /** The nearest corner within the tolerance. */
  readonly corner: Way = (v, axis) =>
    this.nearestSingle(v, axis, this.tolerance, MANY, (w) => this.isCorner(w));

  /** A near vertex that is on no border. */
  readonly free: Way = (v, axis) => {
    const lengths = this.edgeLengths(v);
    const reach = (FREE_REACH * lengths.reduce((a, b) => a + b)) / lengths.length;
    return this.nearestSingle(v, axis, reach, FEW, (w) => this.view.borders(w, ~0).size === 0);
  };

  /** A near vertex of the same border, if the border hardly changes when that slides over. */
  readonly alongBorder: Way = (v, axis) => {
    const { view } = this;
    const edge = this.nearestBorder(v, axis);
    if (!edge) return -1;
    const [p, q] = edge.map((w) => view.place(w));
    const share = shareNearest(p, q, this.across(v, axis));
    const [near, far] = share < 1 / 2 ? edge : edge.toReversed();
    if (Math.min(share, 1 - share) > BORDER_REACH || !this.isSingle(near, v, axis)) return -1;
    const foot = between(p, q, share);
    const keepsShape = [...view.borders(near, ~0).keys()].every(
      (end) =>
        end === far ||
        distanceToSegment(foot, view.place(end), view.place(near)) <= SLIDE_SHARE * this.tolerance,
    );
    return keepsShape ? near : -1;
  };

  /** A new vertex on the same border. */
  readonly newOnBorder: Way = (v, axis) => {
    const edge = this.nearestBorder(v, axis);
    return edge ? this.split(edge, this.across(v, axis), LEAST_SPLIT) : -1;
  };

  /** A new vertex in the triangle that is opposite, or on a near edge of it. */
  readonly newNearby: Way = (v, axis) => this.insert(v, axis, NEAR_EDGE);

  /** A new vertex that is exactly opposite. */
  readonly newOpposite: Way = (v, axis) => this.insert(v, axis, ON_EDGE);

  /** Whether moving a vertex of a rim would put it on another part of its side, across empty space where no tet stops it. */
  wouldOverlap(v: number, target: Float64Array): boolean {
    const { view } = this;
    if (![...view.borders(v, ~0).values()].includes(Border.rim)) return false;
    const reach = TIP_CLEARANCE * distance(view.place(v), target);
    if (this.tips.some((tip) => distance(tip, target) < reach)) return true;
    return view.sides.axes.some((axis) => {
      const side = view.sides.at(v) & (9 << axis);
      const holds = (face: Simplex): boolean =>
        !face.slice(0, 3).includes(v) && Math.min(...view.weights(axis, face, target)) >= -ON_EDGE;
      return this.search.nearest(target, side, FEW).some((w) => view.fan(w, side).some(holds));
    });
  }

  private across(v: number, axis: number): Float64Array {
    return this.view.sides.carryAcross(this.view.place(v), axis);
  }

  /** The sides that the partner of a vertex must lie in. */
  private sidesAcross(v: number, axis: number): number {
    return this.view.sides.at(v) ^ (9 << axis);
  }

  private sideAcross(v: number, axis: number): number {
    return this.sidesAcross(v, axis) & (9 << axis);
  }

  private edgeLengths(v: number): number[] {
    const { view } = this;
    const place = view.place(v);
    return view.neighbours(v, ~0).map((w) => distance(view.place(w), place));
  }

  private isSingle(w: number, v: number, axis: number): boolean {
    return this.partners.of(w, axis) < 0 && this.view.sides.at(w) === this.sidesAcross(v, axis);
  }

  private nearestSingle(
    v: number,
    axis: number,
    reach: number,
    count: number,
    fits: (w: number) => boolean,
  ): number {
    const point = this.across(v, axis);
    let best = { w: -1, gap: reach };
    for (const w of this.search.nearest(point, this.sideAcross(v, axis), count)) {
      const gap = distance(this.view.place(w), point);
      if (gap <= best.gap && this.isSingle(w, v, axis) && fits(w)) best = { w, gap };
    }
    return best.w;
  }

  /** The edge of the opposite side's border on which a vertex of a border belongs, if one is within the tolerance. */
  private nearestBorder(v: number, axis: number): Simplex | undefined {
    const { view } = this;
    const point = this.across(v, axis);
    const side = this.sideAcross(v, axis);
    const own = view.borders(v, side ^ (9 << axis));
    const kind = Math.max(Border.none, ...own.values());
    const edges = this.edgesBetweenPairs(v, axis, [...own.keys()]);
    if (edges.length === 0) {
      for (const p of this.search.nearest(point, side, MANY)) {
        for (const [q, border] of view.borders(p, side)) if (border === kind) edges.push([p, q]);
      }
    }
    let best: { edge?: Simplex; gap: number } = { gap: this.tolerance };
    for (const [p, q] of edges) {
      if ((view.sides.at(p) & view.sides.at(q)) !== this.sidesAcross(v, axis)) continue;
      const gap = distanceToSegment(view.place(p), view.place(q), point);
      if (gap <= best.gap) best = { edge: [p, q], gap };
    }
    return best.edge;
  }

  /**
   * The opposite border between the partners of the paired vertices before and after a vertex on its own, if it joins
   * them. Looking only there keeps the pairs in order, however close another border runs.
   */
  private edgesBetweenPairs(v: number, axis: number, ends: number[]): Simplex[] {
    if (ends.length !== 2) return [];
    const side = this.sideAcross(v, axis);
    const [start, finish] = ends.map((end) => {
      const chain = this.followBorder(v, end, side ^ (9 << axis), axis);
      return this.partners.of(chain[chain.length - 1], axis);
    });
    if (start < 0 || finish < 0) return [];
    return [...this.view.borders(start, side).keys()]
      .map((next) => this.followBorder(start, next, side, axis))
      .filter((chain) => chain.at(-1) === finish)
      .flatMap((chain) => chain.slice(1).map((w, n) => [chain[n], w]));
  }

  /** The vertices of a border, from one edge of it on to the first that is paired, as far as that is near. */
  private followBorder(from: number, to: number, side: number, axis: number): number[] {
    const chain = [from, to];
    for (let n = 1; n < MANY && this.partners.of(chain[n], axis) < 0; n++) {
      const onward = [...this.view.borders(chain[n], side).keys()].filter(
        (w) => w !== chain[n - 1],
      );
      if (onward.length !== 1) break;
      chain.push(onward[0]);
    }
    return chain;
  }

  private split([a, b]: Simplex, near: Float64Array, margin: number): number {
    const { view } = this;
    const [p, q] = [view.place(a), view.place(b)];
    const share = Math.max(margin, Math.min(1 - margin, shareNearest(p, q, near)));
    const t = view.editor.findEdge(a, b);
    return t < 0 ? -1 : this.splitter.splitEdge(t, a, b, between(p, q, share));
  }

  private insert(v: number, axis: number, nearEdge: number): number {
    const { view } = this;
    const point = this.across(v, axis);
    const face = this.search.faceAt(point, this.sideAcross(v, axis), axis);
    if (!face) return -1;
    const weights = view.weights(axis, face, point);
    const least = Math.min(...weights);
    const [far, p, q] = [0, 1, 2].map((k) => face[(weights.indexOf(least) + k) % 3]);
    if (least < (view.isBorder(p, q) ? ON_EDGE : nearEdge)) return this.split([p, q], point, 0);
    return this.splitter.splitFace(view.halfFace(p, q, far), point);
  }
}
