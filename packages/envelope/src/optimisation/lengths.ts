import {
  EDGE_ENDS,
  EDGE_STARTS,
  enlarged,
  MinHeap,
  squaredDistanceBetween,
} from '@tetkit/core/internal';
import {
  Collapser,
  Splitter,
  Turns,
  VertexKind,
  type CollapseFilter,
  type Editor,
  type Star,
} from '@tetkit/editing';
import { FILLER } from '../insertion/background.js';
import type { Job } from '../soup/job.js';
import { EDGE_LENGTHS } from './schedule.js';
import { SolidNeighbours } from './solid-neighbours.js';

const { long, short, squaredLeeway } = EDGE_LENGTHS;

/** The clock is read once in this many splits, since reading it costs about as much as one. */
const SPLITS_PER_TIME_CHECK = 1024;

/** The target edge length at each vertex, and the splits and collapses that follow it (Hu et al. 2018, section 3.2). */
export class Lengths {
  /** The square of the longest edge that a flip may make. */
  readonly maxSquaredLength: number;
  private readonly job: Job;
  private editor: Editor;
  private splitter: Splitter;
  private collapser: Collapser;
  private readonly collapseTurns = new Turns();
  private readonly solidNeighbours = new SolidNeighbours();
  /** The share of the user's length that each vertex asks for, and the length itself. */
  private shares = new Float64Array(0);
  private targets = new Float64Array(0);
  /** The vertices below this have a target. Those that other operations have added since do not. */
  private knownCount = 0;

  constructor(job: Job, editor: Editor) {
    this.job = job;
    this.editor = editor;
    this.splitter = new Splitter(editor);
    this.collapser = new Collapser(editor);
    this.maxSquaredLength = squaredLeeway * long * long * job.sizing.most * job.sizing.most;
    this.refresh();
  }

  /** Goes on with another editor of the same mesh. */
  editWith(editor: Editor): void {
    this.editor = editor;
    this.splitter = new Splitter(editor);
    this.collapser = new Collapser(editor);
  }

  /** Whether a collapse leaves all edges of the solids short enough, or about as long as they were. */
  readonly allowsCollapse: CollapseFilter = (star, target) => {
    const { data, length } = this.solidNeighbours.of(star, this.editor);
    for (let n = 0; n < length; n++) {
      const stretch = this.stretch(target, data[n]);
      if (!(stretch > squaredLeeway * long * long)) continue;
      if (stretch > EDGE_LENGTHS.squaredCreep * this.stretch(star.vertex, data[n])) return false;
    }
    return true;
  };

  /** Halves the target at the tets that are rated below a bar, down to a least length, and lets it recover elsewhere. */
  adapt(bar: number): void {
    const { mesh } = this.editor;
    this.refresh();
    const longest = this.longestEdgesOfBadTets(bar);
    for (let v = 0; v < longest.length; v++) {
      let factor: number = EDGE_LENGTHS.recovery;
      if (longest[v] >= 0) {
        const least = EDGE_LENGTHS.leastInTolerances * this.job.tolerances.at(mesh.points, v);
        const present = Math.min(
          this.targets[v],
          Math.sqrt(longest[v]) * EDGE_LENGTHS.aboveLongest,
        );
        factor = Math.max(least, present / 2) / this.targets[v];
      }
      const share = Math.min(1, this.shares[v] * factor);
      if (share !== this.shares[v] && mesh.vertexTets[v] >= 0) this.setShare(v, share);
    }
  }

  /** Splits long edges, longest first, until the mesh has so many tets. */
  split(maxTets: number): void {
    const { editor, splitter } = this;
    const { mesh } = editor;
    const queue = new MinHeap();
    const offer = (t: number): void => {
      const e = this.mostStretchedEdge(t);
      if (e >= 0) queue.push(t, -this.squaredLengthOf(t, e));
    };
    this.refresh();
    for (let t = 0; t < mesh.slots; t++) offer(t);

    let splits = 0;
    while (queue.size > 0 && editor.solidCount < maxTets) {
      if (splits % SPLITS_PER_TIME_CHECK === 0 && this.job.isLate()) return;
      const t = queue.pop();
      const e = this.mostStretchedEdge(t);
      const isAsQueued = e >= 0 && -this.squaredLengthOf(t, e) === queue.key;
      if (!isAsQueued) continue;
      const a = mesh.tets[4 * t + EDGE_STARTS[e]];
      const b = mesh.tets[4 * t + EDGE_ENDS[e]];
      const v = splitter.splitEdge(t, a, b);
      if (v < 0) continue;
      splits++;
      this.setShare(
        v,
        Math.min(1, EDGE_LENGTHS.inheritedShare * (this.shares[a] + this.shares[b])),
      );
      for (let n = 0; n < mesh.created.length; n++) offer(mesh.created.data[n]);
    }
  }

  /** Collapses short edges, edges at bad tets, and any in the filler, if the tets get better or stay above `goodEnough`. */
  collapse(goodEnough: number): void {
    const { editor, collapser } = this;
    const { mesh } = editor;
    const isWanted: CollapseFilter = (star, target) => {
      const hasReason =
        star.worst < goodEnough ||
        this.stretch(star.vertex, target) < short * short ||
        this.isInFiller(star);
      return hasReason && this.allowsCollapse(star, target);
    };
    for (let v = 0; v < mesh.vertexCount; v++) {
      if (mesh.vertexTets[v] < 0) continue;
      if (!this.collapseTurns.take(v, editor.changedAt[v], editor.clock)) continue;
      collapser.removeIfBetter(v, isWanted, goodEnough);
    }
  }

  private isInFiller({ vertex, link }: Star): boolean {
    const { constraints, mesh } = this.editor;
    return constraints.kinds[vertex] === VertexKind.inner && mesh.labels[link.data[3]] === FILLER;
  }

  private setShare(v: number, share: number): void {
    if (v >= this.shares.length) {
      this.shares = enlarged(this.shares, 2 * v + 16);
      this.targets = enlarged(this.targets, 2 * v + 16);
    }
    this.shares[v] = share;
    this.targets[v] = share * this.userLengthAt(v);
    this.knownCount = Math.max(this.knownCount, v + 1);
  }

  /** The sizing need only be defined in the shape's box, so a vertex of the filler takes it from the nearest point there. */
  private userLengthAt(v: number): number {
    const { sizing, box } = this.job;
    if (!sizing.at) return sizing.most;
    const { points } = this.editor.mesh;
    const clamped = (k: number): number =>
      Math.max(box[k], Math.min(box[k + 3], points[3 * v + k]));
    return sizing.at(clamped(0), clamped(1), clamped(2));
  }

  /** Brings the targets up to date with where the vertices now are, and gives new vertices one. */
  private refresh(): void {
    const { mesh } = this.editor;
    const { knownCount } = this;
    for (let v = 0; v < mesh.vertexCount; v++) {
      if (v >= knownCount) this.setShare(v, 1);
      else if (mesh.vertexTets[v] >= 0) this.setShare(v, this.shares[v]);
    }
  }

  /** An end that has no target counts as the other end does. */
  private targetOf(a: number, b: number): number {
    const { targets, knownCount } = this;
    if (a < knownCount) return b < knownCount ? (targets[a] + targets[b]) / 2 : targets[a];
    return b < knownCount ? targets[b] : this.job.sizing.most;
  }

  /** The square of an edge's length over its target. */
  private stretch(a: number, b: number): number {
    const target = this.targetOf(a, b);
    return squaredDistanceBetween(this.editor.mesh.points, a, b) / (target * target);
  }

  private squaredLengthOf(t: number, e: number): number {
    const { points, tets } = this.editor.mesh;
    return squaredDistanceBetween(points, tets[4 * t + EDGE_STARTS[e]], tets[4 * t + EDGE_ENDS[e]]);
  }

  /**
   * The edge of a solid tet that is most over its target, if it is long; or else -1. With a sizing it is the longest
   * of the long edges: splitting a shorter one first makes more long edges towards a fine region, without end.
   */
  private mostStretchedEdge(t: number): number {
    if (!this.editor.isSolid(t)) return -1;
    const { tets } = this.editor.mesh;
    let found = -1;
    let most = 0;
    for (let e = 0; e < 6; e++) {
      const stretch = this.stretch(tets[4 * t + EDGE_STARTS[e]], tets[4 * t + EDGE_ENDS[e]]);
      if (!(stretch > long * long)) continue;
      const urgency = this.job.sizing.at ? this.squaredLengthOf(t, e) : stretch;
      if (urgency > most) {
        found = e;
        most = urgency;
      }
    }
    return found;
  }

  /** For each vertex, the square of its longest edge in any solid tet that is rated below a bar; or -1 if it has no such tet. */
  private longestEdgesOfBadTets(bar: number): Float64Array {
    const { editor } = this;
    const { points, tets, slots, vertexCount } = editor.mesh;
    const longest = new Float64Array(vertexCount).fill(-1);
    for (let h = 0; h < 4 * slots; h++) {
      if (!(editor.ratings[h >> 2] < bar && editor.isSolid(h >> 2))) continue;
      const v = tets[h];
      for (let k = 1; k < 4; k++) {
        longest[v] = Math.max(longest[v], squaredDistanceBetween(points, v, tets[h ^ k]));
      }
    }
    return longest;
  }
}
