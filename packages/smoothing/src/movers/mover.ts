import { crossOf, dot3, enlarged, IntList } from '@tetkit/core/internal';
import { Star } from '../workpiece/star.js';
import { INNER, ON_CURVE, type Workpiece } from '../workpiece/workpiece.js';

/** Writes the step that a vertex should take, and returns false if there is none. The star is measured, and its freedom known. */
export interface Stepper {
  propose: (star: Star, step: Float64Array) => boolean;
}

/** A boundary face may not turn by more than about 70° at once, since no tet outside stops it from folding over. */
const LEAST_TURN_COSINE = 0.35;
const HALVINGS = 3;
const NO_FACES = /* @__PURE__ */ new IntList();

/** Writes the unit normals of some faces. */
export function wallNormals(
  points: Float64Array,
  walls: IntList,
  into: Float64Array,
): Float64Array {
  const out = into.length < walls.length ? new Float64Array(2 * walls.length) : into;
  for (let at = 0; at < walls.length; at += 4) {
    const length = crossOf(points, walls.data[at], walls.data[at + 1], walls.data[at + 2], out, at);
    for (let k = 0; k < 3; k++) out[at + k] /= length;
  }
  return out;
}

const turned = /* @__PURE__ */ new Float64Array(3);

/** Whether a triangle has turned too far from the normal at `normals[at]`. One that was flat cannot have. */
export function folds(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  normals: Float64Array,
  at: number,
): boolean {
  const length = crossOf(points, a, b, c, turned);
  return dot3(turned, 0, normals, at) < LEAST_TURN_COSINE * length;
}

/** Moves single vertices, as far as the tets stay good and the rules allow. */
export class Mover {
  readonly star: Star;
  /** Whether wall vertices are put back on the reference surface. If not, they only stay within the tolerance of it. */
  projects = true;
  /** Which vertices of walls may also move across them. */
  leaves: 'none' | 'curved' | 'all' = 'none';
  private readonly work: Workpiece;
  private readonly step = new Float64Array(3);
  private readonly home = new Float64Array(3);
  private readonly target = new Float64Array(3);
  /** Whether the guard has refused a place that was otherwise good. */
  private wasBarred = false;
  private ratings = new Float64Array(256);
  private normals: Float64Array = new Float64Array(64);

  constructor(work: Workpiece) {
    this.work = work;
    this.star = new Star(work);
  }

  /** Moves a vertex by a proposed step, or a part of it. The worst tet at it may not fall below both its rating and `floor`. */
  smooth(v: number, stepper: Stepper, floor: number): boolean {
    const { star, step, work } = this;
    if (
      work.kinds[v] > ON_CURVE ||
      work.mesh.vertexTets[v] < 0 ||
      (work.kinds[v] > INNER && work.guard.fixed)
    ) {
      return false;
    }
    if (star.gather(v).findFreedom() === 0) return false;
    if (
      star.freedom === 2 &&
      (this.leaves === 'all' || (this.leaves === 'curved' && !star.isFlat()))
    ) {
      star.freedom = 3;
    }
    const bound = Math.min(star.worst, floor);
    if (!stepper.propose(star.measure(), step)) return false;
    this.wasBarred = false;
    if (this.advance(step, bound)) return true;
    // On a coarse wall, a step in any direction but along a ridge may leave the tolerance.
    return (
      this.wasBarred &&
      this.projects &&
      star.freedom > 1 &&
      star.followRidge() &&
      stepper.propose(star, step) &&
      this.advance(step, bound)
    );
  }

  /** Takes the longest of a step and its halves that leaves all ratings at the gathered vertex above `bound`. */
  advance(step: Float64Array, bound: number): boolean {
    const { target, star, work } = this;
    const v = star.vertex;
    const kind = work.kinds[v];
    for (let halving = 0, share = 1; halving <= HALVINGS; halving++, share /= 2) {
      for (let k = 0; k < 3; k++) target[k] = work.mesh.points[3 * v + k] + share * step[k];
      if (
        kind > INNER &&
        this.projects &&
        star.freedom < 3 &&
        !work.guard.project(target, kind === ON_CURVE, share * Math.sqrt(dot3(step, 0, step, 0)))
      ) {
        continue;
      }
      if (this.place(target, bound)) return true;
    }
    return false;
  }

  /** Puts the gathered vertex at a point, if all ratings at it are then above `bound` and the guard agrees. */
  place(target: Float64Array, bound: number): boolean {
    const { star, work, home } = this;
    const { mesh, history } = work;
    const { points } = mesh;
    const { vertex: v, link, walls } = star;
    if (star.hasGhost) this.normals = wallNormals(points, walls, this.normals);
    for (let k = 0; k < 3; k++) {
      home[k] = points[3 * v + k];
      points[3 * v + k] = target[k];
    }
    const good = this.rate(bound);
    const allowed = good && (walls.length === 0 || this.keepsWalls());
    this.wasBarred ||= good && !allowed;
    for (let k = 0; k < 3; k++) points[3 * v + k] = home[k];
    if (!allowed) return false;
    work.clock++;
    work.touch(v);
    for (let k = 0; k < 3; k++) points[3 * v + k] = target[k];
    for (let at = 0; at < link.length; at += 4) {
      for (let k = 0; k < 3; k++) work.touch(link.data[at + k]);
      if (history.active) history.saveTet(link.data[at + 3]);
      work.quality[link.data[at + 3]] = this.ratings[at];
    }
    if (walls.length > 0) work.guard.commit(points, walls, walls);
    return true;
  }

  private rate(bound: number): boolean {
    const { work, star } = this;
    const { data, length } = star.link;
    if (this.ratings.length < length) this.ratings = enlarged(this.ratings, 2 * length);
    for (let at = 0; at < length; at += 4) {
      if (!((this.ratings[at] = work.rateTet(data[at + 3])) > bound)) return false;
    }
    return true;
  }

  private keepsWalls(): boolean {
    const {
      guard,
      mesh: { points },
      tangled,
    } = this.work;
    const { vertex, walls, along, hasGhost } = this.star;
    for (let at = 0; at < walls.length && hasGhost && !tangled; at += 4) {
      if (folds(points, vertex, walls.data[at + 1], walls.data[at + 2], this.normals, at)) {
        return false;
      }
    }
    for (let n = 0; n < along.length; n++) {
      if (!guard.admitsCrease(points, vertex, along.data[n])) return false;
    }
    // Where the old wall is folded, it has parts that no untangled one can cover.
    return guard.admits(points, this.star.worst < 0 ? NO_FACES : walls, walls);
  }
}
