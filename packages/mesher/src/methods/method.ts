import type { TetMesh } from '@tetkit/core';
import type { FieldLike } from '@tetkit/fields';
import type { PoolOptions } from '@tetkit/workers';
import type { Shortcut } from '../audit/examine.js';
import type { Reference } from '../audit/reference.js';
import type { MesherInput, MesherOptions, Provenance } from '../options.js';

/** What a method makes. */
export interface Made extends Omit<Provenance, 'method'> {
  mesh: TetMesh;
  /** What the audit compares it with, unless the input has no shape. */
  reference?: Reference;
  /** How the audit can find the skin of this mesh without searching all its tets. */
  shortcut?: Shortcut;
  /** The shape whose surface the boundary follows, if it follows one. */
  field?: FieldLike;
  /** How far that surface can be from the walls that follow it, if that is known. */
  reach?: number;
  /** Points that must stay where they are. */
  pinned?: Int32Array;
  /** How far improving may move its boundary and interfaces, unless the user says. */
  epsilon?: number;
  /** Whether the method has worked for `minDihedral` itself, within its own tolerance. */
  isImproved?: boolean;
}

/** How to run one method. */
export interface MeshingMethod {
  /** The options that it takes, besides those that all do. */
  takes: (keyof MesherOptions)[];
  /** Its steps that an option can turn off. Any other method lacks them anyway, so it need not refuse that. */
  canSkip?: (keyof MesherOptions)[];
  run: (input: MesherInput, options: MesherOptions<1 | 2>) => Made;
  /** Absent for a method that has no use for threads. */
  runAsync?: (input: MesherInput, options: MesherOptions<1 | 2> & PoolOptions) => Promise<Made>;
}
