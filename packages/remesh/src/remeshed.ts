import type { TetMesh, WarningOptions } from '@tetkit/core';
import type { OpenMesh } from '@tetkit/editing';
import { poorAnglesWarning, qualityReport } from '@tetkit/quality';
import { changedExtentsWarning, measureExtents } from './inner-structure.js';
import { selfCrossingWarning } from './self-crossing.js';

/** The result of {@link improve} and {@link simplify}. */
export interface Remeshed {
  /** The best mesh that was found. */
  mesh: TetMesh;
  /** How many of its tets are flat or inverted. */
  inverted: number;
  /** Its least and greatest dihedral angles, in degrees. */
  dihedral: [min: number, max: number];
  /** Whether no tet is flat or inverted, and every target that was set is met. */
  reached: boolean;
}

/** How bad the worst tets of a mesh are. */
export type Extremes = Pick<Remeshed, 'inverted' | 'dihedral'>;

/** Finds them by measuring every tet. */
export function measureExtremes(mesh: TetMesh): Extremes {
  const { notPositive, measures } = qualityReport(mesh, { measures: ['dihedral'] });
  return { inverted: notPositive, dihedral: [measures.dihedral.min, measures.dihedral.max] };
}

/** Judges a mesh against a target for its least dihedral angle. */
export function describe(
  mesh: TetMesh,
  minDihedral = 0,
  { inverted, dihedral } = measureExtremes(mesh),
): Remeshed {
  return { mesh, inverted, dihedral, reached: inverted === 0 && dihedral[0] >= minDihedral };
}

/**
 * Returns the function that warns of what would trouble a solver in the result of editing, although every tet
 * is positive. Call this before editing, since it measures the open mesh.
 */
export function watchForFaults(
  open: OpenMesh,
  { onWarning }: WarningOptions,
): (result: TetMesh, angleRemedy: string) => void {
  if (!onWarning) return () => undefined;
  const { input } = open;
  const extents = measureExtents(open, input);
  return (result, angleRemedy) => {
    const warnings = [
      poorAnglesWarning(result, angleRemedy),
      selfCrossingWarning(result, input),
      changedExtentsWarning(input, extents, measureExtents(open, result)),
    ];
    for (const warning of warnings) if (warning) onWarning(warning);
  };
}
