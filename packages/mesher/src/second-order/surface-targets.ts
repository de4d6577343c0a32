import { buildHalfFaces, cellShape, CellType, type TetMesh } from '@tetkit/core';
import { Growable, pickRows, sequence } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import type { StraightMesh } from './mid-edge-nodes.js';

/** Mid-edge nodes, and the point of the surface that each should move to. */
export interface Targets {
  nodes: Int32Array;
  positions: Float64Array;
}

/** How far from a midpoint the surface is looked for, in edge lengths, nearest first. */
const REACHES = [1 / 64, 1 / 8, 1 / 2];

/** The edges of faces on the boundary or between materials, each with the sum of those faces' normals. */
function exposedEdges(
  input: TetMesh,
  { edges }: StraightMesh,
): { exposed: Int32Array; normals: Float64Array } {
  const { points: p, tets, materials } = input;
  const { opposite } = buildHalfFaces(input);
  const { faces } = cellShape(CellType.tet);
  const slotOf = new Int32Array(edges.size).fill(-1);
  const exposed = new Growable(Int32Array);
  const normals = new Growable(Float64Array);
  for (let h = 0; h < opposite.length; h++) {
    if (opposite[h] >= 0 && !(materials && materials[h >> 2] < materials[opposite[h] >> 2])) {
      continue;
    }
    const face = faces[h & 3].map((corner) => tets[(h & ~3) + corner]);
    const [u, v] = [1, 2].map((n) => [0, 1, 2].map((k) => p[3 * face[n] + k] - p[3 * face[0] + k]));
    const normal = [1, 2, 0].map((k) => u[k] * v[(k + 1) % 3] - u[(k + 1) % 3] * v[k]);
    const length = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    face.forEach((a, n) => {
      const edge = edges.find(Math.min(a, face[(n + 1) % 3]), Math.max(a, face[(n + 1) % 3]), 0);
      if (slotOf[edge] < 0) {
        slotOf[edge] = exposed.length;
        exposed.push(edge);
        normals.push3(0, 0, 0);
      }
      for (let k = 0; k < 3; k++) normals.data[3 * slotOf[edge] + k] += normal[k] / length;
    });
  }
  return { exposed: exposed.finish(), normals: normals.finish() };
}

/** Looks along the normal of each exposed edge for the nearest change of sign. Edges with none in reach are left out. */
export function findTargets(input: TetMesh, straight: StraightMesh, sampler: Sampler): Targets {
  const { mesh, corners, edges } = straight;
  const { exposed, normals: steps } = exposedEdges(input, straight);
  const nodes = exposed.map((edge) => corners + edge);
  const middles = pickRows(mesh.points, 3, nodes);
  const signsAt = (points: Float64Array): Int8Array => {
    const signs = new Int8Array(points.length / 3);
    sampler.signs(points, signs.length, signs);
    return signs;
  };
  const signs = signsAt(middles);
  exposed.forEach((edge, n) => {
    let edgeSquared = 0;
    let normalSquared = 0;
    for (let k = 0; k < 3; k++) {
      const along =
        mesh.points[3 * edges.keys[3 * edge] + k] - mesh.points[3 * edges.keys[3 * edge + 1] + k];
      edgeSquared += along * along;
      normalSquared += steps[3 * n + k] * steps[3 * n + k];
    }
    // From inside the surface lies outward, and from outside inward.
    for (let k = 0; k < 3; k++) {
      steps[3 * n + k] *=
        normalSquared > 0 ? -signs[n] * Math.sqrt(edgeSquared / normalSquared) : 0;
    }
  });

  const found = new Growable(Int32Array);
  const positions = new Growable(Float64Array);
  let open = sequence(nodes.length).filter((n) => signs[n] !== 0);
  for (const reach of REACHES) {
    const probes = pickRows(middles, 3, open).map(
      (x, at) => x + reach * steps[3 * open[(at / 3) | 0] + (at % 3)],
    );
    const probeSigns = signsAt(probes);
    const crossed = sequence(open.length).filter((i) => probeSigns[i] === -signs[open[i]]);
    const endOn = (side: number): Float64Array =>
      new Float64Array(3 * crossed.length).map((_, at) => {
        const i = crossed[(at / 3) | 0];
        return probeSigns[i] === side ? probes[3 * i + (at % 3)] : middles[3 * open[i] + (at % 3)];
      });
    const inside = endOn(-1);
    const outside = endOn(1);
    const fractions = new Float64Array(crossed.length);
    sampler.cuts(inside, outside, crossed.length, fractions);
    found.append(crossed.map((i) => nodes[open[i]]));
    positions.append(inside.map((x, at) => x + fractions[(at / 3) | 0] * (outside[at] - x)));
    open = open.filter((n, i) => probeSigns[i] !== -signs[n]);
  }
  return { nodes: found.finish(), positions: positions.finish() };
}
