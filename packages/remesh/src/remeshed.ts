import type { TetMesh } from '@tetkit/core';
import { qualityReport } from '@tetkit/quality';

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
