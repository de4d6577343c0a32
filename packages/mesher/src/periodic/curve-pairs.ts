import type { HybridMesh, PeriodicSides, TaskOptions } from '@tetkit/core';
import { distanceBetween, pickRows, sequence } from '@tetkit/core/internal';
import { curve, type Shortfall } from '../second-order/curve.js';
import type { Targets } from '../second-order/surface-targets.js';

/** Where each node is to be, with the nodes of sides held in their planes, and each high one opposite its low one. */
function alignedPlaces(
  straight: Float64Array,
  targets: Targets,
  sides: PeriodicSides[],
): Float64Array {
  const places = straight.slice();
  for (const [n, node] of targets.nodes.entries()) {
    places.set(targets.positions.subarray(3 * n, 3 * n + 3), 3 * node);
  }
  for (const { axis, pairs } of sides) {
    for (let at = 0; at < pairs.length; at += 2) {
      const [low, high] = [3 * pairs[at], 3 * pairs[at + 1]];
      places.copyWithin(high, low, low + 3);
      for (const node of [low, high]) places[node + axis] = straight[node + axis];
    }
  }
  return places;
}

/** The nodes of the pairs that are no translates, or of which one is `held` and the other not. */
function strayNodes(points: Float64Array, sides: PeriodicSides[], held: Set<number>): number[] {
  return sides.flatMap(({ axis, pairs }) =>
    [...pairs].filter((node, at) => {
      const other = pairs[at ^ 1];
      const differs = (k: number): boolean => points[3 * node + k] !== points[3 * other + k];
      return (
        differs((axis + 1) % 3) || differs((axis + 2) % 3) || held.has(node) !== held.has(other)
      );
    }),
  );
}

/** {@link curve} for a periodic cell. Where a node of a side would stop short of its target, it and its partners stay straight. */
export function curvePairs(
  mesh: HybridMesh,
  tetCount: number,
  targets: Targets,
  sides: PeriodicSides[],
  options: TaskOptions,
): Shortfall | undefined {
  const straight = mesh.points.slice();
  const places = alignedPlaces(straight, targets, sides);
  const isCurved = (node: number): boolean =>
    [0, 1, 2].some((k) => places[3 * node + k] !== straight[3 * node + k]);
  const curved = sequence(straight.length / 3).filter(isCurved);
  const held = new Set<number>();
  for (;;) {
    const nodes = curved.filter((node) => !held.has(node));
    const wanted = { ...targets, nodes, positions: pickRows(places, 3, nodes) };
    const shortfall = curve(mesh, tetCount, wanted, options);
    const stray = strayNodes(mesh.points, sides, held).filter((node) => !held.has(node));
    if (stray.length === 0) return withHeld(shortfall, held, straight, places);
    for (const node of stray) held.add(node);
    mesh.points.set(straight);
  }
}

function withHeld(
  shortfall: Shortfall | undefined,
  held: Set<number>,
  straight: Float64Array,
  places: Float64Array,
): Shortfall | undefined {
  let worst = shortfall;
  for (const node of held) {
    const [x, y, z] = places.subarray(3 * node, 3 * node + 3);
    const gap = distanceBetween(
      Float64Array.of(x, y, z, ...straight.subarray(3 * node, 3 * node + 3)),
      0,
      1,
    );
    if (!worst || gap > worst.gap) worst = { count: 0, gap, place: [x, y, z] };
  }
  return worst && { ...worst, count: (shortfall?.count ?? 0) + held.size };
}
