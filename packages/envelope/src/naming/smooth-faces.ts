import { IntList, type Vec3 } from '@tetkit/core';
import { buildBvh, closestPoint, trianglesWithin } from '@tetkit/surface';
import { findRegions, meanOfCorners, membersOf, type Layout } from './layout.js';
import { NAMING } from './schedule.js';
import type { SplitSurface } from './split-surface.js';

/** Some triangles of a surface, with what they are put in order by. */
export interface Face {
  members: Int32Array;
  area: number;
  centre: Float64Array;
}

/** Areas that differ by less than this share are equal, and so are centres within this share of a face's width. */
const TIE = 1e-4;

/** Measures some triangles. */
export function faceOf(
  surface: Pick<Layout, 'points' | 'triangles'>,
  members: Int32Array,
  areaOf: (t: number) => number,
): Face {
  const centre = new Float64Array(3);
  const centroid = new Float64Array(3);
  let area = 0;
  for (const t of members) {
    const own = areaOf(t);
    area += own;
    meanOfCorners(surface, 3 * t, 3, centroid);
    for (let k = 0; k < 3; k++) centre[k] += own * centroid[k];
  }
  return { members, area, centre: centre.map((sum) => (area > 0 ? sum / area : 0)) };
}

/**
 * Sorts faces by falling area, and equal ones by the x, y and z of their centres. Rounding breaks no
 * tie, so the order is the same however the triangles are listed, and wherever the shape is put.
 */
export function inStableOrder(faces: Face[], level = 0): Face[] {
  if (faces.length < 2 || level > 3) return faces;
  const keyOf = ({ area, centre }: Face): number => (level === 0 ? -area : centre[level - 1]);
  const ties: Face[][] = [];
  let previous = -Infinity;
  for (const face of faces.toSorted((a, b) => keyOf(a) - keyOf(b))) {
    const slack = TIE * (level === 0 ? face.area : Math.sqrt(face.area));
    if (keyOf(face) - previous > slack) ties.push([]);
    ties[ties.length - 1].push(face);
    previous = keyOf(face);
  }
  return ties.flatMap((tie) => inStableOrder(tie, level + 1));
}

/** The smooth faces of a layout, in a stable order. */
export function smoothFaces(layout: Layout): Face[] {
  const regions = findRegions(layout);
  return inStableOrder(
    Array.from({ length: regions.count }, (_, region) =>
      faceOf(layout, membersOf(regions, region), (t) => layout.areas[t]),
    ),
  );
}

/**
 * The triangles of the smooth face that is nearest to a point, and of any that lies on it there, as where two bodies
 * touch. `isTied` says that another is as near, to within `rounding`, because the point is nearest to their crease.
 */
export function faceNearest(
  surface: SplitSurface,
  layout: Layout,
  point: Vec3,
  rounding: number,
): { members: number[]; isTied: boolean } {
  const tree = buildBvh(layout);
  const { triangle, distance } = closestPoint(tree, ...point);
  if (triangle < 0) return { members: [], isTied: false };
  const regions = findRegions(layout);
  const found = new IntList();
  trianglesWithin(tree, Float64Array.from(point), 0, distance + rounding, found);
  const asNear = Array.from(found.data.subarray(0, found.length), (place) => tree.order[place]);
  const isParallel = (t: number): boolean =>
    Math.abs(surface.cosineBetween(layout.leaves[t], layout.leaves[triangle])) >
    NAMING.parallelCosine;
  const chosen = new Set([triangle, ...asNear.filter(isParallel)].map((t) => regions.regionOf[t]));
  return {
    members: [...chosen].flatMap((region) => [...membersOf(regions, region)]),
    isTied: asNear.some((t) => !chosen.has(regions.regionOf[t])),
  };
}
