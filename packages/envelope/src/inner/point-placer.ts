import { orient } from '@tetkit/core';
import {
  EDGE_ENDS,
  EDGE_STARTS,
  seededRandom,
  squaredDistanceToTriangle,
} from '@tetkit/core/internal';
import { Mover, Splitter, VertexKind, type Editor } from '@tetkit/editing';
import type { Job } from '../soup/job.js';
import { INNER } from './schedule.js';

/** The result for a point that is in no material, or for which no edit was possible. */
export const NO_VERTEX = -1;

/** Finds or adds the vertices that stand for given points. */
export class PointPlacer {
  private readonly job: Job;
  private readonly editor: Editor;
  private readonly splitter: Splitter;
  private readonly mover: Mover;
  private readonly random = seededRandom(1);
  private readonly offset = new Float64Array(3);
  /** The point that each placed vertex stands for. */
  private readonly pointOf = new Map<number, Float64Array>();
  /** The vertex at which the next search starts. Points often come in order. */
  private recent: number;

  constructor(job: Job, editor: Editor) {
    this.job = job;
    this.editor = editor;
    this.splitter = new Splitter(editor);
    this.mover = new Mover(editor);
    this.recent = editor.mesh.vertexTets.findIndex((t) => t >= 0);
  }

  /** The vertex for a point within the hull, or {@link NO_VERTEX}. One that is within the tolerance of a wall is put on that wall. */
  place(point: Float64Array): number {
    const t = this.locate(point);
    const tolerance = this.job.tolerances.at(point, 0);
    const wall = this.nearestWall(t, point, INNER.onWall * tolerance);
    const v = wall < 0 ? this.placeInside(t, point) : this.placeOnWall(wall, point, tolerance);
    if (v === NO_VERTEX) return v;
    this.pointOf.set(v, point);
    this.recent = v;
    return v;
  }

  /** Walks to the tet that holds a point. Faces are tried in a random order, since a fixed one can go in circles. */
  private locate(point: Float64Array): number {
    const { mesh } = this.editor;
    const v = mesh.stageVertex(point[0], point[1], point[2]);
    const isExit = (h: number): boolean => {
      const [a, b, c] = this.cornersOf(h);
      return orient(mesh.points, a, b, c, v) > 0;
    };
    let t = mesh.vertexTets[this.recent];
    for (;;) {
      const first = Math.floor(4 * this.random());
      const faces = [0, 1, 2, 3].map((k) => 4 * t + (k ^ first));
      // A ghost's first face leads back into the hull.
      const exit = mesh.isSolid(t) ? faces.find(isExit) : 4 * t;
      if (exit === undefined) return t;
      t = mesh.opposite[exit] >> 2;
    }
  }

  /** The distance from a point to a triangle, an edge or a vertex. The vector to its nearest point is left in `offset`. */
  private distanceTo(point: Float64Array, [a, b = a, c = b]: number[]): number {
    const { points } = this.editor.mesh;
    return Math.sqrt(squaredDistanceToTriangle(points, 3 * a, 3 * b, 3 * c, point, 0, this.offset));
  }

  private cornersOf(h: number): number[] {
    return [0, 1, 2].map((k) => this.editor.mesh.faceVertex(h, k));
  }

  /** The half-face of a wall that is nearest to a point in tet `t`, within some reach; or -1. */
  private nearestWall(t: number, point: Float64Array, reach: number): number {
    const { mesh } = this.editor;
    const tets = new Set([t]);
    let nearest = -1;
    let least = reach;
    for (const next of tets) {
      for (let h = 4 * next; h < 4 * next + 4; h++) {
        const distance = this.distanceTo(point, this.cornersOf(h));
        if (distance > least || !mesh.isSolid(mesh.opposite[h] >> 2)) continue;
        tets.add(mesh.opposite[h] >> 2);
        if (mesh.tags[h] === 0) continue;
        nearest = h;
        least = distance;
      }
    }
    return nearest;
  }

  /** A vertex stands for one point only, unless two differ by rounding. */
  private isFreeFor(v: number, point: Float64Array): boolean {
    const taken = this.pointOf.get(v);
    return !taken || taken.every((x, k) => Math.abs(x - point[k]) <= this.job.snap);
  }

  private placeOnWall(wall: number, given: Float64Array, tolerance: number): number {
    const { splitter, offset } = this;
    const corners = this.cornersOf(wall);
    const nearestOn = (simplex: number[], from: Float64Array): Float64Array => {
      this.distanceTo(from, simplex);
      return from.map((x, k) => x + offset[k]);
    };
    const point = nearestOn(corners, given);
    const within = (simplices: number[][], reach: number): number[][] =>
      simplices
        .filter((simplex) => this.distanceTo(point, simplex) <= reach)
        .sort((one, other) => this.distanceTo(point, one) - this.distanceTo(point, other));
    const vertices = corners.filter((v) => this.isFreeFor(v, given)).map((v) => [v]);

    const [nearVertex] = within(vertices, INNER.takeover * tolerance);
    if (nearVertex) return nearVertex[0];
    const sides = corners.map((v, k) => [v, corners[(k + 1) % 3]]);
    for (const [a, b] of within(sides, INNER.takeover * tolerance)) {
      const v = splitter.splitEdge(wall >> 2, a, b, nearestOn([a, b], point));
      if (v >= 0) return v;
    }
    const v = splitter.splitFace(wall, point);
    return v >= 0 ? v : (within(vertices, tolerance)[0]?.[0] ?? NO_VERTEX);
  }

  /** Makes whichever edit at tet `t` leaves the best tets: moving a corner to the point, or splitting an edge, a face or the tet there. */
  private placeInside(t: number, point: Float64Array): number {
    const { editor, splitter, mover } = this;
    const { mesh, constraints } = editor;
    const corners = [...mesh.tets.subarray(4 * t, 4 * t + 4)];
    const same = corners.find((v) => this.distanceTo(point, [v]) <= this.job.snap);
    if (same !== undefined) return same;

    const reach = INNER.takeover * this.job.tolerances.least;
    const added = mesh.vertexCount;
    const edits = [
      ...corners
        .filter((v) => constraints.kinds[v] === VertexKind.inner && !this.pointOf.has(v))
        .map((v) => ({ v, propose: () => mover.propose(v, point) })),
      ...[0, 1, 2, 3, 4, 5]
        .map((e) => [corners[EDGE_STARTS[e]], corners[EDGE_ENDS[e]]])
        // Splitting a curve anywhere but on it would bend it.
        .filter(([a, b]) => !constraints.creaseOf(a, b) || this.distanceTo(point, [a, b]) <= reach)
        .map(([a, b]) => ({ v: added, propose: () => splitter.proposeEdge(t, a, b, point) })),
      ...corners.map((_, k) => ({
        v: added,
        propose: () => splitter.proposeFace(4 * t + k, point),
      })),
      { v: added, propose: () => splitter.proposeTet(t, point) },
    ];
    const ratings = edits.map(({ propose }) => {
      const proposal = propose();
      return proposal?.facesBefore.length === 0 ? proposal.rate() : 0;
    });
    const best = edits[ratings.indexOf(Math.max(...ratings))];
    return Math.max(...ratings) > 0 && best.propose()?.commit(0) ? best.v : NO_VERTEX;
  }
}
