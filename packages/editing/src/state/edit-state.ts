import type { EditableMesh } from '@tetkit/core';
import { allocate, isShared } from '@tetkit/core/internal';
import type { Constraints } from '../constraints/constraints.js';

/** All that changes while a mesh is edited. The editors of one mesh share it; `Editor` documents the fields. */
export class EditState {
  readonly mesh: EditableMesh;
  readonly constraints: Constraints;
  ratings: Float64Array;
  changedAt: Int32Array;
  clock = 1;
  solidCount = 0;
  isTangled = false;
  /** Counts the changes of metric. An editor from before the last one would mix its ratings with the others. */
  generation = 0;

  constructor(mesh: EditableMesh, constraints: Constraints) {
    const shared = isShared(mesh.tets);
    this.mesh = mesh;
    this.constraints = constraints;
    this.ratings = allocate(Float64Array, mesh.marks.length, shared);
    this.changedAt = allocate(Int32Array, mesh.vertexTets.length, shared);
  }
}
