import type { IntList } from '@tetkit/core/internal';

/** Holds the walls of a mesh in place. Faces are given as three vertices and a tag each. */
export interface Guard {
  /** Whether walls may not change at all. */
  readonly fixed: boolean;
  /** Moves a point to where a vertex of a wall, or of a curve, belongs. False if that is farther than `reach`. */
  project: (point: Float64Array, onCurve: boolean, reach: number) => boolean;
  /** Whether some faces may take the place of others. A moved vertex is at its new place in both. */
  admits: (points: Float64Array, before: IntList, after: IntList) => boolean;
  /** Whether a crease may run between two vertices. */
  admitsCrease: (points: Float64Array, a: number, b: number) => boolean;
  /** Must follow every change of faces. */
  commit: (points: Float64Array, before: IntList, after: IntList) => void;
  /** The work done so far beyond the usual, in units of about one smoothing of a vertex. */
  effort: () => number;
  /** The start and end of a trial. */
  begin: () => void;
  end: (keep: boolean) => void;
}

/** Lets walls go anywhere, or nowhere. */
export class OpenGuard implements Guard {
  readonly fixed: boolean;
  project: Guard['project'] = () => true;
  admits: Guard['admits'] = () => !this.fixed;
  admitsCrease: Guard['admitsCrease'] = () => !this.fixed;
  commit: Guard['commit'] = () => undefined;
  effort: Guard['effort'] = () => 0;
  begin: Guard['begin'] = () => undefined;
  end: Guard['end'] = () => undefined;

  constructor(fixed = false) {
    this.fixed = fixed;
  }
}

export const FIXED_WALLS: Guard = /* @__PURE__ */ new OpenGuard(true);
