import { IntList } from '@tetkit/core';
import { VertexKind } from '../constraints/constraints.js';
import { Edit } from '../operations/edit.js';
import { Flipper } from '../operations/flipper.js';
import { between, type SideView } from './side-view.js';

/** A flip that leaves its tets rated above this is taken as it is. Otherwise one with a new vertex is tried too. */
const GOOD_ENOUGH = 0.15;

/** How often the depth of that vertex is halved, at most. */
const MAX_HALVINGS = 40;

/** A new triangle must have this share of the area of the two, so that it is no line but for rounding. */
const LEAST_AREA_SHARE = 1e-7;

/**
 * Flips any edge of a flat side whose two triangles make a convex quadrilateral. Where the tets behind it do not
 * allow that, the edge is split and the new vertex sunk into the solid, where it is the apex of both new triangles.
 * At a small enough depth all tets are positive.
 */
export class SideFlipper {
  private readonly view: SideView;
  private readonly flipper: Flipper;
  private readonly edit: Edit;
  private readonly faces = new IntList();
  private readonly apexes = new IntList();

  constructor(view: SideView) {
    this.view = view;
    this.flipper = new Flipper(view.editor);
    this.edit = new Edit(view.editor, true);
  }

  /** Puts the edge `cd` in the place of `ab`, in a side along an axis. Returns whether it could. */
  flip(axis: number, a: number, b: number, c: number, d: number): boolean {
    const { view, flipper } = this;
    const [atA, atB] = [view.turn(axis, c, d, a), view.turn(axis, d, c, b)];
    const share = atA / (atA + atB);
    if (!(Math.min(share, 1 - share) > LEAST_AREA_SHARE) || view.isBorder(a, b)) return false;
    const t = view.editor.findEdge(a, b);
    if (t < 0 || view.editor.areBothFrozen(a, b)) return false;
    if (flipper.removeEdge(t, a, b, GOOD_ENOUGH)) return true;

    const crossing = between(view.place(a), view.place(b), share);
    const { point, rating } = this.findDepth(t, [a, b, c, d], crossing);
    return flipper.removeEdge(t, a, b, rating) || this.plan([a, b, c, d], point).commit();
  }

  /** The best place for the new vertex, between where the diagonals cross and the middle of the tets round the edge. */
  private findDepth(
    t: number,
    quad: number[],
    crossing: Float64Array,
  ): { point: Float64Array; rating: number } {
    const { view, faces, apexes } = this;
    view.editor.mesh.ring(t, quad[0], quad[1], faces, apexes);
    const around = [...apexes.data.subarray(0, apexes.length)].filter((v) => v >= 0);
    const middle = around
      .map((v) => view.place(v))
      .reduce((mean, place, n) => between(mean, place, 1 / (n + 1)));
    let best = { point: crossing, rating: 0 };
    for (let n = 0, share = 1; n < MAX_HALVINGS; n++, share /= 2) {
      const point = between(crossing, middle, share);
      const rating = this.plan(quad, point).rate(best.rating);
      if (rating > best.rating) best = { point, rating };
      else if (best.rating > 0) break;
    }
    return best;
  }

  private plan([a, b, c, d]: number[], point: Float64Array): Edit {
    const { edit, faces, apexes } = this;
    const { mesh } = this.view.editor;
    edit.start();
    const sunk = edit.addVertex(point, VertexKind.inner);
    for (let n = 0; n < faces.length; n++) {
      const t = faces.data[n] >> 2;
      edit.cavity.push(t);
      if (!mesh.isSolid(t)) continue;
      edit.addChangedTet(t, a, sunk);
      edit.addChangedTet(t, b, sunk);
    }

    // The ghost a, b, `first`, outside is positive. With the other apex in the place of `a` or `b` it is a new ghost.
    const n = (apexes.indexOf(-1) + faces.length - 1) % faces.length;
    const ghost = faces.data[n] >> 2;
    const first = apexes.data[n];
    const other = first === c ? d : c;
    const label = mesh.labels[mesh.opposite[faces.data[n]] >> 2];
    const tag = mesh.tags[faces.data[n]];
    edit.addChangedTet(ghost, a, other);
    edit.addChangedTet(ghost, b, other);
    edit.addTet(b, other, first, sunk, label);
    edit.addTet(other, a, first, sunk, label);
    edit.facesAfter.push4(other, b, first, tag);
    edit.facesAfter.push4(a, other, first, tag);
    return edit;
  }
}
