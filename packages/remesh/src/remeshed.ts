import type { TetMesh, WarningOptions } from '@tetkit/core';
import { poorAnglesWarning, qualityReport } from '@tetkit/quality';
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

/** Measures a mesh, against a target for its least dihedral angle. */
export function describe(mesh: TetMesh, minDihedral = 0): Remeshed {
  const { notPositive, measures } = qualityReport(mesh, { measures: ['dihedral'] });
  const { min, max } = measures.dihedral;
  return {
    mesh,
    inverted: notPositive,
    dihedral: [min, max],
    reached: notPositive === 0 && min >= minDihedral,
  };
}

/** Warns of what would trouble a solver although every tet is positive. */
export function warnOfFaults(
  mesh: TetMesh,
  input: TetMesh,
  angleRemedy: string,
  { onWarning }: WarningOptions,
): void {
  if (!onWarning) return;
  const poor = poorAnglesWarning(mesh, angleRemedy);
  if (poor) onWarning(poor);
  const crossing = selfCrossingWarning(mesh, input);
  if (crossing) onWarning(crossing);
}
