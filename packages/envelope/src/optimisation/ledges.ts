import type { EditableMesh } from '@tetkit/core';
import {
  distanceBetween,
  crossOf,
  findEdges,
  groupBy,
  IntList,
  nextSide,
  UnionFind,
  type Edges,
} from '@tetkit/core/internal';
import { wallsOf, type Walls } from '@tetkit/editing';
import { trianglesWithin, type SurfaceEnvelope } from '@tetkit/surface';
import type { Job, Sheets } from '../soup/job.js';

/** A ledge is under this many tolerances wide on average. Simplifying moves each of two touching surfaces by up to 0.3. */
const LEDGE_WIDTH = 0.4;

/** Where a loose sheet crosses a wall, a strip of under this many snapping distances may get the patch of either, by rounding. */
const HAIRLINE_SNAPS = 64;

/** The connected pieces of the patches of a surface, each known by one of its triangles. */
interface Regions {
  edges: Edges;
  regionOf: Int32Array;
  /** The mean width of each: twice its area over its perimeter. */
  widths: Float64Array;
}

function sidesAt({ starts, members, edgeOf }: Edges, side: number): Int32Array {
  return members.subarray(starts[edgeOf[side]], starts[edgeOf[side] + 1]);
}

const triangleOf = (side: number): number => Math.floor(side / 3);

function findRegions({ points, triangles, patches }: Sheets): Regions {
  const edges = findEdges(triangles);
  const joined = new UnionFind(patches.length);
  const borders = new Float64Array(patches.length);
  for (let side = 0; side < triangles.length; side++) {
    const t = triangleOf(side);
    const twin = sidesAt(edges, side).find(
      (other) => other !== side && patches[triangleOf(other)] === patches[t],
    );
    if (twin === undefined) {
      borders[t] += distanceBetween(points, triangles[side], triangles[nextSide(side)]);
    } else joined.join(t, triangleOf(twin));
  }
  const regionOf = patches.map((_, t) => joined.find(t));
  const twiceAreas = new Float64Array(patches.length);
  const perimeters = new Float64Array(patches.length);
  const normal = new Float64Array(3);
  for (const [t, region] of regionOf.entries()) {
    twiceAreas[region] += crossOf(
      points,
      triangles[3 * t],
      triangles[3 * t + 1],
      triangles[3 * t + 2],
      normal,
    );
    perimeters[region] += borders[t];
  }
  return { edges, regionOf, widths: twiceAreas.map((area, region) => area / perimeters[region]) };
}

/** Flags the walls of the regions that are narrow, lie against another sheet, and are only the margin of a wider face; and of hairlines. */
function findLedges(
  job: Job,
  walls: Walls,
  regions: Regions,
  soup: Sheets,
  near: SurfaceEnvelope,
  sheetOfTag: number[],
): Uint8Array {
  const { points, triangles, patches } = walls;
  // Most meshes have no narrow region, and never need these.
  let inSoup: Regions | undefined;
  const centroid = new Float64Array(3);
  const nearby = new IntList();
  function isOnLedge(wall: number): boolean {
    const [a, b, c] = triangles.subarray(3 * wall, 3 * wall + 3);
    for (let k = 0; k < 3; k++) {
      centroid[k] = (points[3 * a + k] + points[3 * b + k] + points[3 * c + k]) / 3;
    }
    const tolerance = job.tolerances.at(centroid, 0);
    if (!(regions.widths[regions.regionOf[wall]] < LEDGE_WIDTH * tolerance)) return false;
    trianglesWithin(near.bvh, centroid, 0, tolerance, nearby);
    const around = nearby.data.subarray(0, nearby.length).map((place) => near.bvh.order[place]);
    const sheet = sheetOfTag[patches[wall]];
    inSoup ??= findRegions(soup);
    const { widths, regionOf } = inSoup;
    const isWide = (t: number): boolean => widths[regionOf[t]] > tolerance;
    return (
      around.some((t) => soup.patches[t] !== sheet) &&
      around.some((t) => soup.patches[t] === sheet && isWide(t))
    );
  }

  const flags = new Uint8Array(patches.length);
  const { starts, members } = groupBy(regions.regionOf, patches.length);
  for (let region = 0; region < patches.length; region++) {
    const own = members.subarray(starts[region], starts[region + 1]);
    if (own.length === 0 || sheetOfTag[patches[own[0]]] === undefined) continue;
    const isHairline = regions.widths[region] < HAIRLINE_SNAPS * job.snap;
    if (isHairline || own.every(isOnLedge)) for (const wall of own) flags[wall] = 1;
  }
  return flags;
}

/**
 * Where the rims of two touching solids follow one curve with different corners, as a bolt and its hole do, slivers of
 * their faces show between the two polygons. So they do where two shells of one input meet. As patches they would have to
 * be kept, and would tie the tets round them into knots, so each joins the wall that it leads on from.
 */
export function absorbLedges(
  job: Job,
  mesh: EditableMesh,
  soup: Sheets,
  near: SurfaceEnvelope,
  sheetOfTag: number[],
): void {
  if (job.sheets.length === 1 && !job.options.regions && !job.options.keepSheets) return;
  const walls = wallsOf(mesh);
  const regions = findRegions(walls);
  const isLedge = findLedges(job, walls, regions, soup, near, sheetOfTag);
  const { halfFaces, patches } = walls;

  // Tags spread from the other walls, across the edges that have just two walls and so the same labels on both.
  const queue = [...patches.keys()].filter((wall) => !isLedge[wall]);
  for (const wall of queue) {
    for (let side = 3 * wall; side < 3 * wall + 3; side++) {
      const sides = sidesAt(regions.edges, side);
      const next = triangleOf(sides[0] + sides[1] - side);
      if (sides.length !== 2 || !isLedge[next]) continue;
      isLedge[next] = 0;
      patches[next] = patches[wall];
      mesh.setTag(halfFaces[next], patches[wall]);
      queue.push(next);
    }
  }
}
