import { buildHalfFaces, cellShape, CellType, type TetMesh } from '@tetkit/core';
import {
  crossOf,
  dot3,
  Growable,
  pickRows,
  sequence,
  squaredDistanceBetween,
} from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import type { StraightMesh } from './mid-edge-nodes.js';

/** Mid-edge nodes, and the point of the surface that each should move to. */
export interface Targets {
  nodes: Int32Array;
  positions: Float64Array;
  /** All mid-edge nodes on the boundary or between materials, with a target or without. */
  exposed: Int32Array;
}

/** How far from a midpoint the surface is looked for, in edge lengths. The nearest comes first, so that a thin part is not stepped over. */
const REACHES = [1 / 64, 1 / 8, 1 / 2];

/** The edges of faces on the boundary or between materials. */
interface ExposedEdges {
  edges: Int32Array;
  /** For each, the sum of those faces' unit normals. */
  normals: Float64Array;
}

/** The lines along which the surface is looked for, one from the midpoint of each exposed edge. */
interface Rays {
  origins: Float64Array;
  /** The field's sign at each origin. */
  signs: Int8Array;
  /** Vectors as long as the edges, towards the surface. */
  directions: Float64Array;
}

function findExposedEdges(input: TetMesh, { edges }: StraightMesh): ExposedEdges {
  const { points, tets, materials } = input;
  const { opposite } = buildHalfFaces(input);
  const { faces } = cellShape(CellType.tet);
  const slotOf = new Int32Array(edges.size).fill(-1);
  const exposed = new Growable(Int32Array);
  const normals = new Growable(Float64Array);
  const normal = new Float64Array(3);
  for (let h = 0; h < opposite.length; h++) {
    const tet = h >> 2;
    // A face between two materials counts once, from the side of the lower one.
    const isExposed =
      opposite[h] < 0 || (materials && materials[tet] < materials[opposite[h] >> 2]);
    if (!isExposed) continue;
    const face = faces[h & 3].map((corner) => tets[4 * tet + corner]);
    const length = crossOf(points, face[0], face[1], face[2], normal);
    for (let n = 0; n < 3; n++) {
      const edge = edges.find(face[n], face[(n + 1) % 3]);
      if (slotOf[edge] < 0) {
        slotOf[edge] = exposed.length;
        exposed.push(edge);
        normals.push3(0, 0, 0);
      }
      for (let k = 0; k < 3; k++) normals.data[3 * slotOf[edge] + k] += normal[k] / length;
    }
  }
  return { edges: exposed.finish(), normals: normals.finish() };
}

function signsAt(sampler: Sampler, points: Float64Array): Int8Array {
  const signs = new Int8Array(points.length / 3);
  sampler.signs(points, signs.length, signs);
  return signs;
}

function aimRays(
  { mesh, edges }: StraightMesh,
  exposed: ExposedEdges,
  nodes: Int32Array,
  sampler: Sampler,
): Rays {
  const { normals } = exposed;
  const origins = pickRows(mesh.points, 3, nodes);
  const signs = signsAt(sampler, origins);
  const directions = new Float64Array(normals.length);
  for (let n = 0; n < nodes.length; n++) {
    const edge = exposed.edges[n];
    const edgeSquared = squaredDistanceBetween(
      mesh.points,
      edges.lowEnd(edge),
      edges.highEnd(edge),
    );
    const normalSquared = dot3(normals, 3 * n, normals, 3 * n);
    // From inside the surface lies outward, and from outside inward.
    const scale = normalSquared > 0 ? -signs[n] * Math.sqrt(edgeSquared / normalSquared) : 0;
    for (let k = 0; k < 3; k++) directions[3 * n + k] = normals[3 * n + k] * scale;
  }
  return { origins, signs, directions };
}

/** The points that lie `reach` edge lengths along the chosen rays. */
function pointsAlong(
  { origins, directions }: Rays,
  chosen: Int32Array,
  reach: number,
): Float64Array {
  const points = new Float64Array(3 * chosen.length);
  for (let i = 0; i < chosen.length; i++) {
    const at = 3 * chosen[i];
    for (let k = 0; k < 3; k++) points[3 * i + k] = origins[at + k] + reach * directions[at + k];
  }
  return points;
}

/** Where the surface cuts the chosen rays, each of which changes sign within `reach`. */
function cutPoints(rays: Rays, chosen: Int32Array, reach: number, sampler: Sampler): Float64Array {
  const starts = pickRows(rays.origins, 3, chosen);
  const ends = pointsAlong(rays, chosen, reach);
  const startsInside = (at: number): boolean => rays.signs[chosen[Math.floor(at / 3)]] < 0;
  const inside = starts.map((x, at) => (startsInside(at) ? x : ends[at]));
  const outside = starts.map((x, at) => (startsInside(at) ? ends[at] : x));
  const fractions = new Float64Array(chosen.length);
  sampler.cuts(inside, outside, chosen.length, fractions);
  return inside.map((x, at) => x + fractions[Math.floor(at / 3)] * (outside[at] - x));
}

/** Looks along the normal of each exposed edge for the nearest change of sign. Edges with none in reach are left out. */
export function findTargets(
  input: TetMesh,
  straight: StraightMesh,
  sampler: Sampler,
  farthest = Infinity,
): Targets {
  const exposed = findExposedEdges(input, straight);
  const nodes = exposed.edges.map((edge) => straight.corners + edge);
  const rays = aimRays(straight, exposed, nodes, sampler);

  const found = new Growable(Int32Array);
  const positions = new Growable(Float64Array);
  // A midpoint with the sign 0 is on the surface already.
  let searching = sequence(nodes.length).filter((ray) => rays.signs[ray] !== 0);
  for (const reach of REACHES) {
    const endSigns = signsAt(sampler, pointsAlong(rays, searching, reach));
    const crosses = (ray: number, i: number): boolean => endSigns[i] === -rays.signs[ray];
    const crossing = searching.filter(crosses);
    const cuts = cutPoints(rays, crossing, reach, sampler);
    for (const [i, ray] of crossing.entries()) {
      const cut = cuts.subarray(3 * i, 3 * i + 3);
      const step = cut.map((x, k) => x - rays.origins[3 * ray + k]);
      if (dot3(step, 0, step, 0) > farthest * farthest) continue;
      found.push(nodes[ray]);
      positions.append(cut);
    }
    searching = searching.filter((ray, i) => !crosses(ray, i));
  }
  return { nodes: found.finish(), positions: positions.finish(), exposed: nodes };
}
