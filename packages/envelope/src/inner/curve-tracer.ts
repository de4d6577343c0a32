import { distanceBetween, dot3, IntList, squaredDistanceBetween } from '@tetkit/core/internal';
import { Splitter, Star, type Editor } from '@tetkit/editing';
import { EdgeTracer } from '../insertion/edge-tracer.js';
import type { Job } from '../soup/job.js';
import { INNER } from './schedule.js';

/** Where a side of a wall's triangle comes nearest to the segment that is being traced. */
interface Crossing {
  p: number;
  q: number;
  /** How far that is from `p` towards `q`, from 0 to 1. */
  share: number;
  distance: number;
}

/**
 * Makes a segment a chain of edges of a curve. Where a wall is within the tolerance, the chain runs in that wall,
 * since a chain beside it would need flat tets. Elsewhere it runs straight through the tets.
 */
export class CurveTracer {
  private readonly job: Job;
  private readonly editor: Editor;
  private readonly star: Star;
  private readonly splitter: Splitter;
  private readonly throughTets: EdgeTracer;
  private readonly ringFaces = new IntList();
  private readonly ringApexes = new IntList();

  constructor(job: Job, editor: Editor) {
    this.job = job;
    this.editor = editor;
    this.star = new Star(editor);
    this.splitter = new Splitter(editor);
    this.throughTets = new EdgeTracer(editor, 2 * INNER.tracing * job.tolerances.least);
  }

  /** Walks from vertex `a` to `b`. The edges that are in a material become part of a curve. */
  trace(a: number, b: number, curve: number): void {
    for (let v = a; v !== b;) {
      const inWall = this.advanceInWall(v, a, b);
      const next = inWall >= 0 ? inWall : this.throughTets.advance(v, a, b);
      if (next < 0 || !this.isNearer(next, v, b)) return;
      if (this.isInMaterial(v, next)) this.editor.constraints.setCurve(v, next, curve);
      v = next;
    }
  }

  private isNearer(v: number, than: number, to: number): boolean {
    const { points } = this.editor.mesh;
    return squaredDistanceBetween(points, v, to) < squaredDistanceBetween(points, than, to);
  }

  private isInMaterial(a: number, b: number): boolean {
    const { editor, ringFaces } = this;
    editor.mesh.ring(editor.findEdge(a, b), a, b, ringFaces, this.ringApexes);
    return ringFaces.data.subarray(0, ringFaces.length).some((h) => editor.isSolid(h >> 2));
  }

  /** The next vertex after `v` in its walls, which is added if need be; or -1 if the segment leaves them. */
  private advanceInWall(v: number, a: number, b: number): number {
    const { editor, splitter } = this;
    const { data, length } = this.star.gather(v).walls;
    if (length === 0) return -1;
    const tolerance = this.job.tolerances.at(editor.mesh.points, v);
    const crossings: Crossing[] = [];
    for (let at = 0; at < length; at += 4) {
      if (data[at + 1] === b || data[at + 2] === b) return b;
      const crossing = this.crossingOf(data[at + 1], data[at + 2], v, a, b);
      if (crossing && crossing.distance <= INNER.onWall * tolerance) crossings.push(crossing);
    }

    for (const { p, q, share } of crossings.sort((one, other) => one.distance - other.distance)) {
      const { points } = editor.mesh;
      const end = share < 0.5 ? p : q;
      const gap = Math.min(share, 1 - share) * distanceBetween(points, p, q);
      const mayUseEnd = this.isNearer(end, v, b);
      if (mayUseEnd && gap <= INNER.tracing * tolerance) return end;
      const point = points
        .slice(3 * p, 3 * p + 3)
        .map((x, k) => x + share * (points[3 * q + k] - x));
      const added = splitter.splitEdge(editor.findEdge(p, q), p, q, point);
      if (added >= 0) return added;
      if (mayUseEnd && gap <= tolerance) return end;
    }
    return -1;
  }

  /** Where the side from `p` to `q` comes nearest to the line from `a` to `b`, if that is on the way from `v` to `b`. */
  private crossingOf(p: number, q: number, v: number, a: number, b: number): Crossing | undefined {
    const { points } = this.editor.mesh;
    const vector = (from: number, to: number): Float64Array =>
      points.slice(3 * to, 3 * to + 3).map((x, k) => x - points[3 * from + k]);
    const dot = (one: Float64Array, other: Float64Array): number => dot3(one, 0, other, 0);
    const line = vector(a, b);
    const across = (u: Float64Array): Float64Array =>
      u.map((x, k) => x - (line[k] * dot(u, line)) / dot(line, line));

    // Seen along the line, the side is a segment in a plane, and the line is that plane's origin.
    const side = vector(p, q);
    const start = across(vector(a, p));
    const step = across(side);
    const share = Math.max(0, Math.min(1, -dot(start, step) / dot(step, step) || 0));
    const offset = start.map((x, k) => x + share * step[k]);
    const fromEnd = vector(b, p).map((x, k) => x + share * side[k]);
    const isAhead =
      dot(fromEnd, line) < 0 && dot(fromEnd, fromEnd) < squaredDistanceBetween(points, v, b);
    return isAhead ? { p, q, share, distance: Math.sqrt(dot(offset, offset)) } : undefined;
  }
}
