import { circumcentre, crossOf, squaredDistanceBetween } from '@tetkit/core/internal';
import { INNER, soften, type Workpiece } from '@tetkit/smoothing/internal';
import { FeatureStrength } from '@tetkit/surface';
import { EDGE_ENDS, EDGE_STARTS } from '../operations/edit.js';
import { insertShortEdge } from '../operations/insertions.js';
import type { Toolbox } from './toolbox.js';
import { Trial } from './trial.js';

type Move =
  | 'tidy'
  | 'collapse'
  | 'collapseBack'
  | 'split'
  | 'carve'
  | 'flip'
  | 'removeVertex'
  | 'removeFace'
  | 'shortEdge';

const both = (edge: number): [Move, number][] => [
  ['collapse', edge],
  ['collapseBack', edge],
];
const each = (move: Move, ...choices: number[]): [Move, number][] =>
  choices.map((choice) => [move, choice]);

/** What to try, in the order of gains for the effort. Edges are counted from the shortest. */
const MOVES = /* @__PURE__ */ [
  ...each('tidy', 0),
  ...both(0),
  ...each('split', 5),
  ...each('carve', 0, 1),
  ...each('flip', 5, 4),
  ...both(1),
  ...each('carve', 2, 3),
  ...each('flip', 3),
  ...both(2),
  ...each('split', 4, 3),
  ...each('flip', 2, 1, 0),
  ...both(3),
  ...each('removeVertex', 0, 1, 2, 3),
  ...each('removeFace', 0, 1, 2, 3),
  ...each('split', 2),
  ...each('shortEdge', 0),
];
/** The same for when tets are scarce: the longest edge is split late. */
const THRIFTY_MOVES = /* @__PURE__ */ [
  ...MOVES.slice(0, 3),
  ...MOVES.slice(4, 15),
  MOVES[3],
  ...MOVES.slice(15),
];

const FIRST_MOVES = /* @__PURE__ */ [
  ...each('split', 5, 4, 3, 2),
  ...both(0),
  ...both(1),
  ...each('flip', 5, 4, 3),
  ...each('carve', 0),
];
const SECOND_MOVES = /* @__PURE__ */ [
  ...each('split', 5, 4),
  ...both(0),
  ...each('flip', 5, 4),
  ...each('carve', 0),
];

/** An operation may leave tets at this share of the rating to beat; an insertion, which has more choice, at that. */
const SETBACK = 0.2;
const INSERTION_SETBACK = 0.4;

/** Runs trials of every kind on one tet, until one gains. */
export class Rescuer {
  readonly trial: Trial;
  /** Above this number of tets, they are scarce. */
  thriftAbove = Infinity;
  /** Edges whose square is below this are not split. */
  minSquaredLength = 0;
  /** Below this rating a tet is worth a true crease, or a dent in a flat wall, within the tolerance. */
  desperate = 0;
  /** A tet whose middling edges are longer than this can be helped by splitting, and is never that desperate. */
  desperateLength = Infinity;
  private readonly tools: Toolbox;
  private readonly work: Workpiece;
  private readonly corners = new Int32Array(4);
  private readonly order = new Int32Array(6);
  private readonly lengths = new Float64Array(6);
  private readonly site = new Float64Array(3);
  private readonly normals = new Float64Array(6);

  constructor(tools: Toolbox) {
    this.tools = tools;
    this.work = tools.work;
    this.trial = new Trial(tools);
  }

  /** @param deeply - Whether to try pairs of operations too. */
  rescue(t: number, deeply = false): boolean {
    const { work } = this;
    const { mover } = this.tools;
    if (this.tryAll(t, 0)) return true;
    const desperate =
      work.quality[t] < this.desperate &&
      this.lengths[this.order[2]] < this.desperateLength * this.desperateLength;
    const held =
      !work.guard.fixed &&
      work.mesh.labels[t] !== work.filler &&
      this.corners.some((v) => work.kinds[v] !== INNER);
    const strength = !held ? 0 : desperate ? FeatureStrength.soft : FeatureStrength.faint;
    mover.leaves = desperate ? 'all' : 'curved';
    const gained =
      (held && this.tryAll(t, strength)) ||
      (deeply &&
        FIRST_MOVES.some((first) =>
          SECOND_MOVES.some((second) => this.tryPair(t, strength, first, second)),
        ));
    mover.leaves = 'none';
    return gained;
  }

  /** @param strength - Creases at the tet are given up if they are no stronger. */
  private load(t: number, strength: number): void {
    const { corners, lengths, order } = this;
    const { tets, points } = this.work.mesh;
    for (let k = 0; k < 4; k++) corners[k] = tets[4 * t + k];
    for (let e = 0; e < 6; e++) {
      let place = e;
      lengths[e] = squaredDistanceBetween(points, corners[EDGE_STARTS[e]], corners[EDGE_ENDS[e]]);
      for (; place > 0 && lengths[order[place - 1]] > lengths[e]; place--) {
        order[place] = order[place - 1];
      }
      order[place] = e;
    }
    for (let k = 0; k < 4 && strength > 0; k++) soften(this.tools.mover.star, corners[k], strength);
  }

  private tryAll(t: number, strength: number): boolean {
    return (this.work.solids > this.thriftAbove ? THRIFTY_MOVES : MOVES).some(([move, choice]) =>
      this.trial.run(t, () => (this.load(t, strength), this.make(move, choice, t))),
    );
  }

  /** The second operation is on the worst tet that the first leaves. */
  private tryPair(
    t: number,
    strength: number,
    first: [Move, number],
    second: [Move, number],
  ): boolean {
    return this.trial.run(t, () => {
      this.load(t, strength);
      const next = this.make(first[0], first[1], t) ? this.trial.settle() : -1;
      return next >= 0 && (this.load(next, strength), this.make(second[0], second[1], next));
    });
  }

  private make(move: Move, choice: number, t: number): boolean {
    const { work, corners } = this;
    const { flipper, splitter, collapser, carver, allowsCollapse, maxTets } = this.tools;
    const rating = work.quality[t];
    const bound = rating > 0 ? SETBACK * rating : rating;
    const edge = this.order[choice];
    const a = corners[EDGE_STARTS[edge]];
    const b = corners[EDGE_ENDS[edge]];
    const mayGrow =
      work.solids < maxTets &&
      this.lengths[this.order[move === 'split' ? choice : 5]] > this.minSquaredLength;
    switch (move) {
      case 'tidy':
        return true;
      case 'collapse':
        return this.note(collapser.remove(a, bound, (c) => c === b && allowsCollapse(c)));
      case 'collapseBack':
        return this.note(collapser.remove(b, bound, (c) => c === a && allowsCollapse(c)));
      case 'removeVertex':
        return this.note(collapser.remove(corners[choice], bound, allowsCollapse));
      case 'flip':
        return flipper.removeEdge(t, a, b, bound);
      case 'removeFace':
        return flipper.removeFace(4 * t + choice, bound);
      case 'split':
        return (
          mayGrow && this.note(splitter.splitEdge(t, a, b, undefined, Math.min(0, 2 * rating)))
        );
      case 'shortEdge':
        return mayGrow && insertShortEdge(work, splitter, t, this.trial.core);
      case 'carve':
        return (
          !work.tangled &&
          this.lengths[this.order[5]] > this.minSquaredLength &&
          this.findSite(choice) &&
          this.note(carver.insert(t, this.site, INSERTION_SETBACK * rating))
        );
    }
  }

  private note(v: number): boolean {
    if (v >= 0) this.trial.core.push(v);
    return v >= 0;
  }

  /** Places for a new vertex: the tet's centroid, its circumcentre, and one on each side of its widest face. */
  private findSite(choice: number): boolean {
    const { site, corners, lengths, normals } = this;
    const { points } = this.work.mesh;
    const size = Math.sqrt(lengths.reduce((a, b) => a + b) / 6);
    if (choice === 1) {
      const radius = circumcentre(points, corners[0], corners[1], corners[2], corners[3], site);
      for (let k = 0; k < 3; k++) site[k] += points[3 * corners[0] + k];
      return radius < 8 * size;
    }
    let widest = 0;
    for (let face = 0; face < 4 && choice > 1; face++) {
      const area = crossOf(
        points,
        corners[face ^ 1],
        corners[face ^ 2],
        corners[face ^ 3],
        normals,
        3,
      );
      if (area > widest) normals.copyWithin(0, 3);
      widest = Math.max(widest, area);
    }
    for (let k = 0; k < 3; k++) {
      site[k] =
        (points[3 * corners[0] + k] +
          points[3 * corners[1] + k] +
          points[3 * corners[2] + k] +
          points[3 * corners[3] + k]) /
        4;
      if (choice > 1) site[k] += ((choice === 2 ? 0.5 : -0.5) * size * normals[k]) / widest;
    }
    return site.every(Number.isFinite);
  }
}
