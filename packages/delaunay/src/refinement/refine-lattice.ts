import { boundingBox, TetkitError, type Box, type TetMesh } from '@tetkit/core';
import { compact, requireBox, requirePositive } from '@tetkit/core/internal';
import { fieldBounds, type FieldLike } from '@tetkit/fields';
import {
  addInOrder,
  checkedPoints,
  DEFAULT_MAX_TETS,
  insertAll,
  type DelaunayOptions,
} from '../batch.js';
import { powerOfTwoAbove, Triangulation } from '../triangulation.js';
import { VertexChooser } from './choose-vertex.js';
import { Refiner, tooManyTets } from './refiner.js';
import { Region } from './region.js';

/** Options of {@link refineLattice}. */
export interface RefinementOptions extends DelaunayOptions {
  /** The shape to cover. A callback without a Lipschitz constant is only sampled, so slivers of it may be missed. Default: all of the bounds. */
  domain?: FieldLike;
  /** A box to which the domain is cut. Default: the domain's own, or else that of the vertices. */
  bounds?: Box;
  /**
   * At each point, the radius of a ball round it that must hold a vertex. A function must be positive
   * throughout the bounds, and a dip in it is only sure to be found if it is no steeper than `slope`. Default: no limit.
   */
  sizing?: number | FieldLike;
  /** The most that the sizing changes over a unit of length. The lower it is, the quicker the search for dips. Default: 1. */
  slope?: number;
  /** A value of the sizing function that one of the lattices should meet exactly, if there are no `vertices`. Default: their widths are powers of two. */
  exactSizing?: number;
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
    chooser.addVertex(x, y, z, 2 * Math.round(Math.log2(spacing)));
  }
  triangulation.start(first, first + 1, first + 2, first + 4);
}

/** The length in the model of one unit of the lattices. */
function latticeUnit(sizing: number | FieldLike, hasVertices: boolean): number {
  // Input vertices must keep every bit, so with them the lattices are those of the powers of two.
  if (hasVertices || typeof sizing !== 'number' || sizing === Infinity) return 1;
  return (4 * sizing) / Math.sqrt(5);
}

/**
 * Lattice refinement (Labelle 2007, chapter 4): a graded Delaunay mesh with all dihedral angles within
 * 30°–135°. It covers the domain and does not follow its boundary. With a constant sizing and no
 * input vertices it is the BCC lattice of cube width 4/√5 times that.
 *
 * @example
 * ```ts
 * import { refineLattice } from '@tetkit/delaunay';
 * import { sphere } from '@tetkit/fields';
 * import { qualityReport } from '@tetkit/quality';
 *
 * const mesh = refineLattice({ domain: sphere(1), sizing: (x) => 0.3 + Math.abs(x) / 2 });
 * const { min, max } = qualityReport(mesh, { measures: ['dihedral'] }).measures.dihedral;
 * console.log(min > 29.99, max < 135.01); // true true
 * ```
 */
export function refineLattice(options: RefinementOptions): RefinedMesh {
  const { sizing = Infinity, maxTets = DEFAULT_MAX_TETS } = options;
  const { points: vertices } = checkedPoints(options.vertices ?? []);
  if (typeof sizing === 'number' && !(sizing > 0)) {
    throw new TetkitError('bad-option', `sizing must be above 0, not ${sizing}`);
  }
  const bounds = boundsOf(options, vertices);
  const region = new Region(
    bounds,
    options.domain,
    sizing,
    requirePositive('slope', options.slope ?? 1),
  );
  const estimate = region.estimateTets();
  if (estimate > maxTets) throw tooManyTets(maxTets, estimate);

  // Triangulate the input vertices within a cube round them and the bounds.
  const hasVertices = vertices.length > 0;
  const { exactSizing } = options;
  const exact = exactSizing === undefined ? sizing : requirePositive('exactSizing', exactSizing);
  const unit = latticeUnit(exact, hasVertices);
  const around = hasVertices ? boundingBox(vertices) : bounds;
  const box = bounds.map(
    (x, k) => (k < 3 ? Math.min(x, around[k]) : Math.max(x, around[k])) / unit,
  );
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

  // Refine, and keep the tets that meet the domain.
  const { radiusEdge, radiusEdgeWithVertices } = REFINEMENT_BOUNDS;
  const kept = new Refiner({
    mesh,
    chooser,
    region,
    inputCount: order.length,
    toModel: unit / scale,
    maxRadiusEdge: hasVertices ? radiusEdgeWithVertices : radiusEdge,
    options,
  }).run();
  const { points, tets, renumbered } = compact(mesh, (t) => kept[t] === 1);
  if (tets.length === 0) {
    throw new TetkitError(
      'no-volume',
      'the domain has no inside within the bounds, or none that this sizing finds',
    );
  }
  const pointMap = new Int32Array(order.length);
  for (let v = 0; v < order.length; v++) pointMap[order[v]] = renumbered[standsFor[v]];
  return { points: points.map((x) => (x / scale) * unit), tets, pointMap };
}
