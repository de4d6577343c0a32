import type { HybridMesh, TaskOptions, Vec3 } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import { bendInside } from './bend-inside.js';
import { MidNodes } from './mid-nodes.js';
import type { Targets } from './surface-targets.js';

/** Every tet's Jacobian stays above this share of its straight value. */
export const MIN_JACOBIAN = 0.2;
/** The bound that is worked to. It leaves room for the rounding of coordinates in a file. */
const FLOOR = MIN_JACOBIAN + 0.002;
/** A node that yields or advances aims at this, so that rounding does not leave it just under the floor. */
const AIM = FLOOR + 0.002;
/** A node yields at most this share of its bulge at once, so that the inner nodes can try again before it yields more. */
const YIELD = 0.25;
/** The most rounds of yielding. Tets that are still too low are then straightened. */
const ROUNDS = 40;

/** How far the fit has yielded. */
export interface Shortfall {
  /** The number of nodes that are not at their targets. */
  count: number;
  /** The greatest distance of one from its target. */
  gap: number;
  /** That target. */
  place: Vec3;
}

/** Draws back the exposed node that does most for the lowest coefficient of a tet, and returns it; or -1 if none helps. */
function yieldFit(nodes: MidNodes, isExposed: Uint8Array, tet: number): number {
  const values = nodes.coefficientsOf([tet]);
  const lowest = values.indexOf(Math.min(...values));
  if (values[lowest] >= FLOOR) return -1;
  let best = { node: -1, gain: 0, step: [0, 0, 0] };
  for (const node of nodes.nodesOf(tet)) {
    if (!isExposed[node]) continue;
    const step = nodes.stepTo(node, nodes.straight, 3 * node);
    const gain = nodes.changesOf([tet], values, node, step)[lowest];
    if (gain > best.gain) best = { node, gain, step };
  }
  const { node, gain, step } = best;
  if (node >= 0) nodes.move(node, step, Math.min(YIELD, (AIM - values[lowest]) / gain));
  return node;
}

/** Puts the nodes of low tets back, and then those of the tets that this makes low. A straight tet is never low, so this ends well. */
function straightenLowTets(nodes: MidNodes, low: number[]): void {
  const queue = [...low];
  for (const tet of queue) {
    if (nodes.boundOf(tet) >= FLOOR) continue;
    for (const node of nodes.nodesOf(tet)) {
      if (nodes.straighten(node)) queue.push(...nodes.tetsAround(node));
    }
  }
}

/** Moves a node as far towards its target as its tets allow, and returns the distance that is left. */
function advance(nodes: MidNodes, targets: Targets, n: number): number {
  const node = targets.nodes[n];
  const step = nodes.stepTo(node, targets.positions, 3 * n);
  const length = Math.sqrt(step.reduce((sum, x) => sum + x * x, 0));
  if (length === 0) return 0;
  const tets = nodes.tetsAround(node);
  const values = nodes.coefficientsOf(tets);
  const changes = nodes.changesOf(tets, values, node, step);
  let share = 1;
  for (let k = 0; k < values.length; k++) {
    if (values[k] + changes[k] >= FLOOR) continue;
    share = Math.min(share, values[k] > AIM ? (AIM - values[k]) / changes[k] : 0);
  }
  nodes.move(node, step, share);
  return (1 - share) * length;
}

/** Takes back what was yielded without need, and says what is left. */
function advanceAll(nodes: MidNodes, targets: Targets): Shortfall | undefined {
  const gaps = Float64Array.from(targets.nodes, (_, n) => advance(nodes, targets, n));
  const count = gaps.filter((gap) => gap > 0).length;
  if (count === 0) return undefined;
  const gap = gaps.reduce((a, b) => Math.max(a, b));
  const [x, y, z] = targets.positions.subarray(3 * gaps.indexOf(gap));
  return { count, gap, place: [x, y, z] };
}

/**
 * Moves nodes of a mesh's first `tetCount` cells to their targets. Where a Jacobian would fall under
 * {@link MIN_JACOBIAN}, inner edges bend first, and the fit yields last. Returns how far it did, if at all.
 */
export function curve(
  mesh: HybridMesh,
  tetCount: number,
  targets: Targets,
  options: TaskOptions,
): Shortfall | undefined {
  const nodes = new MidNodes(mesh, tetCount);
  const isExposed = new Uint8Array(mesh.points.length / 3);
  for (const node of targets.exposed) isExposed[node] = 1;

  // Nodes that are fine together may not be one by one, so all move first.
  const touched = new Set<number>();
  for (const [n, node] of targets.nodes.entries()) {
    mesh.points.set(targets.positions.subarray(3 * n, 3 * n + 3), 3 * node);
    for (const tet of nodes.tetsAround(node)) touched.add(tet);
  }
  let low = bendInside(nodes, isExposed, touched, FLOOR);
  for (let round = 0; round < ROUNDS && low.length > 0; round++) {
    checkpoint(options, 'curving', round / ROUNDS);
    const yielded = low.map((tet) => yieldFit(nodes, isExposed, tet)).filter((node) => node >= 0);
    const changed = yielded.flatMap((node) => [...nodes.tetsAround(node)]);
    low = bendInside(nodes, isExposed, new Set([...low, ...changed]), FLOOR);
  }
  straightenLowTets(nodes, low);
  return advanceAll(nodes, targets);
}
