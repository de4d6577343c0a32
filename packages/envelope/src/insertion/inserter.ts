import { crossOf, dot3, enlarged, IntList, normalize3, TripleTable } from '@tetkit/core/internal';
import { EDGE_ENDS, EDGE_STARTS, Splitter } from '@tetkit/remesh/internal';
import type { Workpiece } from '@tetkit/smoothing/internal';
import type { ExactVertices } from './exact.js';

/** Rounded cuts are tried at this many places along an edge, all within the snapping distance. */
const ROUNDED_TRIES = 6;

/**
 * Cuts a mesh so that a triangle is covered by faces: every tet that it passes through is cut by its
 * plane, as in a BSP (Hu et al. 2018, section 3.1), by splitting the edges that cross. Tets are only ever
 * subdivided, so earlier triangles stay covered.
 */
export class Inserter {
  private readonly work: Workpiece;
  private readonly exact: ExactVertices;
  private readonly snap: number;
  private readonly splitter: Splitter;
  private readonly queue = new IntList();
  /** The triangle's unit normal, then those of its sides, pointing in. */
  private readonly normals = new Float64Array(12);
  /** For each vertex, its height above the plane, 0 if snapped, and its distances from the three sides. */
  private coordinates = new Float64Array(0);
  private measuredFor = new Int32Array(0);
  private turn = 0;
  private triangle: Int32Array = new Int32Array(3);
  /** The part of a tet in the plane, as distances from the sides; and two buffers for clipping it. */
  private readonly section = new Float64Array(12);
  private readonly buffers = [new Float64Array(48), new Float64Array(48)];
  private readonly point = new Float64Array(3);

  constructor(work: Workpiece, exact: ExactVertices, snap: number) {
    this.work = work;
    this.exact = exact;
    this.snap = snap;
    this.splitter = new Splitter(work);
  }

  /** Takes three vertices of the mesh. */
  insert(triangle: Int32Array): void {
    const { mesh } = this.work;
    const { queue, normals } = this;
    const [a, b, c] = triangle;
    mesh.star(a, queue);
    for (let n = 0; n < queue.length; n++) queue.data[n] >>= 2;
    const area = crossOf(mesh.points, a, b, c, normals);
    normalize3(normals);
    for (let side = 0, at = 3; side < 3; side++, at += 3) {
      const p = 3 * triangle[side];
      const q = 3 * triangle[(side + 1) % 3];
      for (let k = 0; k < 3; k++) {
        normals[at + k] =
          normals[(k + 1) % 3] * (mesh.points[q + ((k + 2) % 3)] - mesh.points[p + ((k + 2) % 3)]) -
          normals[(k + 2) % 3] * (mesh.points[q + ((k + 1) % 3)] - mesh.points[p + ((k + 1) % 3)]);
      }
      // All of so narrow a triangle is within the snapping distance of its neighbours.
      if (!(area > this.snap * normalize3(normals, at))) return;
    }
    this.triangle = triangle;
    this.turn++;
    if (this.measuredFor.length < mesh.vertexCount) {
      this.measuredFor = enlarged(this.measuredFor, 2 * mesh.vertexCount);
      this.coordinates = enlarged(this.coordinates, 8 * mesh.vertexCount);
    }
    const { keys, size } = this.findCrossingEdges();
    for (let edge = 0; edge < size; edge++) this.cut(keys[3 * edge], keys[3 * edge + 1]);
  }

  private measure(v: number): number {
    const { coordinates, normals, point, triangle } = this;
    const { points } = this.work.mesh;
    if (this.measuredFor[v] === this.turn) return coordinates[4 * v];
    this.measuredFor[v] = this.turn;
    for (let plane = 0; plane < 4; plane++) {
      for (let k = 0; k < 3; k++) {
        point[k] = points[3 * v + k] - points[3 * triangle[Math.max(0, plane - 1)] + k];
      }
      coordinates[4 * v + plane] = dot3(point, 0, normals, 3 * plane);
    }
    if (Math.abs(coordinates[4 * v]) <= this.snap) coordinates[4 * v] = 0;
    return coordinates[4 * v];
  }

  /** Walks from the tets in the queue through all that touch the triangle. */
  private findCrossingEdges(): TripleTable {
    const { queue, section, coordinates, snap } = this;
    const { mesh } = this.work;
    const { tets, opposite, marks } = mesh;
    const edges = new TripleTable();
    for (let n = 0; n < queue.length; n++) marks[queue.data[n]] = 1;
    for (let n = 0; n < queue.length; n++) {
      const h = 4 * queue.data[n];
      if (!mesh.isSolid(h >> 2)) continue;
      let end = 0;
      let crossing = 0;
      for (let k = 0; k < 4; k++) {
        if (this.measure(tets[h + k]) === 0) {
          for (let side = 1; side < 4; side++) section[end++] = coordinates[4 * tets[h + k] + side];
        }
      }
      for (let e = 0; e < 6; e++) {
        const p = 4 * tets[h + EDGE_STARTS[e]];
        const q = 4 * tets[h + EDGE_ENDS[e]];
        if (!(coordinates[p] * coordinates[q] < 0)) continue;
        crossing |= 1 << e;
        for (let side = 1; side < 4; side++) {
          section[end++] =
            coordinates[p + side] +
            (coordinates[p] / (coordinates[p] - coordinates[q])) *
              (coordinates[q + side] - coordinates[p + side]);
        }
      }
      // Four crossings come in the order of a Z.
      for (let k = 6; k < 9 && end === 12 && crossing !== 0; k++) {
        [section[k], section[k + 3]] = [section[k + 3], section[k]];
      }
      if (!this.reaches(end, -2 * snap)) continue;
      if (crossing !== 0 && this.reaches(end, snap / 2)) {
        for (let e = 0; e < 6; e++) {
          if (crossing & (1 << e)) {
            edges.add(
              Math.min(tets[h + EDGE_STARTS[e]], tets[h + EDGE_ENDS[e]]),
              Math.max(tets[h + EDGE_STARTS[e]], tets[h + EDGE_ENDS[e]]),
              0,
            );
          }
        }
      }
      for (let k = 0; k < 4; k++) {
        if (marks[opposite[h + k] >> 2] === 0) queue.push(opposite[h + k] >> 2);
        marks[opposite[h + k] >> 2] = 1;
      }
    }
    for (let n = 0; n < queue.length; n++) marks[queue.data[n]] = 0;
    return edges;
  }

  /** Whether some of the section is at least `depth` inside all three sides. */
  private reaches(length: number, depth: number): boolean {
    let from = this.section;
    let end = length;
    for (let side = 0; side < 3 && end > 0; side++) {
      const to = this.buffers[side & 1];
      let out = 0;
      for (let p = end - 3, q = 0; q < end; p = q, q += 3) {
        const before = from[p + side] - depth;
        const now = from[q + side] - depth;
        if (before < 0 !== now < 0) {
          for (let k = 0; k < 3; k++) {
            to[out++] = from[p + k] + (before / (before - now)) * (from[q + k] - from[p + k]);
          }
        }
        if (now >= 0) for (let k = 0; k < 3; k++) to[out++] = from[q + k];
      }
      from = to;
      end = out;
    }
    return end > 0;
  }

  /** Splits an edge at a rounded point if that leaves every tet positive, and otherwise at the exact one, which always does. */
  private cut(a: number, b: number): void {
    const { work, point, splitter } = this;
    const t = work.findEdge(a, b);
    const from = this.coordinates[4 * a];
    const rise = from - this.coordinates[4 * b];
    for (let tries = 0; tries < ROUNDED_TRIES; tries++) {
      const { points } = work.mesh;
      const share = (from + 1e-4 * tries * this.snap) / rise;
      for (let k = 0; k < 3; k++) {
        point[k] = points[3 * a + k] + share * (points[3 * b + k] - points[3 * a + k]);
      }
      if (splitter.splitEdge(t, a, b, point) >= 0) return;
    }
    splitter.splitEdge(
      t,
      a,
      b,
      this.exact.cut(work.mesh.points, work.mesh.vertexCount, a, b, this.triangle),
    );
  }
}
