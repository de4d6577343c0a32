import {
  markPeriodic,
  periodicSidesOf,
  standardMesh,
  type HybridMesh,
  type TaskOptions,
  type TetMeshLike,
  type Vec3,
} from '@tetkit/core';
import { checkpoint, requireWellFormed } from '@tetkit/core/internal';
import { createSampler, type FieldLike } from '@tetkit/fields';
import { curvePairs } from '../periodic/curve-pairs.js';
import { curve, MIN_JACOBIAN, type Shortfall } from './curve.js';
import { addMidEdgeNodes } from './mid-edge-nodes.js';
import { findTargets } from './surface-targets.js';

/** Options of {@link toSecondOrder}. */
export interface SecondOrderOptions extends TaskOptions {
  /** The shape that the mesh fills. Default: none, so every edge stays straight. */
  field?: FieldLike;
  /** A node stays where it is if the surface is farther off than this, as on an interface that is no part of the surface. Default: half its edge. */
  reach?: number;
}

/** A point, with enough digits to tell it from another that is `step` away. */
function placeInWords(place: Vec3, step: number): string {
  const digitsOf = (x: number): number => String(Math.round(Math.abs(x) / step)).length + 1;
  return `(${place.map((x) => Number(x.toPrecision(Math.min(15, digitsOf(x))))).join(', ')})`;
}

function describe({ count, gap, place }: Shortfall): string {
  const nodes =
    count === 1 ? '1 mid-edge node stops' : `${count.toLocaleString('en-US')} mid-edge nodes stop`;
  const amount = `by up to ${Number(gap.toPrecision(2))} at ${placeInWords(place, gap)}`;
  return `${nodes} short of the surface, ${amount}, to keep each Jacobian above ${100 * MIN_JACOBIAN}% of its straight value; use a smaller --size`;
}

/**
 * Ten-node tets from any tet mesh. Given the field, the mid-edge nodes on the boundary and between
 * materials are moved onto its surface. Every tet's Jacobian stays above 20% of its straight value: inner
 * edges bend to make room, and where that is not enough, nodes stop short, with the warning `not-curved`.
 *
 * @example
 * ```ts
 * import { CellType } from '@tetkit/core';
 * import { sphere } from '@tetkit/fields';
 * import { toSecondOrder } from '@tetkit/mesher';
 * import { stuff } from '@tetkit/stuffing';
 *
 * const straight = stuff(sphere(1), { size: 0.4 });
 * const curved = toSecondOrder(straight, { field: sphere(1) });
 * console.log(curved.cellTypes[0] === CellType.tet10); // true
 * ```
 */
export function toSecondOrder(given: TetMeshLike, options: SecondOrderOptions = {}): HybridMesh {
  const mesh = standardMesh(given);
  checkpoint(options, 'adding nodes', 0);
  const straight = addMidEdgeNodes(requireWellFormed(mesh));
  const sides = periodicSidesOf(straight.mesh, options);
  const result = markPeriodic(straight.mesh, sides);
  if (!options.field) return result;
  checkpoint(options, 'curving', 0);
  const targets = findTargets(mesh, straight, createSampler(options.field), options.reach);
  const tetCount = mesh.tets.length / 4;
  const shortfall =
    sides.length > 0
      ? curvePairs(result, tetCount, targets, sides, options)
      : curve(result, tetCount, targets, options);
  if (shortfall) options.onWarning?.({ code: 'not-curved', message: describe(shortfall) });
  checkpoint(options, 'curving', 1);
  return result;
}
