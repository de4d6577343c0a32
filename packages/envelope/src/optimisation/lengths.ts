import { enlarged, MinHeap, squaredDistanceBetween } from '@tetkit/core/internal';
import { EDGE_ENDS, EDGE_STARTS, Stamps, type Toolbox } from '@tetkit/remesh/internal';
import { INNER } from '@tetkit/smoothing/internal';
import type { Job } from '../soup/job.js';
import { LONG, SHORT } from '../soup/simplify-soup.js';

/** The target edge length at each vertex, and the splits and collapses that follow it (Hu et al. 2018, section 3.2). */
export class Lengths {
  private readonly job: Job;
  private readonly tools: Toolbox;
  /** The share of the user's length that each vertex asks for, and the length itself. */
  private shares = new Float64Array(0);
  private targets = new Float64Array(0);
  private readonly tried = new Stamps();
  private known = 0;

  constructor(job: Job, tools: Toolbox) {
    this.job = job;
    this.tools = tools;
    tools.allowsCollapse = (b) => this.makesNoLongEdge(b);
    tools.flipper.maxSquaredLength = 1.2 * LONG * LONG * job.sizing.most * job.sizing.most;
    this.refresh();
  }

  private set(v: number, share: number): void {
    const { sizing, box } = this.job;
    const { points } = this.tools.work.mesh;
    if (v >= this.shares.length) {
      [this.shares, this.targets] = [
        enlarged(this.shares, 2 * v + 16),
        enlarged(this.targets, 2 * v + 16),
      ];
    }
    const within = (k: number): number => Math.max(box[k], Math.min(box[k + 3], points[3 * v + k]));
    this.shares[v] = share;
    this.targets[v] =
      share * (sizing.at ? sizing.at(within(0), within(1), within(2)) : sizing.most);
    this.known = Math.max(this.known, v + 1);
  }

  private refresh(): void {
    for (let v = 0, known = this.known; v < this.tools.work.mesh.vertexCount; v++) {
      if (v >= known || this.tools.work.mesh.vertexTets[v] >= 0) {
        this.set(v, v < known ? this.shares[v] : 1);
      }
    }
  }

  /** The square of an edge's length over its target. Vertices that others have added count as their neighbour does. */
  private stretch(a: number, b: number): number {
    const { targets, known } = this;
    const target =
      a < known && b < known
        ? (targets[a] + targets[b]) / 2
        : a < known
          ? targets[a]
          : b < known
            ? targets[b]
            : this.job.sizing.most;
    return squaredDistanceBetween(this.tools.work.mesh.points, a, b) / (target * target);
  }

  private makesNoLongEdge(b: number): boolean {
    const {
      work,
      collapser: { star },
    } = this.tools;
    const { data, length } = star.link;
    for (let at = 0; at < length; at += 4) {
      if (work.mesh.labels[data[at + 3]] <= work.filler) continue;
      for (let k = 0; k < 3; k++) {
        const stretch = this.stretch(b, data[at + k]);
        if (
          stretch > 1.2 * LONG * LONG &&
          stretch > 1.05 * this.stretch(star.vertex, data[at + k])
        ) {
          return false;
        }
      }
    }
    return true;
  }

  /** Halves the target at the tets that are rated below a bar, down to a least length, and lets it recover elsewhere. */
  adapt(bar: number, least: number): void {
    const { work } = this.tools;
    const { mesh } = work;
    const bad = new Uint8Array(mesh.vertexCount);
    const longest = new Float64Array(mesh.vertexCount);
    this.refresh();
    for (let h = 0; h < 4 * mesh.slots; h++) {
      if (!(work.quality[h >> 2] < bar && work.isSolid(h >> 2))) continue;
      bad[mesh.tets[h]] = 1;
      for (let k = 1; k < 4; k++) {
        longest[mesh.tets[h]] = Math.max(
          longest[mesh.tets[h]],
          squaredDistanceBetween(mesh.points, mesh.tets[h], mesh.tets[h ^ k]),
        );
      }
    }
    bad.forEach((isBad, v) => {
      const wanted = Math.max(least, Math.min(this.targets[v], Math.sqrt(longest[v]) * 1.2) / 2);
      const share = Math.min(1, this.shares[v] * (isBad ? wanted / this.targets[v] : 1.2));
      if (share === this.shares[v] || mesh.vertexTets[v] < 0) return;
      this.set(v, share);
    });
  }

  /** Splits long edges, longest first, and returns how many. */
  split(maxTets: number): number {
    const { work, splitter } = this.tools;
    const { mesh } = work;
    const queue = new MinHeap();
    const longestOf = (t: number): number => {
      let longest = -1;
      for (let e = 0, most = LONG * LONG; e < 6; e++) {
        const stretch = this.stretch(
          mesh.tets[4 * t + EDGE_STARTS[e]],
          mesh.tets[4 * t + EDGE_ENDS[e]],
        );
        if (stretch > most) {
          longest = e;
          most = stretch;
        }
      }
      return longest;
    };
    const keyOf = (t: number, e: number): number =>
      -squaredDistanceBetween(
        mesh.points,
        mesh.tets[4 * t + EDGE_STARTS[e]],
        mesh.tets[4 * t + EDGE_ENDS[e]],
      );
    const offer = (t: number): void => {
      const e = work.isSolid(t) ? longestOf(t) : -1;
      if (e >= 0) queue.push(t, keyOf(t, e));
    };
    this.refresh();
    for (let t = 0; t < mesh.slots; t++) offer(t);
    let splits = 0;
    while (
      queue.size > 0 &&
      work.solids < maxTets &&
      !((splits & 1023) === 0 && this.job.isLate())
    ) {
      const t = queue.pop();
      const e = work.isSolid(t) ? longestOf(t) : -1;
      if (e < 0 || keyOf(t, e) !== queue.key) continue;
      const a = mesh.tets[4 * t + EDGE_STARTS[e]];
      const b = mesh.tets[4 * t + EDGE_ENDS[e]];
      const v = splitter.splitEdge(t, a, b);
      if (v < 0) continue;
      splits++;
      // Leaning to the larger share keeps refinement local, and ends it.
      this.set(v, Math.min(1, 0.55 * (this.shares[a] + this.shares[b])));
      for (let n = 0; n < mesh.created.length; n++) offer(mesh.created.data[n]);
    }
    return splits;
  }

  /** Collapses short edges, and any in the filler, if the tets stay as good as they were or as `floor`. Returns how many. */
  collapse(floor: number): number {
    const { work, collapser } = this.tools;
    const { mesh } = work;
    const { star } = collapser;
    const suits = (b: number): boolean =>
      (star.worst < floor ||
        this.stretch(star.vertex, b) < SHORT * SHORT ||
        (work.kinds[star.vertex] === INNER && mesh.labels[star.link.data[3]] === work.filler)) &&
      this.makesNoLongEdge(b);
    let collapses = 0;
    for (let v = 0; v < mesh.vertexCount; v++) {
      if (
        mesh.vertexTets[v] >= 0 &&
        this.tried.takeTurn(v, work.changedAt[v], work.clock) &&
        collapser.remove(v, undefined, suits, floor) >= 0
      ) {
        collapses++;
      }
    }
    return collapses;
  }
}
