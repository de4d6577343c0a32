import { boxDiagonal, type Box } from '@tetkit/core';
import { compactPoints, Growable, growBox, toEditable } from '@tetkit/core/internal';
import { delaunay } from '@tetkit/delaunay';
import { Constraints, Editor, GHOST_LABEL, OPEN_GUARD, type Metric } from '@tetkit/editing';
import type { SurfaceEnvelope } from '@tetkit/surface';
import { findInterior, type Interior } from '../interior/interior.js';
import type { Job, Sheets } from '../soup/job.js';
import { insideByWindings, NO_MATERIAL } from '../soup/materials.js';
import { boxCorners } from '../soup/parts.js';
import type { Crossings } from './crossings.js';
import { gradedDelaunay, type BackgroundPoints } from './grade-background.js';

/** The tag of the faces of the hull: the box that the whole mesh fills, and the holes where a large mesh's interior is left out. */
export const HULL = 1;
/** The label of tets that are in no material. They only fill the hull, and are dropped at the end. */
export const FILLER = NO_MATERIAL;
/** Inside, the lattice's cubes are this many target lengths wide. Its edges are 0.87 and 1 widths long, so about one target length. */
const INNER_WIDTH = 1.1;
/** Outside, points only keep the cuts local, so their spacing is coarse: this share of the diagonal. */
const OUTER_SPACING = 0.08;
/** The cubes of the outer lattice are this many outer spacings wide. */
const OUTER_WIDTH = 1.3;
/** Lattice points within this many spacings of the soup are left out, since they would only make thin tets to cut. */
const CLEARANCE = 0.5;
/** The hull is this many outer spacings from the shape's box, which leaves room for the outer lattice. */
const HULL_MARGIN = 4;
/** The inner lattice is coarsened until it has no more points than this in the box, since each needs a test. Edges are split later. */
const MAX_LATTICE_POINTS = 4e6;
/** The arrays have room for this many times the first tets, since cutting adds many for a while. */
const ROOM = 2;
/** The same for a large mesh, whose soup is so fine that little needs cutting. */
const ROOM_OF_BAND = 1.15;

/** Visits the points of a BCC lattice that covers a box and is centred on it. The array is reused. */
function forLattice(box: Box, width: number, visit: (point: Float64Array) => void): void {
  const cubes = [0, 1, 2].map((axis) => Math.ceil((box[axis + 3] - box[axis]) / width));
  const coordinate = (axis: number, index: number): number =>
    (box[axis] + box[axis + 3]) / 2 + width * (index - cubes[axis] / 2);
  const point = new Float64Array(3);
  // The corners of the cubes, then their centres.
  for (const shift of [0, 0.5]) {
    for (let k = 0; k <= cubes[2]; k++) {
      for (let j = 0; j <= cubes[1]; j++) {
        for (let i = 0; i <= cubes[0]; i++) {
          point[0] = coordinate(0, i + shift);
          point[1] = coordinate(1, j + shift);
          point[2] = coordinate(2, k + shift);
          visit(point);
        }
      }
    }
  }
}

/** The width of the inner lattice's cubes. */
function innerWidth({ box, sizing }: Job): number {
  const pointsAt = (width: number): number =>
    [0, 1, 2].reduce((count, axis) => count * (1 + (box[axis + 3] - box[axis]) / width), 2);
  let width = INNER_WIDTH * sizing.most;
  while (pointsAt(width) > MAX_LATTICE_POINTS) width *= 2;
  return width;
}

/** The soup's vertices, a fine lattice inside the shape, a coarse one outside, and last the hull's eight corners. */
function backgroundPoints(
  job: Job,
  vertices: Float64Array,
  near: SurfaceEnvelope,
  isInside: (point: Float64Array) => boolean,
  band?: Float64Array,
): BackgroundPoints {
  const { box } = job;
  const inner = innerWidth(job);
  const outer = OUTER_SPACING * boxDiagonal(box);
  const isClear = (p: Float64Array, spacing: number): boolean =>
    near.nearest(p, CLEARANCE * spacing) < 0;

  const points = new Growable(Float64Array);
  points.append(vertices);
  if (band) points.append(band);
  else {
    forLattice(box, inner, (p) => {
      if (isInside(p) && isClear(p, inner)) points.append(p);
    });
  }
  const firstOuter = points.length / 3;
  forLattice(growBox(box, outer / 2), OUTER_WIDTH * outer, (p) => {
    if (!isInside(p) && isClear(p, outer)) points.append(p);
  });
  points.append(boxCorners(growBox(box, HULL_MARGIN * outer)));
  return { points: points.finish(), firstOuter };
}

/** A mesh that the soup has yet to be cut into. */
export interface Background {
  editor: Editor;
  /** The soup's triangles, in its numbering. */
  triangles: Int32Array;
  /** The vertices below this are the soup's. */
  given: number;
  /** The tets that it leaves out. */
  interior?: Interior;
}

/**
 * The Delaunay mesh of a soup's vertices and of lattice points that are not near it (Hu et al. 2018, section 3.4), within a box.
 * @param depth - If given, a large shape's interior is left out from this many cubes on.
 */
export function backgroundMesh(
  job: Job,
  { soup, near, crossings }: { soup: Sheets; near: SurfaceEnvelope; crossings: Crossings },
  metric: Metric,
  depth?: number,
): Background {
  const isInside = (p: Float64Array): boolean =>
    job.materialOf(insideByWindings(crossings.count(p[0], p[1], p[2]))) !== NO_MATERIAL;
  const own = compactPoints({ points: soup.points }, soup.triangles);
  const interior = depth === undefined ? undefined : findInterior(job, soup, isInside, depth);
  const band = interior?.bandPoints();
  const background = backgroundPoints(job, own.points, near, isInside, band);
  // A point added to a band could take tets from the interior's hole.
  const { pointMap, ...whole } = interior
    ? delaunay(background.points, { signal: job.options.signal })
    : gradedDelaunay(job, background, {
        soup: { points: own.points, triangles: own.indices },
        near,
        isInside,
      });
  const soupCount = own.points.length / 3;
  const bandVertices = pointMap.subarray(soupCount, soupCount + (band?.length ?? 0) / 3);
  const tets = interior?.carve(whole, bandVertices) ?? whole.tets;

  const mesh = toEditable({ points: whole.points, tets }, interior ? ROOM_OF_BAND : ROOM);
  const constraints = new Constraints(mesh.vertexTets.length);
  // The slots after the real tets hold a ghost for each face of the hull.
  for (let t = tets.length / 4; t < mesh.slots; t++) {
    mesh.labels[t] = GHOST_LABEL;
    mesh.setTag(4 * t, HULL);
    for (let k = 1; k < 4; k++) constraints.pin(mesh.tets[4 * t + k]);
  }
  if (interior) constraints.fixFaces(HULL);
  return {
    editor: new Editor({ mesh, constraints, metric, guard: OPEN_GUARD }),
    triangles: own.indices.map((v) => pointMap[v]),
    given: pointMap[soupCount - 1] + 1,
    interior,
  };
}
