import type { FieldLike } from '@tetkit/fields';
import type { Guard } from '../guards/guard.js';

/** What may move or change. All that is said of the boundary holds for material interfaces and patches too. */
export interface Rules {
  /** Keep every boundary vertex and face exactly as it is. Default: false. */
  fixedBoundary?: boolean;
  /** How far the old and the new boundary may be from each other, in model units; Infinity for no limit, which lets it pass through itself where gaps are narrow. Default: 0.1% of the diagonal. */
  epsilon?: number;
  /** A shape that the boundary approximates. Boundary vertices that move go onto its surface, and `epsilon` grows by the error that the mesh already has. */
  field?: FieldLike;
  /** Edges that bend by more degrees than this are creases: their vertices slide along them, and their corners stay. 180 finds none. Default: 40. */
  creaseAngle?: number;
  /** Points that must stay where they are. */
  pinned?: ArrayLike<number>;
  /** No edit may leave a tet of a larger volume than this, in model units. Default: no limit. */
  maxVolume?: number;
}

/** The defaults of {@link Rules}; `epsilon` is a share of the diagonal. */
export const RULE_DEFAULTS = { epsilon: 0.001, creaseAngle: 40 } as const;

/**
 * What may become of the faces of a patch. `fixed` keeps them exactly. `free` lets them change within `epsilon`,
 * by default that of the rules. `field` does too, and puts the vertices that move on the surface of a shape.
 */
export type PatchPolicy =
  | { kind: 'fixed' }
  | { kind: 'free'; epsilon?: number }
  | { kind: 'field'; field: FieldLike; epsilon?: number };

/** {@link Rules}, with constraints on single patches and edges, and a guard of your own. */
export interface EditingRules extends Rules {
  /** Policies for some patches, by name or by number. All other walls go by `fixedBoundary`, `field` and `epsilon`. */
  patches?: Record<string, PatchPolicy>;
  /** Two points for each edge that must stay, in a wall or not. Its ends are pinned, and it may only be split. */
  keptEdges?: ArrayLike<number>;
  /** A further guard, which must agree to every edit. It needs only the members that it has a use for. */
  guard?: Partial<Guard>;
}
