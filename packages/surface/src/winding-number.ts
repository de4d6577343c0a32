import { standardMesh, type Surface, type SurfaceLike } from '@tetkit/core';
import { atan2, distanceBetween, edgeBalance, findEdges, nextSide } from '@tetkit/core/internal';
import { buildBvh, squaredDistanceToNode, type Bvh } from './bvh.js';
import { buildExpansions, farSolidAngle, RADIUS, WIDTH } from './far-field.js';
import { residentOf } from './resident.js';
import { Traversal } from './traversal.js';

/** A {@link Bvh} that also answers winding number queries. */
export interface WindingTree extends Bvh {
  /** For each node, the far field of its triangles. */
  expansions: Float64Array;
  /** For each node, the length of the open edges of its triangles. Entry 0 is 0 for a closed surface. */
  openLengths: Float64Array;
}

/** A node is expanded when the query is this many of its radii away (β of Barill et al. 2018). */
const BETA = 2;

const walk = /* @__PURE__ */ new Traversal();

/** For each node, the length of those sides of its triangles that no opposite side cancels. */
function measureOpenEdges(
  { points, triangles }: Surface,
  { children, ranges, order }: Bvh,
): Float64Array {
  const edges = findEdges(triangles);
  const balance = edgeBalance(triangles, edges);
  const lengths = new Float64Array(children.length);
  for (let node = children.length - 1; node >= 0; node--) {
    if (children[node] > 0) {
      lengths[node] = lengths[children[node]] + lengths[children[node] + 1];
      continue;
    }
    for (let i = ranges[2 * node]; i < ranges[2 * node + 1]; i++) {
      for (let side = 3 * order[i]; side < 3 * order[i] + 3; side++) {
        if (balance[edges.edgeOf[side]] === 0) continue;
        lengths[node] += distanceBetween(points, triangles[side], triangles[nextSide(side)]);
      }
    }
  }
  return lengths;
}

/**
 * Prepares a soup for {@link windingNumber}. Weld it first, so that closed parts are seen as closed.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { buildWindingTree, toSurface, windingNumber } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const tree = buildWindingTree(cube); // Once, for any number of queries.
 * console.log(windingNumber(tree, 0.5, 0.5, 0.5) > 0.5, windingNumber(tree, 2, 0.5, 0.5) > 0.5); // true false
 * ```
 */
export function buildWindingTree(given: SurfaceLike): WindingTree {
  const surface = standardMesh(given);
  const bvh = buildBvh(surface);
  return { ...bvh, expansions: buildExpansions(bvh), openLengths: measureOpenEdges(surface, bvh) };
}

/**
 * The generalized winding number at a point: about 1 inside and 0 outside a surface that faces
 * outward, and smooth across its holes. Far triangles are summed by a three-term expansion (Barill et
 * al. 2018), which leaves an error of a few hundredths at most.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { buildWindingTree, toSurface, windingNumber } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * // With one of the 12 triangles missing, the centre still counts as inside.
 * const tree = buildWindingTree({ points: cube.points, triangles: cube.triangles.slice(3) });
 * console.log(windingNumber(tree, 0.5, 0.5, 0.5).toFixed(1)); // 0.9
 * ```
 */
export function windingNumber(tree: WindingTree, x: number, y: number, z: number): number {
  const home = residentOf(tree, tree.expansions);
  const solidAngle = home
    ? home.kernels.solidAngle(home.children, home.ranges, home.corners, home.nodes, x, y, z, BETA)
    : solidAngleOf(tree, x, y, z);
  return solidAngle / (4 * Math.PI);
}

/** Half the solid angle of the triangle at `corners[at]`, by Van Oosterom and Strackee's formula. */
function halfSolidAngle(
  corners: Float64Array,
  at: number,
  x: number,
  y: number,
  z: number,
): number {
  const ax = corners[at] - x;
  const ay = corners[at + 1] - y;
  const az = corners[at + 2] - z;
  const bx = corners[at + 3] - x;
  const by = corners[at + 4] - y;
  const bz = corners[at + 5] - z;
  const cx = corners[at + 6] - x;
  const cy = corners[at + 7] - y;
  const cz = corners[at + 8] - z;
  const a = Math.sqrt(ax * ax + ay * ay + az * az);
  const b = Math.sqrt(bx * bx + by * by + bz * bz);
  const c = Math.sqrt(cx * cx + cy * cy + cz * cz);
  const above = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
  const below =
    a * b * c +
    (ax * bx + ay * by + az * bz) * c +
    (bx * cx + by * cy + bz * cz) * a +
    (cx * ax + cy * ay + cz * az) * b;
  return atan2(above, below);
}

/** The twin of assembly/solid-angle.ts. */
function solidAngleOf(tree: WindingTree, x: number, y: number, z: number): number {
  const { children, ranges, corners, expansions } = tree;
  let far = 0;
  let near = 0;
  for (let node = walk.start(); node >= 0; node = walk.next()) {
    const at = WIDTH * node;
    const rx = expansions[at] - x;
    const ry = expansions[at + 1] - y;
    const rz = expansions[at + 2] - z;
    const reach = BETA * expansions[at + RADIUS];
    if (rx * rx + ry * ry + rz * rz > reach * reach) {
      far += farSolidAngle(expansions, at, rx, ry, rz);
    } else if (children[node] > 0) {
      walk.descend(children[node]);
    } else {
      for (let t = 9 * ranges[2 * node]; t < 9 * ranges[2 * node + 1]; t += 9) {
        near += halfSolidAngle(corners, t, x, y, z);
      }
    }
  }
  return far + 2 * near;
}

/**
 * A bound on how far the winding number strays from its value at (x, y, z) within a ball that meets no
 * triangle: 0 for a closed surface, and Infinity if an open edge may be too near to tell. The gradient
 * is the Biot-Savart field of the open edges, at most length / (4π distance²) from each.
 */
export function windingVariation(
  tree: WindingTree,
  x: number,
  y: number,
  z: number,
  radius: number,
): number {
  const { boxes, children, openLengths, expansions } = tree;
  let gradient = 0;
  for (let node = walk.start(); node >= 0; node = walk.next()) {
    if (openLengths[node] === 0) continue;
    const gap = Math.sqrt(squaredDistanceToNode(boxes, node, x, y, z)) - radius;
    if (children[node] > 0 && gap < BETA * expansions[WIDTH * node + RADIUS]) {
      walk.descend(children[node]);
      continue;
    }
    if (!(gap > 0)) return Infinity;
    gradient += openLengths[node] / (gap * gap);
  }
  return (gradient * radius) / (4 * Math.PI);
}
