import type { HybridMesh, TaskOptions, TetMesh } from '@tetkit/core';
import { checkpoint, requireWellFormed } from '@tetkit/core/internal';
import { createSampler, type FieldLike } from '@tetkit/fields';
import { curve } from './curve.js';
import { addMidEdgeNodes } from './mid-edge-nodes.js';
import { findTargets } from './surface-targets.js';

/** Options of {@link toSecondOrder}. */
export interface SecondOrderOptions extends TaskOptions {
  /** The shape that the mesh fills. Default: none, so every edge stays straight. */
  field?: FieldLike;
}

/**
 * Ten-node tets from any tet mesh. Given the field, the mid-edge nodes on the boundary and between
 * materials are moved onto its surface, wherever the Jacobians of their tets stay provably positive.
 */
export function toSecondOrder(mesh: TetMesh, options: SecondOrderOptions = {}): HybridMesh {
  checkpoint(options, 'adding nodes', 0);
  const straight = addMidEdgeNodes(requireWellFormed(mesh));
  if (!options.field) return straight.mesh;
  checkpoint(options, 'curving', 0);
  const targets = findTargets(mesh, straight, createSampler(options.field));
  const short = curve(straight.mesh, mesh.tets.length / 4, targets);
  if (short > 0) {
    options.onWarning?.({
      code: 'not-curved',
      message: `${short} mid-edge nodes stop short of the surface, to keep their tets' Jacobians positive; a smaller size helps`,
    });
  }
  checkpoint(options, 'curving', 1);
  return straight.mesh;
}
