import type { EditableMesh } from '@tetkit/core';
import {
  crossOf,
  distanceBetween,
  dot3,
  EDGE_ENDS,
  EDGE_STARTS,
  EdgeTable,
  IntList,
} from '@tetkit/core/internal';
import { Splitter, type Editor } from '@tetkit/editing';
import type { Job } from '../soup/job.js';
import { FILLER } from './background.js';
import type { Leeway } from './leeway.js';
import { thicknessOf, twiceAreaOf } from './tet-geometry.js';

/** A solid tet is given up only if it is under this many tolerances thick, so that no part of a thin wall is lost. */
const EXPENDABLE = 0.25;
/** Solids that meet along a crease of the input touch on purpose, unless a wedge there has a cosine above this, 30°, and would spoil the tets. */
const NARROW_COSINE = 0.866;
/** Or unless the edge is shorter than this many times `epsilon`, and so is an accident of cutting. */
const SHORT_EDGE = 4;
/** Blunting cuts a wedge at the first of these distances from its edge, in tolerances, that the envelope allows. Less needs smaller tets. */
const BLUNTING_DEPTHS = [0.5, 0.15, 0.04];
/** A wedge that stays this many tolerances from its edge needs no test. The edge is on a wall, and walls have used at most 0.8 so far. */
const HARMLESS_DEPTH = 0.16;
/** At most this many wedges are blunted for each edge that was pinched at first, since blunting one can pinch another edge. */
const BLUNTINGS_PER_EDGE = 8;

/** The tets round an edge from one wall to the next: all solid, or all filler. */
interface Wedge {
  tets: number[];
  /** Their vertices off the edge, in order. The first and last are on the walls. */
  apexes: number[];
  /** The label of the tet before the first. */
  beside: number;
}

/** The two ends of each edge at which the boundary of the solids has more than two faces. */
export function findPinchedEdges(mesh: EditableMesh): number[] {
  const { labels, opposite } = mesh;
  const edges = new EdgeTable(16);
  const counts: number[] = [];
  const ends: number[] = [];
  for (let h = 0; h < 4 * mesh.slots; h++) {
    const isBoundary =
      labels[h >> 2] > FILLER && mesh.isSolid(h >> 2) && labels[opposite[h] >> 2] <= FILLER;
    for (let k = 0; k < 3 && isBoundary; k++) {
      const a = mesh.faceVertex(h, k);
      const b = mesh.faceVertex(h, (k + 1) % 3);
      const edge = edges.add(a, b);
      counts[edge] = (counts[edge] ?? 0) + 1;
      if (counts[edge] === 3) ends.push(a, b);
    }
  }
  return ends;
}

/**
 * Round a pinched edge, solid and empty wedges take turns. Giving one wedge the label of its neighbours joins those,
 * and so mends the edge. A tet that has been filled is never emptied again, so this ends.
 */
class Unpincher {
  private readonly job: Job;
  private readonly editor: Editor;
  private readonly leeway: Leeway;
  private readonly splitter: Splitter;
  private readonly filled = new Set<number>();
  private readonly faces = new IntList();
  private readonly apexes = new IntList();
  private readonly normals = new Float64Array(6);
  private readonly point = new Float64Array(3);

  constructor(job: Job, editor: Editor, leeway: Leeway) {
    this.job = job;
    this.editor = editor;
    this.leeway = leeway;
    this.splitter = new Splitter(editor);
  }

  /** Relabels the best wedge that the envelope allows, and adds the edges that this pinches to a list. Returns whether the edge needs no more. */
  mend(a: number, b: number, queue: number[]): boolean {
    const wedges = this.wedgesAt(a, b);
    if (wedges.length <= 2) return true;
    const choices = wedges
      .filter((wedge) => this.mayRelabel(a, wedge))
      .map((wedge) => ({ wedge, pinched: this.pinchedAfter(wedge), area: this.areaAdded(wedge) }))
      .sort((one, other) => one.pinched.length - other.pinched.length || one.area - other.area);
    if (choices.length === 0) return false;
    const { wedge, pinched } = choices[0];
    for (const t of wedge.tets) {
      this.editor.mesh.labels[t] = wedge.beside;
      if (wedge.beside !== FILLER) this.filled.add(t);
    }
    queue.push(...pinched);
    return true;
  }

  /** Cuts off the tip of the narrowest wedge, so that the tip lies in the envelope. Returns whether the edge is one to do that for. */
  blunt(a: number, b: number, depth: number): boolean {
    const { editor, point } = this;
    const { mesh } = editor;
    const tolerance = this.toleranceAt(a);
    const length = distanceBetween(mesh.points, a, b);
    const wedges = this.wedgesAt(a, b).filter(({ tets }) => !tets.some((t) => this.filled.has(t)));
    const cosines = wedges.map((wedge) => this.cosineOf(a, b, wedge));
    if (wedges.length === 0) return false;
    const greatest = Math.max(...cosines);
    const isWideAndLong = greatest < NARROW_COSINE && length > SHORT_EDGE * this.job.epsilon;
    if (isWideAndLong && this.leeway.isOnCrease(mesh, a, b)) return false;

    for (const apex of wedges[Math.max(0, cosines.indexOf(greatest))].apexes) {
      const share = (depth * tolerance) / distanceBetween(mesh.points, a, apex);
      if (share >= 1) continue;
      for (let k = 0; k < 3; k++) {
        const start = mesh.points[3 * a + k];
        point[k] = start + Math.min(share, 0.5) * (mesh.points[3 * apex + k] - start);
      }
      this.splitter.splitEdge(editor.findEdge(a, apex), a, apex, point);
    }
    return true;
  }

  private toleranceAt(v: number): number {
    return this.job.tolerances.at(this.editor.mesh.points, v);
  }

  /** The wedges round an edge; none if it is on no wall, or is gone. */
  private wedgesAt(a: number, b: number): Wedge[] {
    const { editor, faces, apexes } = this;
    const { labels } = editor.mesh;
    const start = editor.findEdge(a, b);
    if (start < 0) return [];
    editor.mesh.ring(start, a, b, faces, apexes);
    const count = faces.length;
    const tetAt = (n: number): number => faces.data[n % count] >> 2;
    const isSolidAt = (n: number): boolean => labels[tetAt(n)] > FILLER;
    const wedges: Wedge[] = [];
    for (let first = 1; first <= count; first++) {
      if (isSolidAt(first) === isSolidAt(first - 1)) continue;
      const wedge: Wedge = {
        tets: [],
        apexes: [apexes.data[first % count]],
        beside: labels[tetAt(first - 1)],
      };
      for (let n = first; isSolidAt(n) === isSolidAt(first); n++) {
        wedge.tets.push(tetAt(n));
        wedge.apexes.push(apexes.data[(n + 1) % count]);
      }
      wedges.push(wedge);
    }
    return wedges;
  }

  private cosineOf(a: number, b: number, { apexes }: Wedge): number {
    const { normals } = this;
    const { points } = this.editor.mesh;
    const first = crossOf(points, a, b, apexes[0], normals, 0);
    const last = crossOf(points, a, b, apexes[apexes.length - 1], normals, 3);
    return first * last > 0 ? dot3(normals, 0, normals, 3) / (first * last) : 1;
  }

  /** The half-faces between a wedge and the tets outside it. */
  private skinOf({ tets }: Wedge): number[] {
    const { opposite } = this.editor.mesh;
    return tets
      .flatMap((t) => [4 * t, 4 * t + 1, 4 * t + 2, 4 * t + 3])
      .filter((h) => !tets.includes(opposite[h] >> 2));
  }

  /** Whether a half-face of a wedge's skin is a wall once the wedge is relabelled. */
  private becomesWall(h: number, { beside }: Wedge): boolean {
    const { labels, opposite } = this.editor.mesh;
    return labels[opposite[h] >> 2] !== beside;
  }

  /** `a` is the end of the wedge's edge at which it may have been blunted. */
  private mayRelabel(a: number, wedge: Wedge): boolean {
    const { editor, leeway } = this;
    const { mesh } = editor;
    const isKept = (t: number): boolean =>
      this.filled.has(t) ||
      thicknessOf(editor, t) > EXPENDABLE * this.toleranceAt(mesh.tets[4 * t]);
    if (wedge.beside === FILLER && wedge.tets.some(isKept)) return false;
    const harmless = HARMLESS_DEPTH * this.toleranceAt(a);
    if (wedge.apexes.every((apex) => distanceBetween(mesh.points, a, apex) < harmless)) return true;
    return this.skinOf(wedge).every((h) => !this.becomesWall(h, wedge) || leeway.admits(mesh, h));
  }

  private areaAdded(wedge: Wedge): number {
    let sum = 0;
    for (const h of this.skinOf(wedge)) {
      sum += (this.becomesWall(h, wedge) ? 1 : -1) * twiceAreaOf(this.editor, h);
    }
    return sum;
  }

  /** The two ends of each edge of a wedge's tets that would be pinched if the wedge were relabelled. */
  private pinchedAfter({ tets, beside }: Wedge): number[] {
    const { mesh } = this.editor;
    const before = tets.map((t) => mesh.labels[t]);
    const ends: number[] = [];
    for (const t of tets) mesh.labels[t] = beside;
    for (const t of tets) {
      for (let e = 0; e < 6; e++) {
        const a = mesh.tets[4 * t + EDGE_STARTS[e]];
        const b = mesh.tets[4 * t + EDGE_ENDS[e]];
        if (this.isPinched(t, a, b)) ends.push(a, b);
      }
    }
    for (const [n, t] of tets.entries()) mesh.labels[t] = before[n];
    return ends;
  }

  private isPinched(t: number, a: number, b: number): boolean {
    const { faces } = this;
    const { mesh } = this.editor;
    const { labels, opposite } = mesh;
    mesh.ring(t, a, b, faces, this.apexes);
    let walls = 0;
    for (let n = 0; n < faces.length; n++) {
      const isSolid = labels[faces.data[n] >> 2] > FILLER;
      if (isSolid !== labels[opposite[faces.data[n]] >> 2] > FILLER) walls++;
    }
    return walls > 2;
  }
}

/** Leaves the boundary with two faces at every edge, but where solids touch at wide angles along a crease of the input. */
export function mendPinchedEdges(job: Job, editor: Editor, leeway: Leeway): void {
  const queue = findPinchedEdges(editor.mesh);
  const unpincher = new Unpincher(job, editor, leeway);
  let bluntingsLeft = (BLUNTINGS_PER_EDGE * queue.length) / 2;
  for (let at = 0; at < queue.length; at += 2) {
    const a = queue[at];
    const b = queue[at + 1];
    if (unpincher.mend(a, b, queue)) continue;
    for (const depth of BLUNTING_DEPTHS) {
      if (bluntingsLeft === 0 || !unpincher.blunt(a, b, depth)) break;
      bluntingsLeft--;
      if (unpincher.mend(a, b, queue)) break;
    }
  }
}
