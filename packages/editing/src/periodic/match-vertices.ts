import { VertexKind } from '../constraints/constraints.js';
import { Move } from '../operations/move.js';
import { Star } from '../star.js';
import { hasAxis } from './cell-sides.js';
import { PartnerFinder, type Way } from './partner-finder.js';
import type { Partners } from './partners.js';
import { between, distance, type SideView } from './side-view.js';

/** A vertex with the axes along which it is across from the first of its group, as bits. */
interface Member {
  vertex: number;
  shift: number;
}

/** Sliding is only to save a vertex, so it may leave no tet under this rating, unless one was worse before. */
const GOOD_RATING = 0.2;

/** Gives every vertex of a periodic cell's sides a partner that is exactly opposite: by moving the two together, or by adding one. */
export class VertexMatcher {
  private readonly view: SideView;
  private readonly partners: Partners;
  private readonly finder: PartnerFinder;
  private readonly star: Star;
  private readonly move: Move;

  constructor(view: SideView, partners: Partners, tolerance: number) {
    this.view = view;
    this.partners = partners;
    this.finder = new PartnerFinder(view, partners, tolerance);
    this.star = new Star(view.editor);
    this.move = new Move(this.star, true);
  }

  /** Goes from the vertices that are held most tightly to those that are free. One with empty space opposite it is left single. */
  run(): void {
    const { view, finder } = this;
    const { same, corner, alongBorder, newOnBorder, free, newNearby, newOpposite } = finder;
    const isOnBorder = (v: number): boolean => view.borders(v, ~0).size > 0;
    const corners = this.singles().filter((v) => finder.isCorner(v));
    for (const v of corners) this.pair(v, [same], 0);
    for (const v of corners) this.pair(v, [same, corner], 0);
    for (const v of corners) this.pairOnBorder(v, [same, corner]);

    const onBorders = this.singles().filter(isOnBorder);
    for (const v of onBorders) this.pair(v, [same], 0);
    for (const v of onBorders) this.pair(v, [alongBorder], GOOD_RATING);
    for (const v of onBorders) this.pairOnBorder(v, []);

    const inside = this.singles().filter((v) => !isOnBorder(v));
    for (const v of inside) this.pair(v, [same], 0);
    for (const v of inside) this.pair(v, [free], GOOD_RATING);
    for (const v of inside) this.pair(v, [newNearby], 0);

    // What is left lies on a border that the opposite side lacks, or that could not be moved.
    for (const v of this.singles()) this.pair(v, [same, newOpposite, newOnBorder], 0);
    // On an edge of the box, there may be solid opposite along one axis and not along the other.
    for (const v of this.singles()) this.pair(v, [same, newOpposite], 0, { mayLack: true });
  }

  private pairOnBorder(v: number, first: Way[]): void {
    const { alongBorder, newOnBorder } = this.finder;
    this.pair(v, [...first, alongBorder, newOnBorder], GOOD_RATING);
    this.pair(v, [...first, newOnBorder], 0);
    this.pair(v, [...first, alongBorder, newOnBorder], 0);
  }

  private axesOf(v: number): number[] {
    const sides = this.view.sidesAt(v);
    return this.view.sides.axes.filter((axis) => hasAxis(sides, axis));
  }

  private isSingle(v: number): boolean {
    return this.axesOf(v).some((axis) => this.partners.of(v, axis) < 0);
  }

  private singles(): number[] {
    const { editor, sides } = this.view;
    const found: number[] = [];
    for (let v = 0; v < editor.mesh.vertexCount; v++) {
      if (editor.mesh.vertexTets[v] >= 0 && sides.at(v) !== 0 && this.isSingle(v)) found.push(v);
    }
    return found;
  }

  /** Pairs a single vertex, by the first of some ways that finds each partner, unless that leaves tets under a rating. */
  private pair(v: number, ways: Way[], rating: number, { mayLack = false } = {}): void {
    const { editor, sides } = this.view;
    if (sides.axes.some((axis) => this.partners.of(v, axis) >= 0)) return;
    editor.beginTrial();
    const group = this.gather(v, ways, mayLack);
    editor.endTrial(group !== undefined && this.unite(group, rating));
  }

  /** A vertex and its partners, and theirs: two in all, four on an edge of the box, and eight at a corner. */
  private gather(v: number, ways: Way[], mayLack: boolean): Member[] | undefined {
    const group = [{ vertex: v, shift: 0 }];
    for (const { vertex, shift } of group) {
      for (const axis of this.axesOf(vertex)) {
        let partner = group.find((member) => member.shift === (shift ^ (1 << axis)))?.vertex ?? -1;
        if (partner < 0) {
          for (const way of ways) if (partner < 0) partner = way(vertex, axis);
          if (partner < 0 && mayLack) continue;
          if (partner < 0) return undefined;
          group.push({ vertex: partner, shift: shift ^ (1 << axis) });
        }
        this.partners.link(vertex, partner, axis, this.view.editor.journal);
      }
    }
    return group;
  }

  private shifted(point: Float64Array, shift: number): Float64Array {
    const { sides } = this.view;
    const result = point.slice();
    for (const axis of sides.axes) if (shift & (1 << axis)) sides.carryAcross(result, axis);
    return result;
  }

  /** Moves a group to the one place that leaves the best tets: that of a member that is held most tightly, or their mean. */
  private unite(group: Member[], wanted: number): boolean {
    const { view, star } = this;
    const holds = group.map(({ vertex }) => this.holdOn(vertex));
    const placeOf = ({ vertex, shift }: Member): Float64Array =>
      this.shifted(view.place(vertex), shift);
    const withMean = (places: Float64Array[]): Float64Array[] => [
      ...places,
      places.reduce((mean, place, n) => between(mean, place, 1 / (n + 1))),
    ];
    const before = Math.min(...group.map(({ vertex }) => star.gather(vertex).worst));
    const bound = Math.min(wanted, wanted > 0 ? before : 0) * (1 - 1e-9);
    const tightest = group.filter((_, n) => holds[n] === Math.max(...holds));
    const place =
      this.bestPlace(group, withMean(tightest.map(placeOf)), bound) ??
      (wanted > 0 ? undefined : this.bestPlace(group, withMean(group.map(placeOf)), 0));
    return place !== undefined && group.every((member) => this.put(member, place));
  }

  private holdOn(v: number): number {
    if (this.finder.isCorner(v)) return 2;
    return this.view.borders(v, ~0).size > 0 ? 1 : 0;
  }

  private bestPlace(
    group: Member[],
    places: Float64Array[],
    bound: number,
  ): Float64Array | undefined {
    let best: { place?: Float64Array; rating: number } = { rating: bound };
    for (const place of places) {
      const rating = Math.min(...group.map((member) => this.rate(member, place)));
      if (rating > best.rating) best = { place, rating };
    }
    return best.place;
  }

  private rate({ vertex, shift }: Member, place: Float64Array): number {
    const target = this.shifted(place, shift);
    const { worst } = this.star.gather(vertex);
    if (distance(target, this.view.place(vertex)) === 0) return worst;
    const isFrozen = this.view.editor.constraints.kinds[vertex] === VertexKind.frozen;
    if (isFrozen || this.finder.wouldOverlap(vertex, target)) return -Infinity;
    return this.move.to(target).rate();
  }

  private put({ vertex, shift }: Member, place: Float64Array): boolean {
    this.star.gather(vertex);
    return this.move.to(this.shifted(place, shift)).commit();
  }
}
