/* The heuristic of section 3.1.4, for a lattice tet whose four vertices all lie on the surface. */
import type { Double } from '@tetkit/core/internal';
import { pointPosition } from '@tetkit/lattice';
import { pointAt } from '../blocks.js';
import { stepAcross, type Census } from './cube.js';

/** The verdicts on such a tet. */
export const MISSHAPEN = 0;
export const LIES_OUTSIDE = 1;
export const LIES_INSIDE = 2;

/** The field at its centroid must decide. */
export const DOUBTFUL = 3;

/** The faces of a positive tet, counter-clockwise from outside. */
const FACES: readonly number[] = [1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1];

/** What judges such tets. */
export interface Judge {
  /** Whether their shapes are looked at. */
  checksShape: boolean;
  /** The least cosine of a dihedral angle. */
  lowest: Double;
  /** The greatest. */
  highest: Double;
  /** The positions of the vertices of the tet that was judged last. */
  corners: Float64Array;
  /** The normals of its faces. */
  normals: Float64Array;
}

/** Whether the tet at hand is positive, with the cosines of its dihedral angles in range. */
function isWellShaped(judge: Judge): boolean {
  const { normals, lowest, highest } = judge;
  const p = judge.corners;
  for (let at = 0; at < 12; at += 3) {
    // The normal of one face.
    const a = 3 * FACES[at];
    const b = 3 * FACES[at + 1];
    const c = 3 * FACES[at + 2];
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const length = Math.sqrt(x * x + y * y + z * z);
    normals[at] = x / length;
    normals[at + 1] = y / length;
    normals[at + 2] = z / length;

    // Its angles with the faces before it.
    for (let other = 0; other < at; other += 3) {
      const cosine =
        -(x * normals[other] + y * normals[other + 1] + z * normals[other + 2]) / length;
      if (!(cosine >= lowest && cosine <= highest)) return false;
    }
  }
  // With such angles it is far from flat, so rounding cannot put vertex 0 on the wrong side of its face.
  return normals[0] * (p[3] - p[0]) + normals[1] * (p[4] - p[1]) + normals[2] * (p[5] - p[2]) > 0;
}

/** The verdict on a tet of the cube at `place` in the halo of `block`, whose signs are given. */
export function judgeZeroTet(
  judge: Judge,
  census: Census,
  signs: Int8Array,
  block: number,
  place: number,
  tet: number,
): number {
  const { lattice } = census;
  const { steps } = census.tables;
  let adjoining = 0;
  for (let v = 0; v < 4; v++) {
    pointPosition(
      lattice,
      pointAt(lattice, block, place + steps[4 * tet + v]),
      judge.corners,
      3 * v,
    );
    if (signs[place + stepAcross(census.tables, tet, v)] < 0) adjoining++;
  }
  if (judge.checksShape && !isWellShaped(judge)) return MISSHAPEN;

  // With output tets on all its faces it fills a hole, and with none it would stand alone.
  if (adjoining === 4) return LIES_INSIDE;
  return adjoining === 0 ? LIES_OUTSIDE : DOUBTFUL;
}
