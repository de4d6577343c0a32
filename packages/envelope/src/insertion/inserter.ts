import { EDGE_ENDS, EDGE_STARTS, EdgeTable, IntList } from '@tetkit/core/internal';
import { Splitter, type Editor } from '@tetkit/editing';
import type { ExactVertices } from './exact.js';
import { Section } from './section.js';
import { TriangleFrame } from './triangle-frame.js';

/** A rounded cut is tried at this many places along an edge. Each try is cheap next to a cut in rational numbers. */
const ROUNDED_TRIES = 6;
/** Those places are this many snapping distances apart in height: so near that all count as in the plane. */
const TRY_SPACING = 1e-4;
/** The walk goes on through tets within this many snapping distances of the triangle, so that rounding cannot stop it short. */
const WALK_MARGIN = 2;
/** A tet is cut if it reaches this many snapping distances into the triangle. One that only touches a side is not. */
const CUT_DEPTH = 0.5;

/**
 * Cuts a mesh so that a triangle is covered by faces: every tet that it passes through is cut by its
 * plane, as in a BSP (Hu et al. 2018, section 3.1), by splitting the edges that cross. Tets are only ever
 * subdivided, so earlier triangles stay covered.
 */
export class Inserter {
  /** Whether some cut could not be made, because it ran into fixed faces. */
  wasBlocked = false;
  private readonly editor: Editor;
  private readonly exact: ExactVertices;
  private readonly snap: number;
  private readonly splitter: Splitter;
  private readonly frame: TriangleFrame;
  private readonly section = new Section();
  private readonly queue = new IntList();
  private readonly point = new Float64Array(3);

  constructor(editor: Editor, exact: ExactVertices, snap: number) {
    this.editor = editor;
    this.exact = exact;
    this.snap = snap;
    this.splitter = new Splitter(editor);
    this.frame = new TriangleFrame(snap);
  }

  /** Takes three vertices of the mesh. */
  insert(triangle: Int32Array): void {
    const { mesh } = this.editor;
    const isWideEnough = this.frame.moveTo(mesh.points, mesh.vertexCount, triangle);
    // All of so narrow a triangle is within the snapping distance of its neighbours.
    if (!isWideEnough) return;
    const edges = this.findEdgesToCut(triangle[0]);
    for (let edge = 0; edge < edges.size; edge++) {
      this.cut(edges.lowEnd(edge), edges.highEnd(edge), triangle);
    }
  }

  /** Walks from the tets round a corner of the triangle through all that touch it. */
  private findEdgesToCut(corner: number): EdgeTable {
    const { queue, section, snap } = this;
    const { mesh } = this.editor;
    const { opposite, marks } = mesh;
    const edges = new EdgeTable();
    mesh.star(corner, queue);
    for (let n = 0; n < queue.length; n++) {
      // The star is given as half-faces; the queue holds tets.
      queue.data[n] >>= 2;
      marks[queue.data[n]] = 1;
    }
    for (let n = 0; n < queue.length; n++) {
      const t = queue.data[n];
      if (!mesh.isSolid(t)) continue;
      const isCrossed = this.intersectWithPlane(t, section);
      if (!section.reaches(-WALK_MARGIN * snap)) continue;
      if (isCrossed && section.reaches(CUT_DEPTH * snap)) this.addCrossingEdges(t, edges);
      for (let k = 0; k < 4; k++) {
        const neighbour = opposite[4 * t + k] >> 2;
        if (marks[neighbour] === 0) queue.push(neighbour);
        marks[neighbour] = 1;
      }
    }
    for (let n = 0; n < queue.length; n++) marks[queue.data[n]] = 0;
    return edges;
  }

  /** Finds the section of a tet by the triangle's plane. Returns whether the tet has vertices on both sides. */
  private intersectWithPlane(t: number, out: Section): boolean {
    const { frame } = this;
    const { heights, distances } = frame;
    const { points, tets } = this.editor.mesh;
    out.clear();
    for (let k = 0; k < 4; k++) {
      const v = tets[4 * t + k];
      frame.measure(points, v);
      if (heights[v] === 0) out.addVertex(distances, v);
    }
    let isCrossed = false;
    for (let e = 0; e < 6; e++) {
      const a = tets[4 * t + EDGE_STARTS[e]];
      const b = tets[4 * t + EDGE_ENDS[e]];
      if (heights[a] * heights[b] < 0) {
        out.addCrossing(distances, a, b, heights[a] / (heights[a] - heights[b]));
        isCrossed = true;
      }
    }
    return isCrossed;
  }

  /** Adds the edges of a measured tet whose ends are on opposite sides of the plane. */
  private addCrossingEdges(t: number, out: EdgeTable): void {
    const { heights } = this.frame;
    const { tets } = this.editor.mesh;
    for (let e = 0; e < 6; e++) {
      const a = tets[4 * t + EDGE_STARTS[e]];
      const b = tets[4 * t + EDGE_ENDS[e]];
      if (heights[a] * heights[b] < 0) out.add(a, b);
    }
  }

  /** Splits an edge at a rounded point if that leaves every tet positive, and otherwise at the exact one, which always does. */
  private cut(a: number, b: number, triangle: Int32Array): void {
    const { editor, point, splitter } = this;
    const { heights } = this.frame;
    const t = editor.findEdge(a, b);
    for (let tries = 0; tries < ROUNDED_TRIES; tries++) {
      const { points } = editor.mesh;
      const share = (heights[a] + TRY_SPACING * tries * this.snap) / (heights[a] - heights[b]);
      for (let k = 0; k < 3; k++) {
        point[k] = points[3 * a + k] + share * (points[3 * b + k] - points[3 * a + k]);
      }
      const added = splitter.splitEdge(t, a, b, point);
      if (added >= 0) return;
    }
    if (!splitter.proposeEdge(t, a, b)) {
      this.wasBlocked = true;
      return;
    }
    const nextVertex = editor.mesh.vertexCount;
    const nearest = this.exact.cut(editor.mesh.points, nextVertex, a, b, triangle);
    splitter.splitEdge(t, a, b, nearest);
  }
}
