import { boundingBox, TetkitError, type Box, type TetMesh } from '@tetkit/core';
import {
  checkpoint,
  circumcentre,
  compact,
  enlarged,
  IntList,
  requireBox,
} from '@tetkit/core/internal';
import { fieldBounds, type FieldLike } from '@tetkit/fields';
import {
  addInOrder,
  checkedPoints,
  DEFAULT_MAX_TETS,
  insertAll,
  type DelaunayOptions,
} from '../batch.js';
import { powerOfTwoAbove, Triangulation } from '../triangulation.js';
import { isBadlyShaped } from './bad-shape.js';
import { ROUNDING, VertexChooser } from './choose-vertex.js';
import { Region } from './region.js';
import { Verdict } from './tet-search.js';

/** Options of {@link refineLattice}. */
export interface RefinementOptions extends DelaunayOptions {
  /** The shape to cover. A callback without a Lipschitz constant is only sampled, so slivers of it may be missed. Default: all of the bounds. */
  domain?: FieldLike;
  /** A box to which the domain is cut. Default: the domain's own, or else that of the vertices. */
  bounds?: Box;
  /**
   * At each point, the radius of a ball round it that must hold a vertex. A function must be positive
   * throughout the bounds, and a dip in it is only sure to be found if its slope is at most 1. Default: no limit.
   */
  sizing?: number | FieldLike;
  /** x, y, z of points that must be vertices of the mesh. */
  vertices?: ArrayLike<number>;
}

/** The result of {@link refineLattice}. */
export interface RefinedMesh extends TetMesh {
  /** For each input vertex, its index in `points`. */
  pointMap: Int32Array;
}

/** The bounds that {@link refineLattice} keeps to. */
export const REFINEMENT_BOUNDS = {
  dihedral: [30, 135],
  radiusEdge: /* @__PURE__ */ Math.sqrt(5) / 2,
  radiusEdgeWithVertices: 1.368,
} as const;

function boundsOf({ bounds, domain }: RefinementOptions, vertices: Float64Array): Box {
  const own = domain && fieldBounds(domain);
  if (bounds) return requireBox('bounds', bounds);
  if (own) return own;
  if (domain || vertices.length === 0) {
    throw new TetkitError(
      'bad-option',
      domain ? 'the domain is unbounded; give bounds' : 'give a domain, bounds or vertices',
    );
  }
  const box = boundingBox(vertices);
  if ([0, 1, 2].every((k) => box[k] < box[k + 3])) return box;
  throw new TetkitError('no-volume', 'the box round the vertices is flat; give bounds');
}

/** The thesis lets half-spaces stand for tets outside the hull. Starting from a coarse cube round everything comes to the same, with no such case. */
function enclose(triangulation: Triangulation, chooser: VertexChooser, box: number[]): void {
  const spacing = powerOfTwoAbove(Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]));
  const first = triangulation.mesh.vertexCount;
  for (let corner = 0; corner < 8; corner++) {
    const [x, y, z] = [0, 1, 2].map(
      (k) => spacing * (Math.floor(box[k] / spacing) + ((corner >> k) & 1 ? 4 : -2)),
    );
    triangulation.addVertex(x, y, z);
    chooser.labels.push(2 * Math.round(Math.log2(spacing)));
  }
  triangulation.start(first, first + 1, first + 2, first + 4);
}

/** Enforces size and quality until no tet needs either (Algorithms 1 and 3), and returns 1 for each tet that meets the domain. */
function enforce(
  triangulation: Triangulation,
  chooser: VertexChooser,
  region: Region,
  inputCount: number,
  toModel: number,
  options: DelaunayOptions,
): Uint8Array {
  const { mesh } = triangulation;
  const { maxTets = DEFAULT_MAX_TETS } = options;
  const { corners } = region.search;
  const { centre } = chooser;
  const ratio =
    inputCount > 0 ? REFINEMENT_BOUNDS.radiusEdgeWithVertices : REFINEMENT_BOUNDS.radiusEdge;
  // A waiting tet is listed with its first vertex, which is another once its slot is used again.
  let [waiting, next] = [new IntList(), new IntList()];
  let kept = new Uint8Array(0);
  let visits = 0;
  const accepted = new IntList();
  const enqueue = (list: IntList, t: number): void => (list.push(t), list.push(mesh.tets[4 * t]));

  function load(t: number): number {
    const { tets, points } = mesh;
    const a = tets[4 * t];
    for (let at = 0; at < 12; at++) {
      corners[at] = toModel * points[3 * tets[4 * t + ((at / 3) | 0)] + (at % 3)];
    }
    chooser.radius = circumcentre(
      points,
      a,
      tets[4 * t + 1],
      tets[4 * t + 2],
      tets[4 * t + 3],
      centre,
    );
    for (let k = 0; k < 3; k++) centre[k] += points[3 * a + k];
    return toModel * chooser.radius;
  }

  function refine(t: number, badShape: boolean): void {
    chooser.refine(t, badShape);
    if (mesh.liveCount > maxTets) throw tooMany(maxTets);
    for (let n = 0; n < mesh.created.length; n++) enqueue(next, mesh.created.data[n]);
  }

  function inspect(t: number): void {
    const { tets } = mesh;
    const radius = load(t);
    if (t >= kept.length) kept = enlarged(kept, mesh.marks.length);
    kept[t] = 0;
    const verdict =
      Math.min(tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3]) < inputCount
        ? Verdict.found
        : region.meets();
    if (verdict === Verdict.clear) return;
    if (region.isPlainlyTooLarge(radius * (1 - ROUNDING))) return refine(t, false);
    if (verdict === Verdict.undecided && region.blind) return;
    if (isBadlyShaped(corners, radius / ratio)) return refine(t, true);
    kept[t] = 1;
    enqueue(accepted, t);
  }

  function drain(list: IntList, visit: (t: number) => void): void {
    for (let at = 0; at < list.length; at += 2) {
      if ((visits++ & 0xffff) === 0) checkpoint(options, 'refining', at / list.length);
      if (mesh.tets[4 * list.data[at]] === list.data[at + 1] && mesh.isSolid(list.data[at])) {
        visit(list.data[at]);
      }
    }
    list.length = 0;
  }

  for (let t = 0; t < mesh.slots; t++) enqueue(next, t);
  while (next.length > 0) {
    [waiting, next] = [next, waiting];
    drain(waiting, inspect);
    // The search for dips is slow, so it waits for the tets that are left when all else is done.
    if (next.length === 0) {
      drain(accepted, (t) => region.hidesSmallerSize(load(t) * (1 - ROUNDING)) && refine(t, false));
    }
  }
  return kept;
}

function tooMany(maxTets: number, estimate?: number): TetkitError {
  const count = (value: number): string => Number(value.toPrecision(2)).toLocaleString('en-US');
  const advice = estimate
    ? `sizes ${Number((1.1 * Math.cbrt(estimate / maxTets)).toPrecision(2))} times as large or more`
    : 'larger sizes';
  return new TetkitError(
    'limit-exceeded',
    `the mesh would have ${estimate ? `at least ${count(estimate)} tets, over` : 'more tets than'} the limit of ${maxTets.toLocaleString('en-US')}; use ${advice}, or raise the tet limit`,
  );
}

/**
 * Lattice refinement (Labelle 2007, chapter 4): a graded Delaunay mesh with all dihedral angles within
 * 30°–135°. It covers the domain and does not follow its boundary. With a constant sizing and no
 * input vertices it is the BCC lattice of cube width 4/√5 times that.
 */
export function refineLattice(options: RefinementOptions): RefinedMesh {
  const { sizing = Infinity, maxTets = DEFAULT_MAX_TETS } = options;
  const { points: vertices } = checkedPoints(options.vertices ?? []);
  if (typeof sizing === 'number' && !(sizing > 0)) {
    throw new TetkitError('bad-option', `sizing must be above 0, not ${sizing}`);
  }
  const bounds = boundsOf(options, vertices);
  const region = new Region(bounds, options.domain, sizing);
  const estimate = region.estimateTets();
  if (estimate > maxTets) throw tooMany(maxTets, estimate);
  // Input vertices must keep every bit, so with them the lattices are those of the powers of two.
  const unit =
    vertices.length === 0 && typeof sizing === 'number' && sizing < Infinity
      ? (4 * sizing) / Math.sqrt(5)
      : 1;
  const around = vertices.length > 0 ? boundingBox(vertices) : bounds;
  const box = bounds.map((x, k) => (k < 3 ? Math.min : Math.max)(x, around[k]) / unit);
  const triangulation = new Triangulation(
    Math.max(...box.map(Math.abs)),
    vertices.length + estimate / 6,
  );
  const { mesh, scale } = triangulation;
  const order = addInOrder(triangulation, vertices);
  const chooser = new VertexChooser(triangulation);
  enclose(
    triangulation,
    chooser,
    box.map((x) => scale * x),
  );
  const standsFor = insertAll(triangulation, 0, options);
  const kept = enforce(triangulation, chooser, region, order.length, unit / scale, options);
  const { points, tets, renumbered } = compact(mesh, (t) => kept[t] === 1);
  const pointMap = new Int32Array(order.length);
  if (tets.length === 0) {
    throw new TetkitError(
      'no-volume',
      'the domain has no inside within the bounds, or none that this sizing finds',
    );
  }
  order.forEach((point, v) => (pointMap[point] = renumbered[standsFor[v]]));
  return { points: points.map((x) => (x / scale) * unit), tets, pointMap };
}
