import { Splitter } from '../operations/splitter.js';
import type { Partners } from './partners.js';
import { SideFlipper } from './side-flipper.js';
import { between, type SideView, type Simplex } from './side-view.js';

/** An edge is flipped only if the cotangents across it add up to less than minus this, so that ties are left alone. */
const DELAUNAY_MARGIN = 1e-6;

/** Sloan's queue may go round this many times for each edge in it. In theory the need grows with their number. */
const TURNS_PER_CROSSING = 50;

/** Gives two opposite sides, whose vertices are all paired, the same edges. */
export class EdgeMatcher {
  private readonly view: SideView;
  private readonly partners: Partners;
  private readonly axis: number;
  private readonly flipper: SideFlipper;
  private readonly splitter: Splitter;

  constructor(view: SideView, partners: Partners, axis: number) {
    this.view = view;
    this.partners = partners;
    this.axis = axis;
    this.flipper = new SideFlipper(view);
    this.splitter = new Splitter(view.editor);
  }

  /** An edge that has empty space opposite it is passed over. */
  run(): void {
    const [low, high] = [1 << this.axis, 8 << this.axis];
    this.copyEdges(high, low, true);
    this.copyEdges(low, high, true);
    this.makeDelaunay(low);
    this.copyEdges(low, high, false);
  }

  private across([a, b]: Simplex): Simplex {
    return [this.partners.of(a, this.axis), this.partners.of(b, this.axis)];
  }

  private edgesOf(side: number): Simplex[] {
    const { view } = this;
    const { mesh } = view.editor;
    const edges: Simplex[] = [];
    for (let v = 0; v < mesh.vertexCount; v++) {
      if (mesh.vertexTets[v] < 0 || !(view.sides.at(v) & side)) continue;
      for (const w of view.neighbours(v, side)) if (v < w) edges.push([v, w]);
    }
    return edges;
  }

  /** Lawson's flips, of the edges that the opposite side lacks. The others are as good as their mesher made them. */
  private makeDelaunay(side: number): void {
    const { view, axis } = this;
    const opposite = side ^ (9 << axis);
    const cotangent = (apex: number, a: number, b: number): number => {
      const [p, q, r] = [apex, a, b].map((v) => view.place(v));
      const dot = p.reduce((sum, x, k) => sum + (q[k] - x) * (r[k] - x), 0);
      return dot / Math.abs(view.turn(axis, apex, a, b));
    };
    const queue = this.edgesOf(side);
    for (const [a, b] of queue) {
      const apexes = view.apexes(a, b, side);
      if (apexes.length !== 2) continue;
      const [c, d] = apexes;
      if (!(cotangent(c, a, b) + cotangent(d, a, b) < -DELAUNAY_MARGIN)) continue;
      const [p, q] = this.across([a, b]);
      if (p >= 0 && view.apexes(p, q, opposite).length > 0) continue;
      if (this.flipper.flip(axis, a, b, c, d)) queue.push([a, c], [c, b], [b, d], [d, a]);
    }
  }

  private copyEdges(from: number, to: number, bordersOnly: boolean): void {
    const { view, partners, axis } = this;
    const queue = this.edgesOf(from).filter(([a, b]) => !bordersOnly || view.isBorder(a, b));
    for (const edge of queue) {
      // Only a paired end can be walked from, and only one from which the edge runs over solid.
      for (const [a, b] of [edge, edge.toReversed()]) {
        const crossing = partners.of(a, axis) < 0 ? undefined : this.crossingEdges([a, b], to);
        if (!crossing) continue;
        const border = crossing.find(([p, q]) => view.isBorder(p, q));
        if (!border) this.flipAway(this.across([a, b]), crossing, to);
        const middle = border && bordersOnly ? this.splitAtCrossing([a, b], border) : -1;
        if (middle >= 0) queue.push([a, middle], [middle, b]);
        break;
      }
    }
  }

  /**
   * The edges of a side that an edge of the opposite one crosses, up to the first border. There is nothing if it
   * starts over empty space, or if its second end has no partner.
   */
  private crossingEdges([a, b]: Simplex, side: number): Simplex[] | undefined {
    const { view, axis } = this;
    const [start, end] = this.across([a, b]);
    const fan = view.fan(start, side);
    if (fan.some((face) => face[1] === end || face[2] === end)) return [];
    const first = fan
      .map(([, p, q]) => (view.turn(axis, a, p, q) > 0 ? [p, q] : [q, p]))
      .find(([p, q]) => view.turn(axis, a, b, p) < 0 && view.turn(axis, a, b, q) > 0);
    if (!first) return undefined;
    const crossing: Simplex[] = [];
    let [right, left] = first;
    let behind = start;
    while (view.turn(axis, right, left, b) < 0) {
      crossing.push([right, left]);
      if (view.isBorder(right, left)) return crossing;
      const previous = behind;
      const ahead = view.apexes(right, left, side).find((v) => v !== previous);
      if (ahead === undefined) return undefined;
      if (ahead === end) return crossing;
      if (view.turn(axis, a, b, ahead) > 0) [behind, left] = [left, ahead];
      else [behind, right] = [right, ahead];
    }
    return undefined;
  }

  /** Flips the edges that cross a segment until none does (Sloan 1993). */
  private flipAway([a, b]: Simplex, queue: Simplex[], side: number): void {
    const { view, axis } = this;
    const mostTurns = TURNS_PER_CROSSING * queue.length;
    for (let turn = 0; turn < Math.min(queue.length, mostTurns); turn++) {
      const [p, q] = queue[turn];
      const [c, d] = view.apexes(p, q, side);
      if (!this.flipper.flip(axis, p, q, c, d)) queue.push([p, q]);
      else if (view.turn(axis, a, b, c) * view.turn(axis, a, b, d) < 0) queue.push([c, d]);
    }
  }

  /** Where a border crosses one of the opposite side, both get a vertex. Returns the one on the first, or -1. */
  private splitAtCrossing([a, b]: Simplex, [p, q]: Simplex): number {
    const { view, axis, splitter } = this;
    const [atA, atB] = [view.turn(axis, p, q, a), view.turn(axis, p, q, b)];
    const point = between(view.place(a), view.place(b), atA / (atA - atB));
    const own = splitter.splitEdge(view.editor.findEdge(a, b), a, b, point);
    view.sides.carryAcross(point, axis);
    const other = splitter.splitEdge(view.editor.findEdge(p, q), p, q, point);
    if (own < 0 || other < 0) return -1;
    this.partners.link(own, other, axis);
    return own;
  }
}
