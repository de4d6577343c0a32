import type { IntList } from '@tetkit/core';
import { Collapser, Flipper, Mover, Splitter, type Editor } from '@tetkit/editing';
import { Neighbours } from './neighbours.js';
import { NewtonStep, type Energy } from './newton-step.js';
import type { VertexMetric } from './vertex-metric.js';

/** The editor's operations, made so that the tensor of a vertex goes with its place. */
export class Tools {
  readonly editor: Editor;
  readonly metric: VertexMetric;
  readonly collapser: Collapser;
  private readonly splitter: Splitter;
  private readonly mover: Mover;
  private readonly newton: NewtonStep;
  private readonly neighbours = new Neighbours();
  private readonly vector = new Float64Array(3);

  /** `metric` is the editor's. */
  constructor(editor: Editor, metric: VertexMetric) {
    this.editor = editor;
    this.metric = metric;
    this.collapser = new Collapser(editor);
    this.splitter = new Splitter(editor);
    this.mover = new Mover(editor);
    this.newton = new NewtonStep(metric);
  }

  /** A flipper that makes no edge longer than this. */
  flipper(longest: number): Flipper {
    return new Flipper(this.editor, { maxSquaredLength: longest * longest });
  }

  /** Splits an edge of tet `t` into halves of one length in the metric, if the new tets are rated above `bound`. Returns the new vertex, or -1. */
  split(t: number, a: number, b: number, bound: number): number {
    const { metric, vector } = this;
    const { mesh } = this.editor;
    this.findMiddle(a, b);
    metric.expect(mesh.vertexCount, a);
    metric.follow(mesh.vertexCount);
    const v = this.splitter.splitEdge(t, a, b, vector, bound);
    metric.follow(-1);
    return v;
  }

  /** How far in the metric the vertex of a split would be from the nearest of some others. */
  gapAtMiddle(a: number, b: number, { data, length }: IntList): number {
    const { metric, vector, editor } = this;
    this.findMiddle(a, b);
    const v = editor.mesh.stageVertex(vector[0], vector[1], vector[2]);
    metric.expect(v, a);
    metric.catchUp(editor.mesh.points, v);
    let least = Infinity;
    for (let n = 0; n < length; n++) {
      if (data[n] >= 0) least = Math.min(least, editor.squaredLength(v, data[n]));
    }
    return Math.sqrt(least);
  }

  /** Whether the vertex that the collapser has loaded can be merged into a target with no new edge longer than both `longest` and all that it has. */
  staysShort(target: number, longest: number): boolean {
    const { editor } = this;
    const { star } = this.collapser;
    const { data, length } = this.neighbours.of(star);
    let square = 0;
    for (let n = 0; n < length; n++) {
      if (data[n] !== target) square = Math.max(square, editor.squaredLength(target, data[n]));
    }
    if (square <= longest * longest) return true;
    for (let n = 0; n < length; n++) {
      if (editor.squaredLength(star.vertex, data[n]) >= square) return true;
    }
    return false;
  }

  /** Moves a vertex down an energy, if its worst tet gets better or stays above `floor`. Returns whether it moved. */
  relax(v: number, energy: Energy, floor: number, leastStep: number): boolean {
    const { editor, mover } = this;
    if (editor.mesh.vertexTets[v] < 0 || mover.star.gather(v).findFreedom() === 0) return false;
    return this.step(v, energy, floor, leastStep);
  }

  /** Moves a vertex for its worst tet. In a curved wall it may leave the input's facets, as far as the guard allows. */
  raise(v: number, energy: Energy, leastStep: number): boolean {
    const { star } = this.mover;
    if (this.relax(v, energy, Infinity, leastStep)) return true;
    if (this.editor.mesh.vertexTets[v] < 0 || star.freedom !== 2 || star.isFlat()) return false;
    star.release();
    return this.step(v, energy, Infinity, leastStep);
  }

  private step(v: number, energy: Energy, floor: number, leastStep: number): boolean {
    const { editor, metric, mover, vector } = this;
    if (!(this.newton.find(mover.star, energy, vector) > leastStep)) return false;
    metric.follow(v);
    const hasMoved = mover.advance(vector, Math.min(mover.star.worst, floor));
    metric.follow(-1);
    metric.catchUp(editor.mesh.points, v);
    return hasMoved;
  }

  /** The place that halves an edge if the wanted length varies linearly along it. */
  private findMiddle(a: number, b: number): void {
    const { metric, vector } = this;
    const { points } = this.editor.mesh;
    const atA = Math.sqrt(metric.lengthFrom(points, a, b));
    const atB = Math.sqrt(metric.lengthFrom(points, b, a));
    const share = atB / (atA + atB);
    for (let k = 0; k < 3; k++) {
      vector[k] = points[3 * a + k] + share * (points[3 * b + k] - points[3 * a + k]);
    }
  }
}
